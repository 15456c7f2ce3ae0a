// The beam's figures and the polarization, against closed forms and against the pattern itself.
import { describe, expect, test } from 'vitest';
import { alongCut } from '../../dist/shared/results/cuts.js';
import { reflection, scatteringMatrix } from '../../dist/shared/results/network.js';
import { FREE_SPACE_IMPEDANCE } from '../../dist/shared/units.js';
import { angleBetween } from '../../dist/shared/vectors.js';
import { flat, parabolic, paraboloid, useEngine } from './harness.js';

const { engine, solve } = useEngine();
const DEGREE = Math.PI / 180;
const DRAFT = { accuracy: 'draft' };
const SHORT = { length: 0.01, width: 0.0005, gap: 0.0005 };
const decibels = (ratio) => 10 * Math.log10(ratio);
const toward = ({ theta, phi }) => [
  Math.sin(theta * DEGREE) * Math.cos(phi * DEGREE),
  Math.sin(theta * DEGREE) * Math.sin(phi * DEGREE),
  Math.cos(theta * DEGREE),
];
const radiationOf = async (scene, options) => engine.radiation(await solve(scene), options);
const patternOf = async (scene, directions) => engine.pattern(await solve(scene), directions);

describe('realized gain', () => {
  test.each([
    [{}, undefined],
    [{}, 300],
    [SHORT, 50],
  ])('of the feed %j at %s Ω is the gain times 1 − |Γ|²', async (feed, reference) => {
    const solution = await solve({ feeds: [feed, { position: [0, -0.2, 0], voltage: 0 }], power: 3 });
    const { peak } = await engine.radiation(solution, { reference });
    const gamma = Math.hypot(...reflection(solution.result.feeds[0].impedance, reference));
    expect(peak.realizedGainDbi - peak.gainDbi).toBeCloseTo(decibels(1 - gamma ** 2), 5);
  });

  test('of two equal feeds counts what each sends into the other', async () => {
    const solution = await solve({ feeds: [{ position: [-0.1, 0, 0] }, { position: [0.1, 0, 0] }] });
    const { peak } = await engine.radiation(solution);
    const [[own, other]] = scatteringMatrix(solution.result.admittance);
    const returned = (own[0] + other[0]) ** 2 + (own[1] + other[1]) ** 2;
    expect(peak.realizedGainDbi - peak.gainDbi).toBeCloseTo(decibels(1 - returned), 6);
  });
});

describe('the beam', () => {
  test('of a short dipole is sin²θ: 90° wide along θ, and without a width along φ', async () => {
    const { beam } = await radiationOf({ feeds: [SHORT] });
    expect(beam.widthTheta).toBeCloseTo(90, 1);
    expect(beam).toMatchObject({ widthPhi: null, apertureEfficiency: null });
    expect(beam.frontToBackDb).toBeCloseTo(0, 6);
  });

  test.each([
    [[0, 1, 0], 20],
    [[1, -2, 0.7], 35],
    [[0, 0, 1], 3],
  ])('of a horn along %j is as wide as its taper says, with no other lobe and no back', async (aim, taperAngle) => {
    const { peak, beam } = await radiationOf({ horns: [{ aim, taper: decibels(2), taperAngle }] });
    expect(beam.widthTheta).toBeCloseTo(2 * taperAngle, 4);
    expect(beam.widthPhi).toBeCloseTo(2 * taperAngle, 4);
    expect(beam).toMatchObject({ sideLobeDb: null, frontToBackDb: null });
    expect(peak.realizedGainDbi).toBe(peak.gainDbi);
  });

  test.each([
    ['a steered trough', { mirror: parabolic(0.8, 3, 2), feeds: [{ position: [-0.3, 0, 0.1] }] }, 6],
    ['a scanned dish', { mirror: paraboloid(2, 5), horns: [{ position: [0.5, 0, 0.4] }] }, Math.PI * 2.5 ** 2],
    ['an echo', { mirror: parabolic(1, 2, 1.5), planeWave: { theta: 70, phi: 60 } }, null],
  ])('of %s is what a fine sampling of its cuts shows', async (_, scene, area) => {
    const solution = await solve({ ...scene, solver: DRAFT });
    const { peak, beam } = await engine.radiation(solution);
    const [step, count] = [0.2, 1800];
    const lobes = [];
    for (const [cut, width] of Object.entries({ theta: beam.widthTheta, phi: beam.widthPhi })) {
      const directions = Array.from({ length: count }, (_, i) => alongCut(peak, cut, i * step));
      const levels = (await engine.pattern(solution, directions)).map(({ normalized }) => normalized ** 2);
      const half = (side) => {
        const i = side.findIndex((level) => level < 0.5);
        return step * (i - (0.5 - side[i]) / (side[i - 1] - side[i]));
      };
      expect(width).toBeCloseTo(half(levels) + half([levels[0], ...levels.toReversed()]), 2);
      expect(beam.frontToBackDb).toBeCloseTo(-decibels(levels[count / 2]), 5);
      lobes.push(...levels.filter((level, i) => i > 0 && level > levels[i - 1] && level > levels[(i + 1) % count]));
    }
    expect(beam.sideLobeDb).toBeCloseTo(decibels(Math.max(...lobes)), 2);
    expect(beam.apertureEfficiency).toEqual(
      area && expect.closeTo(10 ** (peak.gainDbi / 10) / (4 * Math.PI * area), 9),
    );
    expect('realizedGainDbi' in peak).toBe(area !== null);
  });

  test('keeps its aperture efficiency in any units', async () => {
    const inWavelengths = { mirror: paraboloid(1, 2), horns: [{}], solver: DRAFT };
    const inMillimetres = { ...inWavelengths, frequency: 29.9792458e9, units: 'mm', mirror: paraboloid(10, 20) };
    const [first, second] = [await radiationOf(inWavelengths), await radiationOf(inMillimetres)];
    expect(second.beam.apertureEfficiency).toBeCloseTo(first.beam.apertureEfficiency, 6);
  });
});

