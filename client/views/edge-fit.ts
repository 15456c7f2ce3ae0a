// Points that lead away from the mirror's rim, and the power law of the field along them.
import { mean, range, sum } from 'd3';
import type { Place, Shape } from '../../shared/scene/shapes/shape.ts';
import { plus, type Vector } from '../../shared/vectors.ts';
import type { Point } from '../map/space.ts';

const DECADES = 6;
const PER_DECADE = 6;
/** The fit takes the nearest points that span this many decades. */
const FITTED_DECADES = 1.5;

/** Outward in the metal's own tangent plane; at a corner, along the bisector. `reach` is the farthest distance. */
export function approach(shape: Shape, place: Place, reach: number): { distances: number[]; points: Vector[] } {
  const [origin, outward] = [shape.pointAt(place), shape.outwardAt(place)];
  const distances = range(DECADES * PER_DECADE + 1).map((step) => reach * 10 ** (step / PER_DECADE - DECADES));
  const points = distances.map((r) => plus(origin, outward, r));
  return { distances, points };
}

export interface PowerLaw {
  exponent: number;
  /** The stretch of distances that was fitted. */
  from: number;
  to: number;
  at: (distance: number) => number;
}

/** Least squares on log–log axes. `points` are [distance, value], nearest first; null if too few are positive. */
export function fitPowerLaw(points: Point[]): PowerLaw | null {
  const usable = points.filter(([, value]) => value > 0);
  const fitted = usable.filter(([distance]) => distance <= usable[0][0] * 10 ** FITTED_DECADES * 1.001);
  if (fitted.length < 3) return null;
  const logs = fitted.map(([distance, value]) => [Math.log(distance), Math.log(value)]);
  const [meanX = 0, meanY = 0] = [mean(logs, ([x]) => x), mean(logs, ([, y]) => y)];
  const exponent = sum(logs, ([x, y]) => (x - meanX) * (y - meanY)) / sum(logs, ([x]) => (x - meanX) ** 2);
  return {
    exponent,
    from: fitted[0][0],
    to: fitted[fitted.length - 1][0],
    at: (distance) => Math.exp(meanY + exponent * (Math.log(distance) - meanX)),
  };
}
