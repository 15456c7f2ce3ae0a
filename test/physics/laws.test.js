// What Maxwell's equations demand of any solution, checked without reference values.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mirrorsOf, scenePieces } from '../../dist/shared/scene/geometry.js';
import { clearance } from '../../dist/shared/scene/shapes/clearance.js';
import { sizeOf } from '../../dist/shared/scene/shapes/shape.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { FREE_SPACE_IMPEDANCE, SPEED_OF_LIGHT } from '../../dist/shared/units.js';
import { between, conic, disc, flat, frameAt, PAPER, parabolic, paraboloid, SMALL, useEngine } from './harness.js';
import { along, distance, length, relativeError, scale } from './vectors.js';

const { engine, solve } = useEngine();
const WAVE = { theta: 65, phi: 50, polarization: 'phi' };

async function powerImbalance(solution) {
  const { radiatedPower } = await engine.radiation(solution);
  return Math.abs(radiatedPower / solution.result.acceptedPower - 1);
}

/** The worst tangential E just off either face of any mirror, over what the mirrors alone radiate there. */
async function tangentialResidual(solution, places) {
  const { scene } = solution;
  const frames = mirrorsOf(scene).flatMap(({ key }) => places.map(([u, v]) => frameAt(scene, u, v, key)));
  const points = frames.map((frame, i) => frame.at((i % 2 ? -1e-8 : 1e-8) * sizeOf(scenePieces(scene)[0].shape)));
  const [total, own] = await Promise.all(['total', 'mirror'].map((part) => engine.probe(solution, points, { part })));
  const tangential = total.map(({ E }, i) => length([along(E, frames[i].tangent), along(E, frames[i].other)]));
  return Math.max(...tangential) / Math.max(...own.map(({ magnitude }) => magnitude));
}

const PLACES = [
  [0, 0],
  [0.31, -0.2],
  [-0.7, 0.55],
  [0.9, 0.85],
  [-0.12, -0.95],
  [0.5, 0.1],
];

describe.each([
  ["the paper's antenna", PAPER],
  ['a deep dish', { mirror: parabolic(0.25, 2, 1.5), feeds: [{}] }],
  ['a dipole a tenth of a wavelength over a plate', { mirror: flat(2, 2), feeds: [{ position: [0, 0.1, 0] }] }],
  ['a mirror 30 wavelengths wide and half of one high', { mirror: parabolic(12, 30, 0.5), feeds: [{}] }],
  [
    'a mirror of 0.003 wavelengths',
    { mirror: parabolic(0.002, 0.003, 0.003), feeds: [{ length: 1e-3, width: 1e-4, gap: 4e-5 }] },
  ],
  [
    'an offset dish of 0.004 wavelengths',
    {
      mirror: paraboloid(0.002, 0.004, 0.001),
      feeds: [{ length: 1e-3, width: 1e-4, gap: 4e-5, direction: [1, 1, 1] }],
    },
  ],
  [
    'a dipole between a dish and a splash plate',
    { mirror: paraboloid(1.2, 3), subreflector: disc(1, [0, 0.25, 0]), feeds: [{}] },
  ],
  [
    'sixteen feeds',
    {
      mirror: parabolic(1.5, 3, 2),
      feeds: Array.from({ length: 16 }, (_, i) => ({
        position: [0.2 * (i % 8) - 0.7, 0.3 * (i >> 3), 0],
        phase: 20 * i,
        voltage: i % 5,
      })),
    },
  ],
])('%s', (_, scene) => {
  test('radiates the power that it accepts', async () =>
    expect(await powerImbalance(await solve(scene))).toBeLessThan(1e-5));
  test('has no tangential E on the mirror', async () =>
    expect(await tangentialResidual(await solve(scene), PLACES)).toBeLessThan(1e-4));
});

