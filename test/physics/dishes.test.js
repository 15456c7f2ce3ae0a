// Round mirrors and horns against closed forms and against their own symmetries.
import { describe, expect, test } from 'vitest';
import { mirrorShape } from '../../dist/shared/scene/geometry.js';
import { aroundRim } from '../../dist/shared/scene/shapes/shape.js';
import { FREE_SPACE_IMPEDANCE, SPEED_OF_LIGHT } from '../../dist/shared/units.js';
import { cross, plus, unit } from '../../dist/shared/vectors.js';
import { FAULTY, read } from '../reference/compare.js';
import { conic, disc, flat, paraboloid, useEngine } from './harness.js';
import { along, length, relativeError, scale } from './vectors.js';

const { engine, solve } = useEngine();
const WAVE = { theta: 65, phi: 50, polarization: 'phi' };
const FINE = { accuracy: 'fine' };
const POINTS = [
  [0.3, 0.7, -0.4],
  [-0.5, -0.9, 0.2],
  [1.5, -2, 0.3],
  [0.2, -0.55, 0.95],
];

const fieldsAt = async (scene, points) => (await engine.probe(await solve(scene), points)).map(({ E }) => E);
const worst = (got, want) => Math.max(...got.map((E, i) => relativeError(E, want[i])));

test.each([0.02, 0.1, 0.2, 0.4])("a disc with ka = %d scatters what Bouwkamp's series says", async (ka) => {
  const radius = ka / (2 * Math.PI);
  const solution = await solve({ mirror: disc(2 * radius), planeWave: { theta: 90, phi: 90 } });
  const crossSection = 2 * FREE_SPACE_IMPEDANCE * (await engine.radiation(solution)).radiatedPower;
  const series = ((128 * ka ** 4) / (27 * Math.PI ** 2)) * (1 + (22 / 25) * ka ** 2 + (7312 / 18375) * ka ** 4);
  // The series' next term is of the order of (ka)⁶.
  expect(Math.abs(crossSection / (Math.PI * radius ** 2) / series - 1)).toBeLessThan(0.05 * ka ** 6 + 1e-7);
});

test.each([
  ['a disc', disc(1.5)],
  ['an offset dish', paraboloid(1, 1.5, 0.6)],
  ['a hyperboloid', conic(3, 1.8, 1.5)],
])('E grows as r^−1/2 all around the rim of %s', async (_, mirror) => {
  const solution = await solve({ mirror, planeWave: WAVE });
  const shape = mirrorShape(solution.scene.mirror);
  for (const place of [0.03, 0.3, 0.55, 0.9].map(aroundRim)) {
    const points = [1e-8, 1e-7].map((r) => plus(shape.pointAt(place), shape.outwardAt(place), r));
    const [near, far] = await engine.probe(solution, points);
    expect(Math.log10(far.magnitude / near.magnitude)).toBeCloseTo(-0.5, 2);
  }
});

test('E has no part along the rim, at the point where the reference has one', async () => {
  const solution = await solve(read(`${FAULTY.name}.scene.json`));
  const [x, , z] = FAULTY.position;
  const tangent = unit(cross(mirrorShape(solution.scene.mirror).normalAt(FAULTY.position), [x - 5, 0, z]));
  const share = (E) => length(along(E, tangent)) / length(E);
  expect(share((await engine.probe(solution, [FAULTY.position]))[0].E)).toBeLessThan(1e-5);
  expect(share(read(`${FAULTY.name}.expected.json`).points.at(-1).E)).toBeGreaterThan(1e-2);
});

