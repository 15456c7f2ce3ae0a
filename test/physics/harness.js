import fc from 'fast-check';
import { afterAll } from 'vitest';
import { modelOf } from '../../dist/server/physics/model.js';
import { planSolve } from '../../dist/server/physics/solve/plan.js';
import { FactorStore } from '../../dist/server/pool/factor-store.js';
import { createEngine } from '../../dist/server/pool/engine.js';
import { mirrorShape } from '../../dist/shared/scene/geometry.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { cross, plus, unit } from '../../dist/shared/vectors.js';

/** An engine that closes after the file's tests. */
export function useEngine(options) {
  const engine = createEngine({ threads: 2, ...options });
  afterAll(() => engine.close());
  return { engine, solve: (scene, work) => engine.solve(parseScene(scene), work) };
}

export const parabolic = (focalLength, width, height, offset = 0) => ({
  shape: 'parabolic',
  focalLength,
  width,
  height,
  offset,
});
export const flat = (width, height) => ({ shape: 'flat', width, height });
export const paraboloid = (focalLength, diameter, offset = 0) => ({
  shape: 'paraboloid',
  focalLength,
  diameter,
  offset,
});
export const disc = (diameter, position = [0, 0, 0]) => ({ shape: 'disc', diameter, position });
export const conic = (focalDistance, eccentricity, diameter, offset = 0) => ({
  shape: eccentricity > 1 ? 'hyperboloid' : 'ellipsoid',
  focalDistance,
  eccentricity,
  diameter,
  offset,
});
export const between = (least, most) =>
  fc.integer({ min: Math.round(100 * least), max: Math.round(100 * most) }).map((value) => value / 100);
export const PAPER = { mirror: parabolic(3, 5, 5), feeds: [{}] };
export const SMALL = { mirror: parabolic(0.8, 2, 1.5), feeds: [{}] };

/**
 * A mirror's frame at (u, v), each in [−1, 1]. `at(height)` is that far along the normal, which points to +y.
 * `tangent` is the one without a part along z.
 */
export function frameAt(scene, u, v, key = 'mirror') {
  const shape = mirrorShape(scene[key]);
  const point = shape.pointAt([u, v]);
  const normal = shape.normalAt(point);
  const tangent = unit([normal[1], -normal[0], 0]);
  return { point, tangent, normal, other: cross(tangent, normal), at: (height) => plus(point, normal, height) };
}

/** The input of a `solve` task, factored on a scheduler. `extra` is added to each basis. */
export async function factored(scheduler, scene, extra = {}) {
  const plan = planSolve(modelOf(parseScene(scene)));
  const mirrors = plan.mirrors.map(({ basis, reach }) => ({ basis: { ...basis, ...extra }, reach }));
  const factors = await new FactorStore(scheduler, 1e9).factorsFor(mirrors, { urgency: { owner: '', priority: 0 } });
  return { plan, factors, reference: null };
}
