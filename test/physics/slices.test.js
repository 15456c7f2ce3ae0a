// A cylinder's field from its sums along z, against the sum over its whole surface.
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { conductorOf } from '../../dist/server/physics/bodies/kinds.js';
import { solveModel } from '../../dist/server/physics/solve/solve.js';
import { Scheduler } from '../../dist/server/pool/scheduler.js';
import { between, factored, flat, parabolic } from './harness.js';

const DECAY = 14;

async function mirrorOf(scene) {
  const scheduler = new Scheduler(2);
  onTestFinished(() => scheduler.close());
  const { plan, factors } = await factored(scheduler, { ...scene, solver: { accuracy: 'draft' } });
  return conductorOf(solveModel(plan, factors, null, () => undefined).currents[0]);
}

/** Around the profile, its ends and its extension, from 1e-6 to 1e8 wavelengths away. */
const place = fc.record({
  across: fc.oneof(between(-1.2, 1.2), fc.constantFrom(-1, 1)),
  distance: fc.oneof(between(-4, 1), between(-6, 8)).map((power) => 10 ** power),
  angle: between(0.1, 6.2),
});

test.each([
  ['an offset mirror', { mirror: { ...parabolic(0.4, 2.5, 1, 0.6), position: [0.1, 0.2, 0.3] }, feeds: [{}] }],
  ['a tall plate', { mirror: flat(1, 14), planeWave: { theta: 30, phi: 55 } }],
  ['a mirror with a close feed', { mirror: parabolic(1, 2, 2), feeds: [{ position: [0.2, -0.7, 0] }] }],
])('E and H of %s agree on planes through it, at its end and beyond', async (_, scene) => {
  const { shape, field, onSlice } = await mirrorOf(scene);
  const errors = [0, 0.37, 0.999, 1, 1.002, -9].flatMap((height, seed) => {
    const [, , z] = shape.pointAt([0, height]);
    const sliced = onSlice({ z, decay: DECAY, magnetic: true });
    return fc.sample(place, { seed, numRuns: 40 }).map(({ across, distance, angle }) => {
      const [x, y] = shape.pointAt([across, 0]);
      const target = { x: x + distance * Math.cos(angle), y: y + distance * Math.sin(angle), z, magnetic: true };
      const [found, exact] = [new Float64Array(12), new Float64Array(12)];
      sliced({ ...target, decay: DECAY }, found);
      field({ ...target, decay: 22 }, exact);
      return Math.hypot(...found.map((value, i) => value - exact[i])) / Math.hypot(...exact);
    });
  });
  expect(Math.max(...errors)).toBeLessThan(3 * Math.exp(-DECAY));
});
