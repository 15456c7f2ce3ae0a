// The power density and the reach of a limit, against closed forms and against maps of the whole space.
import { describe, expect, test } from 'vitest';
import { FREE_SPACE_IMPEDANCE } from '../../dist/shared/units.js';
import { norm, separation } from '../../dist/shared/vectors.js';
import { flat, parabolic, paraboloid, useEngine } from './harness.js';

const { engine, solve } = useEngine();
const DRAFT = { accuracy: 'draft' };
const SHORT = { length: 0.002, width: 0.0001, gap: 0.0001 };
const mapOf = (solution, grid) => engine.map(solution, { channels: ['density'], part: 'total', ...grid });

/** The reach, once a probe has confirmed that the density there is the limit. */
async function reachOf(solution, wanted) {
  const { reach, limit, duty } = await engine.exposure(solution, wanted);
  const [{ density }] = await engine.probe(solution, [reach.position]);
  expect((duty * density) / limit).toBeCloseTo(1, 3);
  expect(reach.distance).toBe(norm(reach.position));
  return reach;
}

/** Where the peak gain's spherical wave has a density. Lengths are in metres at the default frequency. */
async function farDistance(solution, watts, density) {
  const { peak } = await engine.radiation(solution);
  return Math.sqrt((watts * 10 ** (peak.gainDbi / 10)) / (4 * Math.PI * density));
}

describe('the density', () => {
  test('beside a short dipole is that of its H or of its E, whichever is greater', async () => {
    const solution = await solve({ feeds: [SHORT], power: 2 });
    for (const r of [0.08, 0.3]) {
      const [probe] = await engine.probe(solution, [[0, r, 0]]);
      const [far, u] = [(1.5 * 2) / (4 * Math.PI * r ** 2), 1 / (2 * Math.PI * r) ** 2];
      const [ofE, ofH] = [far * (1 - u + u * u), far * (1 + u)];
      expect(probe.density / Math.max(ofE, ofH)).toBeCloseTo(1, 3);
      expect(probe.rmsE ** 2 / FREE_SPACE_IMPEDANCE / ofE).toBeCloseTo(1, 3);
      expect((probe.rmsH ** 2 * FREE_SPACE_IMPEDANCE) / ofH).toBeCloseTo(1, 3);
    }
  });

  test('in a map is that of the probes, in the half that symmetry fills too', async () => {
    const solution = await solve({ frequency: '1 GHz', mirror: parabolic(0.6, 1, 1), feeds: [{}], solver: DRAFT });
    const plane = { axis: 'y', position: 0.4 };
    const values = await mapOf(solution, { plane, window: [-1, 1, -1, 1], width: 2, height: 2 });
    const points = [-0.5, 0.5].flatMap((z) => [-0.5, 0.5].map((x) => [x, 0.4, z]));
    (await engine.probe(solution, points)).forEach(({ density }, i) => expect(values[i] / density).toBeCloseTo(1, 2));
  });
});

