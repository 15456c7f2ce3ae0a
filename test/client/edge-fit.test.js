import { expect, it } from 'vitest';
import { approach, fitPowerLaw } from '../../client/views/edge-fit.ts';
import { mirrorShape } from '../../shared/scene/geometry.ts';
import { distanceTo } from '../../shared/scene/shapes/shape.ts';

const MIRROR = mirrorShape({ shape: 'parabolic', focalLength: 1, width: 4, height: 2, offset: 0.5 });

it.each([
  [1, 0.3],
  [-1, 0],
  [0.4, 1],
  [1, -1],
  [-1, 1],
])('leaves the rim at (%d, %d) by the distances it states', (...place) => {
  const { distances, points } = approach(MIRROR, place, 1);
  expect([distances[0] * 1e6, distances.at(-1)]).toEqual([expect.closeTo(1, 9), 1]);
  points.forEach((point, index) => expect(distanceTo(MIRROR, point) / distances[index]).toBeCloseTo(1, 6));
});

it('fits the nearest points, where the singular term rules', () => {
  const { distances } = approach(MIRROR, [1, 0], 1);
  const fit = fitPowerLaw(distances.map((r) => [r, 3 * r ** -0.7 + 2]));
  expect(fit.exponent).toBeCloseTo(-0.7, 3);
  expect(fit.at(1e-5) / (3 * 1e-5 ** -0.7)).toBeCloseTo(1, 3);
  expect(fitPowerLaw(distances.map((r) => [r, NaN]))).toBeNull();
});
