import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createEngine } from '../../dist/server/pool/engine.js';
import { mirrorShape } from '../../dist/shared/scene/geometry.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { plus } from '../../dist/shared/vectors.js';
import { between, flat, frameAt, parabolic, PAPER, SMALL, useEngine } from '../physics/harness.js';

const direct = useEngine({ route: 'direct' });
const iterative = useEngine({ route: 'iterative' });

function engineWith(options) {
  const engine = createEngine({ threads: 2, route: 'iterative', ...options });
  onTestFinished(() => engine.close());
  return engine;
}

const draft = (scene) => parseScene({ ...scene, solver: { accuracy: 'draft' } });
const length = (vector) => Math.hypot(...vector.flat(2));
const apart = (a, b) => length(a.flat(2).map((value, i) => value - b.flat(2)[i])) / length(b);

/** In the open, in the shadow, on a face, at two edges and at two corners. */
function pointsAround(scene) {
  const shape = mirrorShape(scene.mirror);
  const beside = (place, distance) => plus(shape.pointAt(place), shape.outwardAt(place), distance);
  return [
    [1, 2, 0.5],
    frameAt(scene, 0.2, -0.1).at(-0.5),
    frameAt(scene, -0.6, 0.4).at(1e-6),
    beside([1, 0.3], 1e-6),
    beside([0.4, -1], 1e-6),
    beside([1, 1], 1e-4),
    beside([-1, -1], 1e-4),
  ];
}

const size = between(1, 2.5);
const curved = fc.tuple(between(0.6, 1.5), size, size);
const feedNear = (x) =>
  fc.tuple(between(x, x + 0.2), between(-0.1, 0.3), between(-0.3, 0.3)).map((position) => ({ position }));
const KINDS = {
  'two feeds': fc.record({
    mirror: curved.map((sizes) => parabolic(...sizes)),
    feeds: fc.tuple(feedNear(-0.4), feedNear(0.1)),
  }),
  'an offset mirror and a horn': fc.record({
    mirror: curved.map((sizes) => parabolic(...sizes, 0.7)),
    feeds: fc.constant([]),
    horns: fc.constant([{ position: [0, 0.5, 0] }]),
  }),
  'a plate, a plane wave and a feed': fc.record({
    mirror: fc.tuple(size, size).map((sizes) => flat(...sizes)),
    feeds: fc.constant([{ position: [0, 0.8, 0] }]),
    planeWave: fc.record({ theta: between(30, 150), phi: between(20, 160) }),
  }),
};

test.each(Object.keys(KINDS))('the iterative and the direct solve agree, with their estimates: %s', async (kind) => {
  const [scene] = fc.sample(KINDS[kind], { seed: 11, numRuns: 1 }).map((input) => parseScene(input));
  const [exact, found] = await Promise.all(
    [direct, iterative].map(async ({ engine }) => {
      const solution = await engine.solve(scene);
      return { ...solution.result, probes: await engine.probe(solution, pointsAround(scene)) };
    }),
  );
  if (scene.feeds.length > 0) expect(apart(found.admittance, exact.admittance)).toBeLessThan(1e-7);
  // Equal to the last digit, they would be the same solve.
  expect(found.probes).not.toEqual(exact.probes);
  exact.probes.forEach(({ E, H, error }, i) => {
    const probe = found.probes[i];
    expect(Math.max(apart(probe.E, E), apart(probe.H, H))).toBeLessThan(i < 2 ? 2e-6 : 2e-5);
    expect(probe.error / error).toBeCloseTo(1, 1);
  });
});

test('the number of threads changes no digit of an iteration', async () => {
  const scene = draft({ ...SMALL, feeds: [{ position: [0.2, 0, 0.1] }] });
  const [one, three] = await Promise.all([1, 3].map((threads) => engineWith({ threads }).solve(scene)));
  expect(three.result).toEqual(one.result);
});

test('an iteration that does not converge gives way to the direct solve, and progress still rises to 1', async () => {
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  const { result } = await engineWith({ mostSteps: 1 }).solve(draft(PAPER), { onProgress });
  expect(result).toEqual((await direct.engine.solve(draft(PAPER))).result);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
});

test('if the direct solve does not fit either, the error says both', async () => {
  const scene = draft({ mirror: parabolic(12, 30, 30), feeds: [{}] });
  await expect(engineWith({ mostSteps: 1, memoryBytes: 4e8 }).solve(scene)).rejects.toMatchObject({
    name: 'InputError',
    key: 'mirror',
    message: expect.stringMatching(
      /did not converge: its residual is [\d.]+ after 1 steps\. A direct solve does not fit/,
    ),
  });
});

test('on one thread, an iteration lets another owner through, and stops when abandoned', async () => {
  const engine = engineWith({ threads: 1 });
  const stop = new AbortController();
  const feeds = Array.from({ length: 12 }, (_, i) => ({ position: [0.3 * i - 1, 0, 0.2] }));
  const fractions = new Set();
  let large;
  await new Promise((resolve, reject) => {
    // The second value of this stage comes from within the iteration.
    const onProgress = ({ stage, fraction }) => stage === 'currents' && fractions.add(fraction).size > 1 && resolve();
    large = engine.solve(draft({ mirror: parabolic(6, 14, 14), feeds }), {
      owner: 'a',
      signal: stop.signal,
      onProgress,
    });
    large.catch(reject);
  });
  await engine.solve(draft({ feeds: [{}], mirror: null }), { owner: 'b' });
  stop.abort(new Error('left'));
  await expect(large).rejects.toThrow('left');
  await engine.solve(draft(SMALL));
  expect(engine.stats()).toMatchObject({ solves: 2, queuedTasks: 0 });
});

test('a small mirror keeps its factors, and a large one never forms its matrix', async () => {
  const engine = engineWith({ route: undefined });
  const costOf = (scene, { estimate } = engine) => estimate(parseScene(scene)).bytes;
  const moved = { ...PAPER, feeds: [{ position: [0.3, 0.2, 0.1] }] };
  expect(costOf(moved)).toBe(costOf(moved, direct.engine));
  const large = { mirror: parabolic(8, 20, 20), feeds: [{}] };
  expect(costOf(large)).toBe(costOf(large, iterative.engine));
  expect(costOf(large)).toBeLessThan(costOf(large, direct.engine));
});

test('the draft of a feed 0.02 wavelengths from the mirror has a shadow behind it', async () => {
  const engine = engineWith({ route: undefined });
  const solution = await engine.solve(draft({ ...PAPER, feeds: [{ position: [0.3, -2.9725, 0.2] }] }));
  const [front, ...behind] = await engine.probe(
    solution,
    [-2.7, -3.02, -3.1, -3.5].map((y) => [0.3, y, 0.2]),
  );
  for (const { magnitude } of behind) expect(magnitude).toBeLessThan(front.magnitude / 100);
});
