import { setEnvironmentData } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { Scheduler } from '../../dist/server/pool/scheduler.js';
import { factored, SMALL } from '../physics/harness.js';

const GIB = 2 ** 30;
const urgency = { owner: '', priority: 0 };
const workerFile = new URL('mortal-worker.js', import.meta.url);
const flagOf = (value) => new Int32Array(new SharedArrayBuffer(4)).fill(value);

function schedulerOf(threads, options) {
  const scheduler = new Scheduler(threads, options);
  onTestFinished(() => scheduler.close());
  return scheduler;
}

async function smallSolve(scheduler) {
  const input = await factored(scheduler, { ...SMALL, solver: { accuracy: 'draft' } });
  const solve = () => scheduler.run('solve', input, urgency);
  return { matrix: input.factors[0][0].factors[0].matrix, solve, ports: async () => (await solve()).ports };
}

// Pages that are never touched cost no memory.
test.each([
  ['is over 4 GiB long', (length) => [0, 2 ** 29 + Math.floor(length / 2)]],
  ['starts past 4 GiB', (length) => [4 * GIB + 8, length]],
])('a solve reads a block that %s', async (_, extent) => {
  const { matrix, ports } = await smallSolve(schedulerOf(1));
  const expected = await ports();
  const moved = new Float64Array(new SharedArrayBuffer(4.5 * GIB), ...extent(matrix.data.length));
  moved.set(matrix.data);
  matrix.data = moved;
  expect(await ports()).toEqual(expected);
});

test.each([
  ['cut short', /failed its own check/, (matrix) => (matrix.data = matrix.data.subarray(0, 8))],
  ['not a number', /not finite numbers/, (matrix) => matrix.data.fill(NaN, 100, 101)],
  ['finite, but wrong', /tangential E on the mirror is \d+ %/, ({ data }) => data.set(data.map((value) => value / 2))],
])('a solve whose factor is %s fails its own check', async (_, message, spoil) => {
  const { matrix, solve } = await smallSolve(schedulerOf(1));
  spoil(matrix);
  await expect(solve()).rejects.toThrow(message);
});

test('wide views go to a thread and back, wherever they are held', async () => {
  const buffer = new SharedArrayBuffer(5 * GIB);
  const views = [new Float64Array(buffer, 0, 2 ** 29), new Int32Array(buffer, 4 * GIB + 64, 3), new Int16Array(buffer)];
  const input = { views, deep: [{ map: new Map([['a', views[0]]]) }, new Set([1, new DataView(buffer, 8)])] };
  input.self = input;
  const output = await schedulerOf(1, { workerFile }).run('markEnds', input, urgency);
  const describe = (view) => [view.constructor.name, view.byteOffset, view.byteLength];
  expect(views.map((view) => view.at(-1))).toEqual([7, 7, 7]);
  expect(output.views.map(describe)).toEqual(views.map(describe));
  expect([...output.deep[1]].map((item) => item.byteLength ?? item)).toEqual([1, 5 * GIB - 8]);
  expect([output.deep[0].map.get('a') === output.views[0], output.self === output]).toEqual([true, true]);
});

test.each([
  ['throws', 1, /could not start: no room for a thread/],
  ['exits', 2, /could not start: it exited/],
])('when a replacement thread %s at its start, all tasks fail, and later ones run', async (_, way, message) => {
  const stillborn = flagOf(0);
  setEnvironmentData('stillborn', stillborn);
  const scheduler = schedulerOf(1, { workerFile });
  const run = (deaths) => scheduler.run('wait', { label: 'done', milliseconds: 0, deaths: flagOf(deaths) }, urgency);
  await run(0);
  stillborn[0] = way;
  const outcomes = await Promise.allSettled([run(1), run(0), run(0)]);
  for (const { reason } of outcomes) expect(reason.message).toMatch(message);
  await expect(run(0)).rejects.toThrow(message);
  stillborn[0] = 0;
  expect(await run(0)).toBe('done');
});

test('a task that outgrows the kernel memory is repeated on larger threads, up to the limit', async () => {
  const scheduler = schedulerOf(2);
  const solved = await (await smallSolve(scheduler)).solve();
  // A block takes six numbers a pixel, all at once: 69 MiB here.
  const size = { width: 1500, height: 1000 };
  const grid = { plane: { axis: 'y', position: 9 }, window: [0, 1, 0, 1], ...size, channels: ['E'], part: 'total' };
  const input = (block) => ({ id: 1, solved, grid, block: { column: 0, row: 0, ...block }, preview: false });
  const [corner] = await scheduler.run('map', input({ width: 1, height: 1 }), urgency);

  await expect(scheduler.runOnce('map', input(size), urgency)).rejects.toMatchObject({ name: 'OutgrownError' });
  expect((await scheduler.runOnce('map', input(size), urgency))[0] / corner).toBeCloseTo(1, 3);
  const beyond = input({ width: 15_000, height: 2000 });
  await expect(scheduler.run('map', beyond, urgency)).rejects.toMatchObject({
    name: 'Error',
    message: expect.stringMatching(/memory cannot hold/),
  });
  expect(scheduler.lostWorkers).toBe(0);
});