const triple = (least, most) => fc.tuple(between(least, most), between(least, most), between(least, most));
const offsets = fc.oneof(fc.constant(0), between(-0.6, 0.6));
const MIRRORS = {
  parabolic: fc
    .tuple(between(0.25, 2), between(0.5, 2), between(0.5, 2), between(-1, 1))
    .map((sizes) => parabolic(...sizes)),
  flat: fc.tuple(between(0.5, 2), between(0.5, 2)).map((sizes) => flat(...sizes)),
  paraboloid: fc.tuple(between(0.5, 2), between(0.5, 2.5), offsets).map((sizes) => paraboloid(...sizes)),
  disc: between(0.5, 2.5).map((diameter) => disc(diameter)),
  hyperboloid: fc.tuple(between(2, 4), between(1.4, 3), between(0.5, 2), offsets).map((sizes) => conic(...sizes)),
  ellipsoid: fc.tuple(between(2.5, 4), between(0.3, 0.55), between(0.5, 1.5), offsets).map((sizes) => conic(...sizes)),
};
const anyMirror = fc.oneof(...Object.values(MIRRORS));
const moved = (mirrors, positions) =>
  fc.tuple(mirrors, positions).map(([mirror, position]) => ({ ...mirror, position }));
const FEEDS = fc.array(
  fc.record({
    length: between(0.25, 0.75),
    position: fc.tuple(between(-1, 1), between(-1, 1), between(-0.5, 0.5)),
    direction: fc.oneof(fc.constant([0, 0, 1]), triple(-1, 1)),
    voltage: between(0.5, 2),
    phase: between(0, 360),
  }),
  { minLength: 1, maxLength: 3 },
);

function isRoomy(scene) {
  try {
    const shapes = scenePieces(parseScene(scene)).map(({ shape }) => shape);
    return shapes.every((shape, i) => shapes.slice(0, i).every((other) => clearance(shape, other).distance > 0.3));
  } catch (error) {
    if (error.name === 'InputError') return false;
    throw error;
  }
}

test.each([
  ...Object.entries(MIRRORS).map(([shape, mirror]) => [
    shape,
    shape === 'parabolic' ? 4 : 2,
    { mirror: moved(mirror, triple(-0.3, 0.3)) },
  ]),
  ['double', 4, { mirror: anyMirror, subreflector: moved(anyMirror, triple(-1.5, 1.5)) }],
])(
  'random %s mirrors balance their power, meet the boundary condition and are reciprocal',
  async (name, numRuns, mirrors) => {
    const scenes = fc.record({ ...mirrors, feeds: FEEDS }).filter(isRoomy);
    const property = fc.asyncProperty(scenes, async (scene) => {
      const solution = await solve(scene);
      expect(await powerImbalance(solution)).toBeLessThan(1e-5);
      expect(await tangentialResidual(solution, PLACES)).toBeLessThan(1e-4);
      const { admittance } = solution.result;
      const transposed = admittance.map((row, i) => row.map((_, j) => admittance[j][i]));
      expect(relativeError(transposed.flat(), admittance.flat())).toBeLessThan(1e-6);
    });
    await fc.assert(property, { seed: 2012 + name.length, numRuns, endOnFailure: true, unbiased: true });
  },
);