test('a centred scene that is turned about y has the same field, turned', async () => {
  const [cos, sin] = [Math.cos(0.9), Math.sin(0.9)];
  const turned = ([x, y, z]) => [cos * x - sin * z, y, sin * x + cos * z];
  const sceneWith = (turn) => ({
    mirror: paraboloid(1.2, 3),
    subreflector: conic(2, 2, 1),
    feeds: [{ position: turn([0.9, 0.1, 0]), direction: turn([0, 0.3, 1]) }],
    horns: [
      {
        position: turn([0.2, 0.6, 0]),
        aim: turn([0.1, -1, 0]),
        polarization: turn([0, 0, 1]),
        taperAngle: 60,
        power: 0.01,
      },
    ],
  });
  const [before, after] = [
    await fieldsAt(
      sceneWith((same) => same),
      POINTS,
    ),
    await fieldsAt(sceneWith(turned), POINTS.map(turned)),
  ];
  const turnedField = (E) => {
    const [re, im] = [0, 1].map((part) => turned(E.map((value) => value[part])));
    return re.map((value, i) => [value, im[i]]);
  };
  expect(worst(after, before.map(turnedField))).toBeLessThan(1e-6);
});

test.each([
  ['a paraboloid', (offset) => paraboloid(0.8, 2, offset)],
  ['an ellipsoid', (offset) => conic(2, 0.5, 2, offset)],
])('%s with an offset of 1e-9, solved as one system, equals the centred one', async (_, mirrorWith) => {
  const [centred, offset] = await Promise.all(
    [0, 1e-9].map((shift) => fieldsAt({ mirror: mirrorWith(shift), planeWave: WAVE, solver: FINE }, POINTS)),
  );
  expect(worst(offset, centred)).toBeLessThan(1e-7);
});

test('which of two mirrors is called the subreflector changes nothing', async () => {
  const [mirror, subreflector] = [paraboloid(1, 2), { ...flat(0.8, 0.6), position: [0.1, 0.4, 0] }];
  const lit = { feeds: [{}], planeWave: { ...WAVE, amplitude: 0.1 } };
  const swapped = await fieldsAt({ mirror: subreflector, subreflector: mirror, ...lit }, POINTS);
  expect(worst(await fieldsAt({ mirror, subreflector, ...lit }, POINTS), swapped)).toBeLessThan(1e-5);
});

test.each([disc(1.2), paraboloid(0.7, 1.6, 0.4)])(
  'H jumps by the current on %o, and E by the charge',
  async (mirror) => {
    const solution = await solve({ mirror, planeWave: WAVE });
    const shape = mirrorShape(solution.scene.mirror);
    const { samples } = (await engine.currents(solution, { columns: 5, rows: 5 })).mirror;
    expect(samples.flatMap(({ outside }, i) => (outside ? [i] : []))).toEqual([0, 4, 20, 24]);
    for (const { position, J, charge } of samples.filter(({ outside }) => !outside)) {
      const normal = shape.normalAt(position);
      const [front, back] = await engine.probe(
        solution,
        [1e-8, -1e-8].map((height) => plus(position, normal, height)),
      );
      const jump = (field, part) => front[field].map((value, i) => value[part] - back[field][i][part]);
      const currents = [0, 1].map((part) => cross(normal, jump('H', part)));
      expect(
        relativeError(
          currents,
          [0, 1].map((part) => J.map((value) => value[part])),
        ),
      ).toBeLessThan(1e-5);
      const flux = along(front.E, normal).map((part, i) => part - along(back.E, normal)[i]);
      expect(relativeError(scale(flux, 1 / (FREE_SPACE_IMPEDANCE * SPEED_OF_LIGHT)), charge)).toBeLessThan(1e-5);
    }
  },
);

test("a dish's echoes equal its pattern toward each wave", async () => {
  const scene = { mirror: paraboloid(1, 2.5), subreflector: disc(0.8, [0, 0.2, 0]), planeWave: WAVE };
  const directions = [
    { theta: 90, phi: 90 },
    { theta: 40, phi: 200 },
  ];
  const echoes = await engine.monostatic((await solve(scene)).scene, directions);
  for (const [i, direction] of directions.entries()) {
    const [{ E }] = await engine.pattern(await solve({ ...scene, planeWave: { ...WAVE, ...direction } }), [direction]);
    expect(relativeError(echoes[i].E, E)).toBeLessThan(1e-6);
  }
});

