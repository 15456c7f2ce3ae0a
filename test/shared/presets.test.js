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