describe('beside the metal', () => {
  const exponent = async (pointAt, near, far) => {
    const [a, b] = await engine.probe(await solve(PAPER), [pointAt(near), pointAt(far)]);
    return Math.log(a.magnitude / b.magnitude) / Math.log(near / far);
  };

  test.each([
    ['side', 1, 0.3, [1, 0.4, 0]],
    ['top', 0.3, 1, [0, 0.6, 0.8]],
  ])('E grows as r^−1/2 at the %s edge', async (_, u, v, away) => {
    const { point } = frameAt(parseScene(PAPER), u, v);
    expect(await exponent((r) => point.map((part, i) => part + r * away[i]), 1e-7, 1e-6)).toBeCloseTo(-0.5, 2);
  });

  test('E grows as r^−0.7034 at a corner', async () => {
    const { point, tangent } = frameAt(parseScene(PAPER), 1, 1);
    const away = [tangent[0], tangent[1], 1];
    expect(
      Math.abs((await exponent((r) => point.map((part, i) => part + r * away[i]), 1e-6, 1e-5)) + 0.7034),
    ).toBeLessThan(1e-3);
  });

  test('H jumps by the current, and E by the charge', async () => {
    const solution = await solve({ ...SMALL, frequency: 2e9, planeWave: WAVE });
    const { mirror } = await engine.currents(solution, { columns: 3, rows: 4 });
    const permittivity = 1 / (FREE_SPACE_IMPEDANCE * SPEED_OF_LIGHT);
    for (const [i, { position, J, charge }] of mirror.samples.entries()) {
      const { point, at, tangent, normal } = frameAt(
        solution.scene,
        (2 * (i % 3) - 2) / 3,
        (2 * Math.floor(i / 3) - 3) / 4,
      );
      expect(distance(position, point)).toBeLessThan(1e-12);
      const [front, back] = await engine.probe(solution, [at(1e-8), at(-1e-8)]);
      const jump = (field, direction) =>
        along(front[field], direction).map((part, j) => part - along(back[field], direction)[j]);
      // J = n × (H₊ − H₋), and n × ẑ = t.
      expect(
        relativeError([jump('H', [0, 0, 1]), scale(jump('H', tangent), -1)], [along(J, tangent), J[2]]),
      ).toBeLessThan(1e-5);
      expect(relativeError(scale(jump('E', normal), permittivity), charge)).toBeLessThan(1e-4);
    }
  });

  test("a feed's current is the circulation of H, and its charge follows from continuity", async () => {
    const solution = await solve({ feeds: [{ width: 0.002 }] });
    const { samples } = (await engine.currents(solution, { columns: 1, rows: 400 })).feeds[0];
    const { position, current, charge } = samples[280];
    const radius = 0.004;
    const ring = await engine.probe(solution, [
      [radius, 0, position[2]],
      [0, radius, position[2]],
    ]);
    const circulation = ring[0].H[1].map((part, i) => Math.PI * radius * (part - ring[1].H[0][i]));
    expect(relativeError(circulation, current)).toBeLessThan(5e-3);
    const slope = samples[281].current.map(
      (part, i) => (part - samples[279].current[i]) / (samples[281].position[2] - samples[279].position[2]),
    );
    expect(relativeError(scale([-slope[1], slope[0]], 1 / (2 * Math.PI * SPEED_OF_LIGHT)), charge)).toBeLessThan(2e-2);
  });

  test('a point on a face gets the limit from +y, and one on an edge gets nothing', async () => {
    const solution = await solve(SMALL);
    const face = frameAt(solution.scene, 0.4, 0.5);
    const [on, above, edge] = await engine.probe(solution, [
      face.point,
      face.at(1e-7),
      frameAt(solution.scene, 1, 0.2).point,
    ]);
    expect(relativeError(on.E, above.E)).toBeLessThan(1e-4);
    expect(on.note).toMatch(/\+y side/);
    expect(above.note).toBeUndefined();
    expect(edge).toMatchObject({ E: null, H: null, magnitude: null, error: null, note: expect.stringMatching(/edge/) });
  });
});

test('two feeds are reciprocal, and superpose', async () => {
  const feeds = [{ position: [0, 0.2, 0] }, { position: [0.5, -0.1, 0], length: 0.35 }];
  const currentsFor = async (...voltages) =>
    (await solve({ ...SMALL, feeds: feeds.map((feed, i) => ({ ...feed, voltage: voltages[i] })) })).result;
  const [first, second] = [await currentsFor(1, 0), await currentsFor(0, 1)];
  expect(relativeError(first.feeds[1].current, second.feeds[0].current)).toBeLessThan(1e-8);
  expect(relativeError(second.admittance[1][0], first.feeds[1].current)).toBeLessThan(1e-12);
  expect(first.feeds[1].impedance).toEqual([0, 0]);
});

test.each([
  ['a cylinder', SMALL],
  ['an offset dish', { mirror: paraboloid(0.8, 1.5, 0.5), feeds: [{ direction: [1, 0.4, 0.7] }] }],
  [
    'two mirrors',
    { mirror: paraboloid(1, 2), subreflector: { ...flat(0.6, 0.8), position: [0.1, 0.4, 0] }, feeds: [{}] },
  ],
])('a feed before %s receives a plane wave as strongly as it radiates toward it', async (_, scene) => {
  const direction = { theta: 70, phi: 60 };
  const [{ E }] = await engine.pattern(await solve(scene), [direction]);
  const { result } = await solve({
    ...scene,
    feeds: [{ ...scene.feeds[0], voltage: 0 }],
    planeWave: { ...direction, polarization: 'theta' },
  });
  // I = 4π·F·E/(−jkη) for 1 V and 1 V/m, with k = 2π/m.
  expect(relativeError(result.feeds[0].current, scale([-E[0][1], E[0][0]], 2 / FREE_SPACE_IMPEDANCE))).toBeLessThan(
    1e-5,
  );
});