describe('a horn', () => {
  const HORN = {
    position: [0.2, -0.1, 0.3],
    aim: [0, 1, 1],
    polarization: [1, 1, 0],
    taper: 14,
    taperAngle: 35,
    power: 3,
    phase: 30,
  };

  test('radiates its power, with its taper', async () => {
    const solution = await solve({ horns: [HORN] });
    const { radiatedPower, peak } = await engine.radiation(solution);
    expect(radiatedPower / 3).toBeCloseTo(1, 7);
    expect([peak.theta, peak.phi].map(Math.round)).toEqual([45, 90]);
    const [{ gainDbi }] = await engine.pattern(solution, [{ theta: 80, phi: 90 }]);
    expect(peak.gainDbi - gainDbi).toBeCloseTo(14, 6);
  });

  test("obeys Faraday's law beside its mouth, and tends to its far field", async () => {
    const solution = await solve({ horns: [HORN] });
    const [point, step] = [[0.5, 0.2, 0.4], 1e-4];
    const shifted = [0, 1, 2].flatMap((axis) => [1, -1].map((side) => point.with(axis, point[axis] + side * step)));
    const [{ H }, ...around] = await engine.probe(solution, [point, ...shifted]);
    const slope = (axis, of, part) => (around[2 * axis].E[of][part] - around[2 * axis + 1].E[of][part]) / (2 * step);
    const curl = [1, 2, 0].map((i) => [0, 1].map((part) => slope(i, (i + 1) % 3, part) - slope((i + 1) % 3, i, part)));
    expect(
      relativeError(
        curl,
        scale(
          H.map(([re, im]) => [im, -re]),
          2 * Math.PI * FREE_SPACE_IMPEDANCE,
        ),
      ),
    ).toBeLessThan(1e-6);
    const [[{ E: far }], [{ E: near }]] = [
      await engine.pattern(solution, [{ theta: 90, phi: 90 }]),
      await engine.probe(solution, [[0, 1e7, 0]]),
    ];
    expect(relativeError(scale([near[2], near[0]], -1e7), far)).toBeLessThan(1e-5);
  });

  test('says so when a probe is in its mouth', async () => {
    const [{ note, magnitude }] = await engine.probe(await solve({ horns: [HORN] }), [HORN.position]);
    expect([note, magnitude > 0]).toEqual([expect.stringMatching(/horn's mouth/), true]);
  });

  test.each([
    ['a dish', { mirror: paraboloid(4, 10), horns: [{}] }, 0.7],
    ['an offset dish', { mirror: paraboloid(3, 4, 2.5), horns: [{}] }, 0.7],
    [
      'a Cassegrain',
      { mirror: paraboloid(8, 20), subreflector: conic(5, 2, 3.6), horns: [{ position: [0, -5, 0] }] },
      0.5,
    ],
  ])('lights %s well by default', async (_, scene, efficiency) => {
    const { peak } = await engine.radiation(await solve(scene));
    expect(10 ** (peak.gainDbi / 10) / (Math.PI * scene.mirror.diameter) ** 2).toBeGreaterThan(efficiency);
  });
});

test('what a round mirror cannot do is refused at once', async () => {
  const { factorizations } = engine.stats();
  const refusal = (scene) =>
    solve({ horns: [{}], ...scene }).then(
      () => ({}),
      ({ key, message }) => ({ key, message }),
    );
  expect(await refusal({ mirror: paraboloid(2, 5), solver: { method: 'collocation' } })).toEqual({
    key: 'solver.method',
    message: expect.stringMatching(/does not solve round mirrors/),
  });
  for (const mirror of [paraboloid(60, 100, 60), paraboloid(4000, 10_000), paraboloid(5000, 9000, 5000)]) {
    expect(await refusal({ mirror })).toEqual({
      key: 'mirror',
      message: expect.stringMatching(/[\d,]+ unknowns and needs about/),
    });
  }
  expect(engine.stats().factorizations).toBe(factorizations);
});