describe('the reach', () => {
  test('of a short dipole off the origin is its own reach farther out, as far as its pattern allows', async () => {
    const solution = await solve({ feeds: [{ ...SHORT, position: [30, -40, 0] }], power: 1000 });
    const { distance, position } = await reachOf(solution, { limit: 'fcc-public', duty: 0.5 });
    const own = Math.sqrt((1.5 * 500) / (4 * Math.PI * 2));
    expect(distance).toBeCloseTo(50 + own, 2);
    expect(separation(position, [0.6 * distance, -0.8 * distance, 0])).toBeLessThan(0.05);
  });

  test('of a dish lies far out along its beam, in the scene’s units', async () => {
    const scene = { frequency: '10 GHz', units: 'mm', mirror: paraboloid(70, 180), solver: DRAFT };
    const solution = await solve({ ...scene, horns: [{ power: '60 dBm', position: [9, 0, 5] }] });
    const { distance } = await reachOf(solution, { limit: 'icnirp-public' });
    expect(distance / 1000 / (await farDistance(solution, 1000, 10))).toBeCloseTo(1, 2);
  });

  test('at a low power lies just off the farthest corner, and says so', async () => {
    const solution = await solve({
      mirror: parabolic(0.6, 1, 1, 0.1),
      feeds: [{ position: [0, 0, 0.1] }],
      solver: DRAFT,
    });
    const corner = Math.hypot(0.6, 0.36 / 2.4 - 0.6, 0.5);
    const { distance } = await reachOf(solution, { limit: 2 });
    expect(distance).toBeGreaterThan(corner);
    expect(distance).toBeLessThan(corner + 0.01);
    const faintest = await engine.exposure(solution, { limit: 1e12, duty: 1e-9 });
    expect(faintest.reach.distance).toBeCloseTo(corner, 10);
    expect(faintest.note).toMatch(/at the metal itself/);
  });

  test('ends on a face that bulges past the rim', async () => {
    const position = [0, -5, 0];
    const solution = await solve({ mirror: { ...paraboloid(0.6, 2), position }, horns: [{ position }], solver: DRAFT });
    const { reach } = await engine.exposure(solution, { limit: 0.5 });
    expect(reach.distance).toBeCloseTo(5.6, 4);
  });

  test.each([
    ['a focus', { mirror: { ...paraboloid(2, 6), position: [0, 2, 0] }, horns: [{ position: [0, 3.4, 0] }] }, 9],
    ['two feeds', { feeds: [{ position: [3, 0, 0] }, { position: [-2, 1, 0], voltage: 2 }] }, 7],
    ['a plane wave’s fringes', { mirror: flat(1, 1), planeWave: { theta: 90, phi: 60 } }, 6],
  ])('with %s is passed by no pixel of a map', async (_, scene, half) => {
    const solution = await solve({ ...scene, solver: DRAFT });
    const side = 160;
    const grid = { plane: { axis: 'z', position: 0 }, window: [-half, half, -half, half], width: side, height: side };
    const centre = (index) => half * ((2 * index + 1) / side - 1);
    const pixels = Array.from(await mapOf(solution, grid), (density, i) => ({
      density,
      distance: Math.hypot(centre(i % side), centre(Math.floor(i / side))),
    }));
    for (const beyond of [0.55 * half, 0.8 * half]) {
      const limit =
        0.99 * Math.max(...pixels.filter(({ distance }) => distance > beyond).map(({ density }) => density));
      const farthest = Math.max(...pixels.filter(({ density }) => density > 1.002 * limit).map((at) => at.distance));
      expect((await reachOf(solution, { limit })).distance).toBeGreaterThan(farthest);
    }
  });

  test('takes in the brightest fringes at a plane wave’s focus', async () => {
    const mirror = { ...paraboloid(30, 24), position: [0, 28, 0] };
    const solution = await solve({ mirror, planeWave: { theta: 90, phi: 80 }, solver: DRAFT });
    const focus = { plane: { axis: 'z', position: 0 }, window: [-6, -4, 24, 28], width: 10, height: 20 };
    const { distance } = await reachOf(solution, { limit: 0.98 * Math.max(...(await mapOf(solution, focus))) });
    expect(distance).toBeGreaterThan(26);
    expect(distance).toBeLessThan(29);
  });

  test('of a plane wave just under the limit is where the echo adds the rest', async () => {
    const solution = await solve({ mirror: flat(1, 1), planeWave: { theta: 90, phi: 90 }, solver: DRAFT });
    const { peak } = await engine.radiation(solution);
    const echo = Math.sqrt(10 ** (peak.rcsDbsm / 10) / (4 * Math.PI));
    const { distance } = await reachOf(solution, { limit: 1.001 ** 2 / (2 * FREE_SPACE_IMPEDANCE) });
    expect(distance / (echo / 0.001)).toBeCloseTo(1, 2);
  });

  test('is unbounded if a plane wave alone meets the limit, unless the duty cycle brings it under', async () => {
    const solution = await solve({
      mirror: flat(1, 1),
      planeWave: { theta: 90, phi: 90, amplitude: 50 },
      solver: DRAFT,
    });
    const over = await engine.exposure(solution, { limit: 'fcc-public' });
    expect(over).toMatchObject({ limit: 2, reach: null, unbounded: true, note: expect.stringMatching(/3\.318 W/) });
    expect((await reachOf(solution, { limit: 'fcc-public', duty: 0.3 })).distance).toBeLessThan(10);
  });

  test('is none for a faint horn with a wide mouth', async () => {
    const solution = await solve({ horns: [{ taperAngle: 5, power: '0 dBm' }] });
    expect(await engine.exposure(solution, { limit: 10 })).toMatchObject({ reach: null, unbounded: false });
  });
});
