import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CHANNELS, pixelCentre, pointOnPlane } from '../../dist/shared/results/grid.js';
import { conic, disc, flat, frameAt, PAPER, parabolic, paraboloid, SMALL, useEngine } from './harness.js';
import { length, relativeError } from './vectors.js';

const { engine, solve } = useEngine();
const lone = useEngine({ threads: 1 });
const PLATE = { mirror: flat(1.5, 1), planeWave: { theta: 70, phi: 55, polarization: 'phi' } };
const OFFSET = { mirror: parabolic(0.4, 1.5, 1, 0.6), feeds: [{}, { position: [0.3, 0.4, 0], phase: 90 }] };

const BACKED = { mirror: paraboloid(1, 2.5), subreflector: disc(0.9, [0, 0.3, 0]), feeds: [{ direction: [1, 0, 0] }] };
const OFFSET_DISH = { mirror: { ...paraboloid(1, 1.6, 0.9), position: [0.1, 0, -0.2] }, horns: [{}] };
const CAP = { mirror: conic(2, 0.5, 2.4), feeds: [{ direction: [1, 1, 0] }], planeWave: PLATE.planeWave };
const DISC = { mirror: disc(1.5), planeWave: PLATE.planeWave };
const CASSEGRAIN = { mirror: paraboloid(4, 10), subreflector: conic(2.5, 2, 2), horns: [{ position: [0, -2.5, 0] }] };

const gridOf = (axis, position, window, width, height = width) => ({
  plane: { axis, position },
  window,
  width,
  height,
  channels: ['E'],
  part: 'total',
});

const pointOf = ({ plane, window: [u0, u1, v0, v1], width, height }, index) =>
  pointOnPlane(
    plane,
    pixelCentre(u0, u1, width, index % width),
    pixelCentre(v0, v1, height, Math.floor(index / width)),
  );

/** Over the darkest pixels, the brightest, and a spread of the rest. There is no floor for shadows. */
async function worstPixel(solution, grid) {
  const values = await engine.map(solution, grid);
  const ranked = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const picks = [
    ...ranked.slice(0, 12),
    ...ranked.slice(-12),
    ...Array.from({ length: 60 }, (_, i) => (i * 7919) % values.length),
  ];
  const probes = await engine.probe(
    solution,
    picks.map((index) => pointOf(grid, index)),
  );
  return Math.max(...picks.map((index, i) => Math.abs(values[index] / probes[i].magnitude - 1)));
}

test.each([
  ['z', 0],
  ['x', 0.4],
  ['y', -2.7],
  ['x', 0],
  ['z', 2.5],
])("pixels of the paper's antenna on %s = %d equal probes", async (axis, position) => {
  expect(await worstPixel(await solve(PAPER), gridOf(axis, position, [-4, 4, -4, 3], 320, 280))).toBeLessThan(1e-3);
});

test.each([
  ['a Cassegrain', 'z', 0, CASSEGRAIN, [-7, 7.3, -6, 5]],
  ['a Cassegrain', 'x', 0.3, CASSEGRAIN, [-6, 5, -7, 7.3]],
  ['a Cassegrain', 'y', -3, CASSEGRAIN, [-6, 6.3, -6, 6.1]],
  ['a Cassegrain', 'y', -2.5, CASSEGRAIN, [-6, 6.3, -6, 6.1]],
  ['an offset dish', 'y', -0.7, OFFSET_DISH, [-1, 2.5, -1.5, 1.5]],
  ['a slanting feed', 'z', 0, CAP, [-2, 2, -2, 2]],
  ['a disc', 'y', 0, DISC, [-1, 1.1, -1, 1.1]],
])('pixels of %s on %s = %d equal probes', async (_, axis, position, scene, window) => {
  expect(await worstPixel(await solve(scene), gridOf(axis, position, window, 200))).toBeLessThan(1e-3);
});

test.each([
  ['cylinders', [SMALL, PLATE, OFFSET]],
  ['round mirrors', [BACKED, OFFSET_DISH, CAP, DISC]],
])('so do pixels in random windows at any zoom, on the faces and rims of %s', async (_, scenes) => {
  const share = fc.integer({ min: -99, max: 99 }).map((value) => value / 100 + 0.0013);
  const place = fc.oneof(share, fc.constantFrom(-1, 1));
  const windows = fc.tuple(
    fc.constantFrom(...scenes),
    fc.constantFrom(0, 1, 2),
    place,
    place,
    fc.integer({ min: -10, max: 1 }),
    fc.tuple(share, share, share),
  );
  const property = fc.asyncProperty(windows, async ([scene, axis, u, v, zoom, shifts]) => {
    const solution = await solve(scene);
    const half = 10 ** (zoom / 2);
    const centre = frameAt(solution.scene, u, v).point.map(
      (part, i) => part + (half * shifts[i]) / (i === axis ? 20 : 2),
    );
    const window = centre.filter((_, i) => i !== axis).flatMap((part) => [part - half, part + half]);
    expect(await worstPixel(solution, gridOf('xyz'[axis], centre[axis], window, 96))).toBeLessThan(1e-3);
  });
  await fc.assert(property, { seed: 4310, numRuns: 14, endOnFailure: true, unbiased: true });
});

