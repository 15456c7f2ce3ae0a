// The limit close to metal. The field is unbounded on an edge, so any limit is met there, however low the power.
import { aroundRim, contactTolerance, type Place, type Shape, sizeOf } from '../../../../shared/scene/shapes/shape.ts';
import { clamp, norm, plus, type Vector } from '../../../../shared/vectors.ts';
import { simplexSummit } from '../../numerics/simplex.ts';
import { summitBetween } from '../../numerics/summit.ts';
import { barOf, type Best, farther, followLeads, tipFrom, untried } from './climb.ts';
import { frameAlong, type Terrain } from './terrain.ts';

const RIM_EFFORT = { climbs: 3, least: 0.02, stride: 1 };
/** In wavelengths: just off a face. */
const LIFT = 1e-6;

/** About a quarter wave apart, with the corners among them. */
function rimShares(shape: Shape): number[] {
  const count = 8 * clamp(Math.ceil(sizeOf(shape) * 1.5), 4, 64);
  return Array.from({ length: count }, (_, i) => i / count);
}

function farthestOnRim(shape: Shape): Vector {
  const shares = rimShares(shape);
  const distance = (share: number): number => norm(shape.pointAt(aroundRim(share)));
  const nearly = shares.reduce((best, share) => (distance(share) > distance(best) ? share : best));
  const { at, value } = summitBetween(distance, nearly - shares[1], nearly + shares[1], 40);
  return shape.pointAt(aroundRim(value > distance(nearly) ? at : nearly));
}

/** Beyond a rim's farthest point. That point itself counts, if the field rises toward it as it does at an edge. */
function beyondRim(terrain: Terrain, shape: Shape): Best {
  const rim = farthestOnRim(shape);
  const off = (tolerances: number): Vector =>
    plus(rim, frameAlong(rim)[0], tolerances * Math.max(contactTolerance(shape), 1e-13));
  const excess = terrain.excess(off(100));
  if (excess > 1) return tipFrom(terrain, off(100));
  return excess > 2 * Math.abs(terrain.excess(off(1e5))) ? rim : null;
}

/** A face may bulge past every rim, and the region over the limit may end on it. */
function onFace(terrain: Terrain, shape: Shape, best: Best): Best {
  const count = clamp(Math.ceil(3 * sizeOf(shape)), 8, 48);
  const over = (place: number[]): Best => {
    if (place.some((part) => Math.abs(part) >= 1)) return null;
    const point = shape.pointAt(place as Place);
    const sides = [LIFT, -LIFT].map((lift) => plus(point, shape.normalAt(point), lift));
    return sides.find((side) => terrain.excess(side) > 1) ?? null;
  };
  const start = Array.from({ length: count ** 2 }, (_, i) => [i % count, Math.floor(i / count)])
    .map((indices) => indices.map((index) => (2 * index + 1) / count - 1) as Place)
    .map((place) => ({ place, distance: norm(shape.pointAt(place)) }))
    .filter(({ distance }) => distance > barOf(best))
    .sort((a, b) => b.distance - a.distance)
    .find(({ place }) => over(place))?.place;
  if (!start) return best;
  const moved = (at: number[]): Best => over(start.map((part, i) => part + at[i] / count));
  const found = moved(simplexSummit((at) => barOf(moved(at)), 2, 1e-3).at);
  return farther(best, found && tipFrom(terrain, found));
}

/** The farthest point over the limit that is found from the rims and the faces. */
export function fromMetal(terrain: Terrain, start: Best): Best {
  let best = start;
  for (const shape of terrain.shapes) {
    if (norm(farthestOnRim(shape)) >= barOf(best)) best = farther(best, beyondRim(terrain, shape));
  }
  for (const shape of terrain.shapes) {
    const rim = rimShares(shape).map((share) => shape.pointAt(aroundRim(share)));
    const off = 100 * Math.max(contactTolerance(shape), 1e-13);
    const leads = rim.map((point) => untried(plus(point, frameAlong(point)[0], off), frameAlong(point)[0]));
    best = onFace(terrain, shape, followLeads(terrain, leads, best, RIM_EFFORT));
  }
  return best;
}
