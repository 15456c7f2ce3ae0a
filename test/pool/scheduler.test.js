import { expect, onTestFinished, test } from 'vitest';
import { IDLE, Scheduler } from '../../dist/server/pool/scheduler.js';
import { factored, SMALL } from '../physics/harness.js';

const urgency = { owner: '', priority: 0 };
const deathsOf = (count) => new Int32Array(new SharedArrayBuffer(4)).fill(count);

function schedulerOf(threads) {
  const scheduler = new Scheduler(threads, { workerFile: new URL('mortal-worker.js', import.meta.url) });
  onTestFinished(() => scheduler.close());
  return scheduler;
}

/** Queues [label, owner, priority] all at once, and gives the labels in the order that they finish. */
async function finishingOrder(tasks) {
  const scheduler = schedulerOf(1);
  const order = [];
  await Promise.all(
    tasks.map(async ([label, owner, priority]) =>
      order.push(await scheduler.run('wait', { label, milliseconds: 3 }, { owner, priority })),
    ),
  );
  return order;
}

test("one owner's tasks go by priority, and idle work last", async () => {
  const tasks = [
    ['first', 'a', 9],
    ['idle', 'b', IDLE],
    ['late', 'a', 5],
    ['soon', 'a', 1],
    ['later', 'a', 5],
  ];
  expect(await finishingOrder(tasks)).toEqual(['first', 'soon', 'late', 'later', 'idle']);
});

test("a second owner does not wait for the first one's backlog", async () => {
  const backlog = Array.from({ length: 20 }, () => ['busy', 'a', 0]);
  expect((await finishingOrder([...backlog, ['other', 'b', 100]])).indexOf('other')).toBe(1);
});

test('a task whose thread dies is run again, and reported if that one dies too', async () => {
  const scheduler = schedulerOf(1);
  const run = (deaths) => scheduler.run('wait', { label: 'done', milliseconds: 0, deaths: deathsOf(deaths) }, urgency);
  expect(await run(1)).toBe('done');
  await expect(run(2)).rejects.toThrow(/solver thread died/);
  expect(await run(0)).toBe('done');
  expect(scheduler.lostWorkers).toBe(3);
});

test('a factorization survives the death of one of its threads, with the same result', async () => {
  const scheduler = schedulerOf(2);
  const factorsWith = async (deaths) => {
    const scene = { ...SMALL, solver: { accuracy: 'draft' } };
    return (await factored(scheduler, scene, { deaths: deathsOf(deaths) })).factors[0][0].factors[0].matrix.data;
  };
  const [clean, retried] = [await factorsWith(0), await factorsWith(1)];
  expect(scheduler.lostWorkers).toBe(1);
  expect(retried.every((value, i) => value === clean[i])).toBe(true);
});