test.each(['total', 'mirror'])('every channel of the %s field matches a probe, in physical units', async (part) => {
  const solution = await solve({ frequency: 3e9, units: 'mm', mirror: parabolic(80, 200, 150), feeds: [{}] });
  const grid = { ...gridOf('z', 20, [-60, 40, -50, -10], 60, 40), channels: [...CHANNELS], part };
  const values = await engine.map(solution, grid);
  const index = 1234;
  const layers = Array.from({ length: values.length / 2400 }, (_, layer) => values[layer * 2400 + index]);
  const [{ E, H, density }] = await engine.probe(solution, [pointOf(grid, index)], { part });
  const inPhase = (a, b) => a[0] * b[0] + a[1] * b[1];
  const flow = [1, 2, 0].map((i) => (inPhase(E[i], H[(i + 1) % 3]) - inPhase(E[(i + 1) % 3], H[i])) / 2);
  const expected = [[length(E)], [length(H)], E.flat(), H.flat(), flow, [density]];
  for (const want of expected) expect(relativeError(layers.splice(0, want.length), want)).toBeLessThan(1e-4);
  expect(layers).toEqual([]);
});

test.each([
  ['x', 0.3],
  ['y', -0.5],
  ['z', 0.2],
])('a centred window on %s = %d, of which half is an image, equals a shifted one', async (axis, position) => {
  for (const scene of [
    SMALL,
    { mirror: SMALL.mirror, planeWave: { theta: 90, phi: 90, polarization: 'theta' } },
    PLATE,
    BACKED,
    { mirror: paraboloid(1, 2), horns: [{ position: [0, 0.03, 0], polarization: [1, 0, 0] }] },
  ]) {
    const solution = await solve(scene);
    const [centred, shifted] = await Promise.all(
      [0, 1e-9].map((shift) =>
        engine.map(solution, {
          ...gridOf(axis, position, [-0.4, 0.4 + shift, -0.3, 0.3 + shift], 9, 6),
          channels: [...CHANNELS],
        }),
      ),
    );
    // Layers of E, of H, and of the power flow.
    for (const [from, to] of [
      [2, 8],
      [8, 14],
      [14, 17],
    ]) {
      expect(
        relativeError([...centred.subarray(54 * from, 54 * to)], [...shifted.subarray(54 * from, 54 * to)]),
      ).toBeLessThan(1e-5);
    }
  }
});

test('in the plane of a plate, edges are NaN and the face is the limit from +y', async () => {
  const solution = await solve(PLATE);
  // Pixel centres fall on multiples of 1/32.
  const grid = gridOf('y', 0, [0.484375, 1.015625, 0.234375, 0.765625], 17);
  const values = await engine.map(solution, grid);
  const probes = await engine.probe(
    solution,
    [...values.keys()].map((index) => pointOf(grid, index)),
  );
  expect(values.filter(Number.isNaN)).toHaveLength(17);
  probes.forEach(({ magnitude }, i) =>
    magnitude === null ? expect(values[i]).toBeNaN() : expect(values[i] / magnitude).toBeCloseTo(1, 3),
  );
});

test('a preview is within 1 % of the typical field', async () => {
  const solution = await solve(PAPER);
  const grid = gridOf('z', 0, [-6, 6, -5, 7], 90);
  const [full, preview] = [await engine.map(solution, grid), await engine.map(solution, grid, { preview: true })];
  const typical = full.toSorted()[full.length / 2];
  expect(Math.max(...full.map((value, i) => Math.abs(preview[i] - value) / Math.max(value, typical)))).toBeLessThan(
    1e-2,
  );
});

// Mirrors of this size are summed part by part.
const LARGE_DISH = { mirror: paraboloid(6, 16), horns: [{}] };
const LONG_CYLINDER = { mirror: parabolic(1, 2, 19), feeds: [{}] };

test.each([
  ['a dish', 'z', 0, LARGE_DISH, [-15, 17, -14, 18]],
  ['a dish', 'x', 0, LARGE_DISH, [-8, -2, 3, 9]],
  ['a dish', 'y', -5, LARGE_DISH, [2, 12, -3, 7]],
  ['a distant dish', 'x', 30, LARGE_DISH, [-200, 300, -250, 250]],
  ['a cylinder', 'x', 0.3, LONG_CYLINDER, [-12, 12, -5, 19]],
  ['a cylinder', 'y', -0.9, LONG_CYLINDER, [-9, 11, -8, 12]],
])('pixels of %s, taken by parts on %s = %d, equal probes', async (_, axis, position, scene, window) => {
  expect(await worstPixel(await solve(scene), gridOf(axis, position, window, 160))).toBeLessThan(1e-3);
});

test('pixels of a tall cylinder, summed along z, equal probes', async () => {
  expect(await worstPixel(await solve(LONG_CYLINDER), gridOf('z', 0, [-9, 11, -8, 12], 160))).toBeLessThan(1e-3);
});

test('threads that share out the series of the parts draw what one thread draws', async () => {
  const grid = gridOf('x', 0.3, [-12, 12, -5, 19], 80);
  const alone = await lone.engine.map(await lone.solve(LONG_CYLINDER), grid);
  expect(await engine.map(await solve(LONG_CYLINDER), grid)).toEqual(alone);
});

test('H by parts, on a plane of symmetry, equals that of probes', async () => {
  const solution = await solve(LARGE_DISH);
  const grid = { ...gridOf('z', 0, [3, 11, -7, 1], 80), channels: ['Hx', 'Hy', 'Hz'] };
  const values = await engine.map(solution, grid);
  const picks = [17, 1500, 3333, 6000];
  const probes = await engine.probe(
    solution,
    picks.map((index) => pointOf(grid, index)),
  );
  picks.forEach((index, i) => {
    const pixel = Array.from({ length: 6 }, (_, layer) => values[layer * 6400 + index]);
    expect(relativeError(pixel, probes[i].H)).toBeLessThan(1e-3);
  });
});