test.each([
  [2, 1e-5],
  [0.003, 1e-3],
])('a mirror of %d wavelengths scatters what the optical theorem says', async (size, tolerance) => {
  const solution = await solve({ mirror: parabolic(size / 2, size, size / 2), planeWave: WAVE });
  const [{ E }] = await engine.pattern(solution, [{ theta: 180 - WAVE.theta, phi: WAVE.phi + 180 }]);
  // The forward direction's φ̂ is minus the wave's; P = −(4π/k)·Im(F·ê)/(2η).
  const extinction = E[1][1] / FREE_SPACE_IMPEDANCE;
  expect(Math.abs((await engine.radiation(solution)).radiatedPower / extinction - 1)).toBeLessThan(tolerance);
});

test('units change only the numbers that are lengths', async () => {
  const frequency = 2.45e9;
  const results = [];
  for (const [units, metres] of [
    ['wavelength', SPEED_OF_LIGHT / frequency],
    ['m', 1],
    ['cm', 0.01],
    ['mm', 0.001],
    ['in', 0.0254],
  ]) {
    const [focalLength, width, height, feed, ...point] = [0.1, 0.25, 0.2, 0.06, 0.13, -0.05, 0.04].map(
      (value) => value / metres,
    );
    const solution = await solve({
      frequency,
      units,
      mirror: parabolic(focalLength, width, height),
      feeds: [{ length: feed }],
      planeWave: WAVE,
    });
    const [{ E, H, distance: away }] = await engine.probe(solution, [point]);
    results.push([E, H, solution.result.feeds[0].impedance, [away * metres]]);
  }
  for (const result of results.slice(1))
    result.forEach((value, i) => expect(relativeError(value, results[0][i])).toBeLessThan(1e-7));
});

test.each([undefined, { ...WAVE, amplitude: 30 }])(
  '`power` sets the accepted power, with the plane wave %o',
  async (planeWave) => {
    const { result } = await solve({ ...SMALL, planeWave, power: 5 });
    const { voltage, current } = result.feeds[0];
    expect((voltage[0] * current[0] + voltage[1] * current[1]) / 2).toBeCloseTo(5, 9);
    expect(result.acceptedPower).toBeCloseTo(5, 9);
  },
);

test("the paper's beam splits in two, at the gain that nec2c and openEMS also find", async () => {
  const { peak } = await engine.radiation(await solve(PAPER));
  expect(peak.gainDbi).toBeCloseTo(13.087, 2);
  expect([peak.theta, peak.phi].map((angle) => Math.round(10 * angle))).toEqual([747, 900]);
});

test("within a strip's width, a probe says that the model is the limit", async () => {
  const points = [
    [0, 0, 0],
    [0, 0.045, 0.1],
    [0.07, 0, -0.2],
    [0, 0.055, 0.1],
  ];
  const probes = await engine.probe(await solve({ feeds: [{}] }), points);
  expect(probes.map(({ note }) => /narrow-strip model is the limit/.test(note))).toEqual([true, true, true, false]);
  expect(probes[0].note).not.toMatch(/%/);
});

test('a feed that is too long is refused without rounding against itself', () =>
  expect(solve({ feeds: [{ length: 127.4 }] })).rejects.toThrow('127.4 wavelengths; it must be at most 127.3.'));

test.each([
  ['along it', { length: 0.02, width: 0.004, gap: 0.002, position: [0, 0.025, 0] }, 1],
  ['end on', { length: 0.06, width: 0.01, gap: 0.004, position: [0, 0.037, 0], direction: [0, 1, 0] }, 1.2],
])('a result out of reach says so: a feed close to a disc, %s', async (_, feed, diameter) => {
  const scene = { mirror: disc(diameter), feeds: [feed] };
  const solution = await solve({ ...scene, solver: { accuracy: 'draft' } });
  expect(solution.result.warnings.join(' ')).toMatch(/out of reach/);
  const points = [
    [0, -0.001, 0],
    [0, -0.3, 0],
    [1, 1, 1],
  ];
  const [rough, finer] = [await engine.probe(solution, points), await engine.probe(await solve(scene), points)];
  expect(rough[0].note).toMatch(/Less accurate/);
  rough.forEach(({ E, error }, i) => expect(distance(E, finer[i].E)).toBeLessThan(3 * error));
  expect((await solve(SMALL)).result.warnings).toEqual([]);
});
