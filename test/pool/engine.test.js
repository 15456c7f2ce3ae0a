import { expect, onTestFinished, test, vi } from 'vitest';
import { createEngine } from '../../dist/server/pool/engine.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { parabolic, SMALL } from '../physics/harness.js';

function engineWith(options) {
  const engine = createEngine({ threads: 2, ...options });
  onTestFinished(() => engine.close());
  return engine;
}

const draft = (position, mirror = parabolic(2, 3, 3)) =>
  parseScene({ mirror, feeds: [{ position }], solver: { accuracy: 'draft' } });
const LARGE = parseScene({ mirror: parabolic(8, 20, 20), feeds: [{}] });
const until = (check) => vi.waitFor(check, { timeout: 30_000 });
const idle = (engine) => until(() => expect(engine.stats()).toMatchObject({ queuedTasks: 0, runningTasks: 0 }));

test('the number of threads changes no digit', async () => {
  const [one, three] = await Promise.all(
    [1, 3].map(async (threads) => (await engineWith({ threads }).solve(parseScene(SMALL))).result),
  );
  expect(three).toEqual(one);
});

test('equal requests share one solve, which outlives the abort of one of them', async () => {
  const engine = engineWith();
  const stop = new AbortController();
  const [leaver, stayer] = [engine.solve(draft([0, 0, 0]), { signal: stop.signal }), engine.solve(draft([0, 0, 0]))];
  stop.abort(new Error('left'));
  await expect(leaver).rejects.toThrow('left');
  expect(await engine.solve(draft([0, 0, 0]))).toBe(await stayer);
  expect(engine.stats()).toMatchObject({ solves: 1, factorizations: 1 });
});

test('an interactive engine factors ahead, so that a feed can move anywhere nearby without factoring', async () => {
  const engine = engineWith({ interactive: true });
  await engine.solve(draft([0, 0, 0]));
  await until(() => expect(engine.stats().factorizations).toBe(4));
  await engine.solve(draft([0.3, -0.2, 0.25]));
  expect(engine.stats()).toMatchObject({ solves: 2, factorizations: 4 });
});

test('a large solve lets another owner through, and stops when abandoned', async () => {
  const engine = engineWith();
  const stop = new AbortController();
  const large = engine.solve(LARGE, { owner: 'large', signal: stop.signal });
  const small = await engine.solve(draft([0, 0, 0]), { owner: 'small' });
  expect((await engine.probe(small, [[1, 1, 1]], { owner: 'small' }))[0].magnitude).toBeGreaterThan(0);
  stop.abort();
  await expect(large).rejects.toThrow(/abort/i);
  await idle(engine);
  expect(engine.stats().factorizations).toBe(1);
});

test('progress rises to 1', async () => {
  const fractions = [];
  await engineWith().solve(parseScene(SMALL), { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
});

test('what cannot fit is refused at once, with the figures', async () => {
  const engine = engineWith({ memoryBytes: 3e9 });
  const huge = parseScene({ mirror: parabolic(120, 300, 300), feeds: [{}] });
  expect(() => engine.estimate(huge)).toThrow(/[\d,]+ unknowns and needs about \d+ GB of memory; 3 GB is allowed/);
  await expect(
    engine.solve({ ...LARGE, mirror: parabolic(12, 30, 30), solver: { method: 'collocation', accuracy: 'standard' } }),
  ).rejects.toMatchObject({ name: 'InputError', key: 'solver.method' });
  expect(engine.stats().runningTasks).toBe(0);
});

test('cached factors stay within their budget, and a solution outlives them', async () => {
  const engine = engineWith({ factorCacheBytes: 2e6 });
  const first = await engine.solve(draft([0, 0, 0]));
  const before = await engine.probe(first, [[1, 1, 1]]);
  for (const width of [3.1, 3.2, 3.3, 3.4]) await engine.solve(draft([0, 0, 0], parabolic(2, width, 3)));
  expect(engine.stats().factorBytes).toBeGreaterThan(0);
  expect(engine.stats().factorBytes).toBeLessThanOrEqual(2e6);
  await engine.solve(draft([0, 0.1, 0]));
  expect(engine.stats().factorizations).toBe(6);
  expect(await engine.probe(first, [[1, 1, 1]])).toEqual(before);
});

test('closing rejects the work in hand and any that follows', async () => {
  const engine = engineWith();
  const solving = expect(engine.solve(LARGE)).rejects.toThrow(/closed/);
  await engine.close();
  await solving;
  await expect(engine.solve(draft([0, 0, 0]))).rejects.toThrow(/closed/);
});
