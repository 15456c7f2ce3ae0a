// Each preset shows what its lesson says.
import { afterAll, expect, it } from 'vitest';
import { createSolver } from '../../dist/server/library.js';
import { findPreset } from '../../shared/scene/presets.ts';

const solver = createSolver({ threads: 1 });
afterAll(() => solver.close());

const solve = (id) => solver.solve({ ...findPreset(id).scene, solver: { accuracy: 'draft' } });
const fieldAt = async (id, points) => (await (await solve(id)).probe(points)).map(({ magnitude }) => magnitude);
const cut = async (id, directions) => (await (await solve(id)).pattern(directions)).map(({ normalized }) => normalized);

it('a deep dish casts a darker shadow than the paper’s mirror', async () => {
  const aside = [{ theta: 90, phi: -20 }];
  expect((await cut('deep-dish', aside))[0]).toBeLessThan((await cut('paper', aside))[0] / 5);
});

it('the offset mirror’s beam leaves along the axis, and a displaced feed’s swings away from the feed', async () => {
  expect(Math.abs((await (await solve('offset')).radiation()).peak.phi - 90)).toBeLessThan(3);
  expect(findPreset('steered-beam').scene.feeds[0].position[0]).toBeLessThan(0);
  expect((await (await solve('steered-beam')).radiation()).peak.phi).toBeLessThan(80);
});

it('a line of feeds narrows the beam in the upright plane', async () => {
  const [ahead, above] = await cut(
    'line-feed',
    [90, 78].map((theta) => ({ theta, phi: 90 })),
  );
  expect(ahead).toBeCloseTo(1, 2);
  expect(above).toBeLessThan(0.3);
});

it('the mirror gathers a wave of 1 V/m at its focus', async () => {
  expect((await fieldAt('focus', [[0, 0, 0]]))[0]).toBeGreaterThan(4);
});

it('waves meet again in the middle of the plate’s shadow', async () => {
  const [middle, beside] = await fieldAt('plate', [
    [0, -5, 0],
    [1.1, -5, 0],
  ]);
  expect(middle).toBeGreaterThan(2 * beside);
});

/** The peak gain over that of an evenly lit aperture. */
async function efficiency(solved, wavelengths) {
  const { peak } = await solved.radiation();
  expect(Math.hypot(peak.theta - 90, peak.phi - 90)).toBeLessThan(1);
  return 10 ** (peak.gainDbi / 10) / (Math.PI * wavelengths) ** 2;
}

it('the plate behind the dipole raises the 60 cm dish’s gain by half or more', async () => {
  const bare = await solver.solve({
    ...findPreset('wifi-dish').scene,
    subreflector: null,
    solver: { accuracy: 'draft' },
  });
  expect(await efficiency(await solve('wifi-dish'), 4.8)).toBeGreaterThan(1.5 * (await efficiency(bare, 4.8)));
});

it('a flat wave leaves the offset dish', async () => {
  const solved = await solve('offset-dish');
  expect(await efficiency(solved, 6)).toBeGreaterThan(0.7);
  const probes = await solved.probe([3, 4, 5, 6].map((x) => [x, 4, 0]));
  const phasors = probes.map(({ E, magnitude }) => E[2].map((part) => part / magnitude));
  expect(Math.hypot(...[0, 1].map((i) => phasors.reduce((sum, phasor) => sum + phasor[i] / 4, 0)))).toBeGreaterThan(
    0.95,
  );
});

it('the Cassegrain makes a beam, with a shadow behind its hyperboloid', async () => {
  const solved = await solve('cassegrain');
  expect(await efficiency(solved, 16)).toBeGreaterThan(0.5);
  const [behind, beside] = await solved.probe([0.7, 3].map((x) => [x, 0, 0]));
  expect(behind.magnitude).toBeLessThan(beside.magnitude / 4);
});

it('the middle of the disc’s shadow is nearly as bright as the wave', async () => {
  const { position: y } = findPreset('bright-spot').plane;
  const [middle, beside] = await fieldAt(
    'bright-spot',
    [0, 0.65].map((x) => [x, y, 0]),
  );
  expect(middle).toBeGreaterThan(0.7);
  expect(beside).toBeLessThan(0.2);
});
