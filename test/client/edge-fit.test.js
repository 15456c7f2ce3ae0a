import { expect, it } from 'vitest';
import { approach, fitPowerLaw } from '../../client/views/edge-fit.ts';
import { edgeRemark } from '../../client/views/edge-remark.ts';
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

it.each([
  [-0.5, -0.498, false, /^Each field grows without bound; at an edge, theory gives −1\/2\. Fitted/],
  [-0.5, -0.002, false, /^\|E\| grows without bound[^|]*−1\/2\. \|H\| levels off[^−]*$/],
  [-0.002, -0.5, false, /^\|E\| levels off[^−]*\|H\| grows without bound/],
  [0.5, -0.5, false, /^\|E\| falls to zero as the power \+1\/2[^|]*\|H\| grows without bound/],
  [-0.3, 1, false, /^\|E\| still grows[^−]*\|H\| falls toward the rim[^−]*$/],
  [-0.7, -0.19, true, /^\|E\| grows[^|]*corner, theory gives −0\.7034\. \|H\| grows[^|]*−0\.1853/],
  [-0.5, null, true, /^\|E\| still grows[^−|]*$/],
  [null, null, false, /^The field is too weak/],
])('words the exponents %s and %s as they are', (electric, magnetic, atCorner, wording) => {
  const [E, H] = [electric, magnetic].map((exponent) => exponent && { exponent, from: 1, to: 30 });
  expect(edgeRemark(E, H, atCorner, 'mm')).toMatch(wording);
});