test('a cut is a great circle that sets out along θ̂ or φ̂', () => {
  const start = { theta: 40, phi: 350 };
  expect([30, -60, 180].map((angle) => alongCut(start, 'theta', angle))).toEqual([
    { theta: 70, phi: 350 },
    { theta: 20, phi: 170 },
    { theta: 140, phi: 170 },
  ]);
  expect(alongCut(start, 'phi', 90)).toEqual({ theta: 90, phi: 80 });
  expect(angleBetween(toward(start), toward(alongCut(start, 'phi', -25))) / DEGREE).toBeCloseTo(25, 8);
});

describe('polarization', () => {
  const SPHERE = [10, 50, 90, 130].flatMap((theta) => [0, 40, 90, 200, 270].map((phi) => ({ theta, phi })));

  test.each([{}, { polarization: [1, 0, 2] }, { aim: [1, -1, 0.3] }])(
    'a Huygens source %j has no cross-polar part, by Ludwig 3',
    async (horn) => {
      const samples = await patternOf({ horns: [{ ...horn, taper: 2, taperAngle: 45 }] }, SPHERE);
      for (const { gainDbi, coPolarDbi, crossPolarDbi } of samples.filter(({ gainDbi }) => gainDbi > -100)) {
        expect(coPolarDbi).toBeCloseTo(gainDbi, 8);
        expect(crossPolarDbi).toBeLessThan(-200);
      }
    },
  );

  test('a short dipole’s cross-polar field is xz/(1 + y) against a co-polar 1 − z²/(1 + y)', async () => {
    const directions = [
      { theta: 50, phi: 40 },
      { theta: 130, phi: 200 },
    ];
    for (const sample of await patternOf({ feeds: [SHORT] }, directions)) {
      const [x, y, z] = toward(sample);
      expect(sample.coPolarDbi).toBeCloseTo(decibels(1.5 * (1 - z ** 2 / (1 + y)) ** 2), 2);
      expect(sample.crossPolarDbi).toBeCloseTo(decibels(1.5 * ((x * z) / (1 + y)) ** 2), 2);
      expect(sample).toMatchObject({ axialRatioDb: 100, sense: 'linear' });
    }
  });

  // Going along +y, z × x points ahead: E turns clockwise if its x part lags its z part.
  test.each([
    [1, -90, 0, 'right'],
    [1, 90, 0, 'left'],
    [0.25, -90, decibels(4), 'right'],
    [1, 60, decibels(3), 'left'],
  ])('crossed horns, the second of %s W at %s°, draw the ellipse of their sum', async (power, phase, ratio, sense) => {
    const horns = [{}, { polarization: [1, 0, 0], power, phase }];
    const [sample] = await patternOf({ horns }, [{ theta: 90, phi: 90 }]);
    expect(sample).toMatchObject({ axialRatioDb: expect.closeTo(ratio, 6), sense });
    expect(sample.crossPolarDbi - sample.coPolarDbi).toBeCloseTo(decibels(power), 6);
  });
});

test('the error estimate for H covers its error by a corner, and a miss of the tolerance is announced', async () => {
  const scene = { mirror: flat(0.6, 0.5), planeWave: { theta: 70, phi: 60 } };
  const points = [1e-2, 1e-3, 1e-4, 1e-5].flatMap((d) =>
    [0, 0.02, -0.25, 1].flatMap((lift) => [
      [0.3 - d, lift * d, 0.25 - d],
      [0.3 - d, lift * d, 0.1],
    ]),
  );
  const found = await engine.probe(await solve(scene), points);
  const fine = await engine.probe(await solve({ ...scene, solver: { accuracy: 'fine' } }), points);
  const shares = found.map(({ H, errorH, note }, i) => {
    const error = Math.hypot(...H.flat().map((part, j) => part - fine[i].H.flat()[j]));
    const share = error / Math.hypot(...H.flat());
    expect(error).toBeLessThan(errorH);
    if (share > 2e-3) expect(note).toMatch(/Less accurate.* % of H/);
    if (points[i][2] === 0.1) expect(errorH * FREE_SPACE_IMPEDANCE).toBeLessThan(1e-3 * found[i].magnitude + 1e-3);
    return share;
  });
  expect(Math.max(...shares)).toBeGreaterThan(2e-3);
});
