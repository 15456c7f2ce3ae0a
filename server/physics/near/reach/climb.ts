// From promising points to the farthest one at which the limit is met. The "bar" is the distance found so far.
import { greatest } from 'd3-array';
import {
  clamp,
  dot,
  minus,
  norm,
  plus,
  rootBetween,
  separation,
  stretched,
  unit,
  type Vector,
} from '../../../../shared/vectors.ts';
import { simplexSummit } from '../../numerics/simplex.ts';
import { frameAlong, type Terrain } from './terrain.ts';

/** A point worth a closer look. If the bar passes it, it moves out along its heading, a unit vector. */
export interface Lead {
  point: Vector;
  heading: Vector;
  excess: number;
}

type Hilltop = Omit<Lead, 'heading'>;

/** The farthest point so far at which the limit is met, if there is one. */
export type Best = Vector | null;

export const barOf = (best: Best): number => (best ? norm(best) : 0);
export const farther = (a: Best, b: Best): Best => (!a || barOf(b) > barOf(a) ? b : a);

/** The excess that counts as over the limit, and the share of it to which a crossing is placed. */
const [OVER, CROSSING] = [1 + 2e-5, 1e-6];
const MOST_ROUNDS = 40;
/** In wavelengths. A smaller hill lies on an edge, and a climb there gains no more than its size. */
const SMALLEST_HILL = 1e-4;

/** Where a point that moves along a heading leaves the ball of radius `bar`; the point itself, if it is outside. */
export function lifted(point: Vector, heading: Vector, bar: number): Vector {
  const [room, outward] = [(bar - norm(point)) * (bar + norm(point)), dot(point, heading)];
  if (room <= 0) return point;
  const root = Math.sqrt(outward * outward + room);
  return plus(point, heading, outward > 0 ? room / (root + outward) : root - outward);
}

const atRadius = (point: Vector, radius: number): Vector => stretched(frameAlong(point)[0], radius);

/** From a point over the limit, along a heading, to a place where the density falls through it. */
function crossing({ excess, cellAt }: Terrain, start: Vector, heading: Vector): Vector {
  let [inside, outside] = [0, cellAt(start)[0] / 2];
  while (excess(plus(start, heading, outside)) > 1) [inside, outside] = [outside, 2 * outside];
  const shortfall = (step: number): number => {
    const found = CROSSING - Math.log(clamp(excess(plus(start, heading, step)), 1e-6, 1e6));
    if (found <= CROSSING) inside = Math.max(inside, step);
    return Math.abs(found) < CROSSING ? 0 : found;
  };
  rootBetween(shortfall, inside, outside);
  return plus(start, heading, inside);
}

/** The hill's top on the sphere about the origin that passes through a point. */
function topOnSphere({ excess, cellAt }: Terrain, start: Vector): Hilltop {
  const [, first, second] = frameAlong(start);
  const step = Math.min(cellAt(start)[0], norm(start)) / 2;
  const place = ([a, b]: number[]): Vector =>
    atRadius(plus(plus(start, first, step * a), second, step * b), norm(start));
  const { at, value } = simplexSummit((at) => excess(place(at)), 2, 2e-3);
  return { point: place(at), excess: value };
}

/** From a point over the limit to its region's tip: out to the border, across to the ridge, and so on along that. */
export function tipFrom(terrain: Terrain, start: Vector): Vector {
  let [ridge, tip, headings] = [start, start, [frameAlong(start)[0]]];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const last = tip;
    for (const heading of headings) tip = farther(tip, crossing(terrain, ridge, heading)) ?? tip;
    if ((round > 0 && tip === last) || terrain.cellAt(tip)[0] < SMALLEST_HILL) break;
    const top = topOnSphere(terrain, tip);
    if (top.excess < OVER) break;
    headings = [frameAlong(top.point)[0], ...(separation(top.point, ridge) > 0 ? [unit(minus(top.point, ridge))] : [])];
    ridge = top.point;
  }
  return tip;
}

/** Uphill from a point without passing inside the bar, until the top is reached or the excess is `enough`. */
function climb(terrain: Terrain, start: Vector, bar: number, stride = 1, enough = OVER): Hilltop {
  const frame = frameAlong(minus(start, terrain.centre));
  const [across, along] = terrain.cellAt(start).map((side) => (stride * side) / 2);
  const place = (at: number[]): Vector => {
    const point = frame.reduce((sum, axis, i) => plus(sum, axis, at[i] * (i === 0 ? along : across)), start);
    return lifted(point, frame[0], bar);
  };
  const { at, value } = simplexSummit((at) => terrain.excess(place(at)), 3, 0.02 / stride, enough);
  return { point: place(at), excess: value };
}

/** A climb that stalls on a fringe starts again from the envelope's top. */
function climbOverFringes(terrain: Terrain, start: Vector, bar: number, stride: number): Hilltop {
  const own = climb(terrain, start, bar, stride);
  if (own.excess >= OVER || !terrain.envelope) return own;
  const smooth = climb(terrain.envelope, start, bar, stride, Infinity);
  return smooth.excess >= OVER ? climb(terrain, smooth.point, bar) : own;
}

/** The outermost bright fringe near the tip of the fringes' envelope. */
export function inFringes(terrain: Terrain, tip: Vector, best: Best): Best {
  const ray = minus(tip, terrain.centre);
  for (let back = 1 / 4; back < norm(ray); back *= 2) {
    const start = plus(tip, ray, -back / norm(ray));
    if (norm(start) < barOf(best)) break;
    const { point, excess } = climb(terrain, start, Math.max(barOf(best), norm(start) - back));
    if (excess >= OVER) return farther(best, tipFrom(terrain, point));
  }
  return best;
}

export interface Effort {
  /** How many hills are climbed in vain before the search ends, and the least excess that is worth a climb. */
  climbs: number;
  least: number;
  /** The leads' spacing, in cells. */
  stride: number;
}

/** The most promising lead that is over the limit; or else where the first climb from the highest ones meets it. */
function firstOver(terrain: Terrain, leads: Lead[], bar: number, { climbs, least, stride }: Effort): Best {
  const over = greatest(
    leads.filter(({ excess }) => excess >= OVER),
    ({ point, excess }) => norm(point) + terrain.cellAt(point)[0] * (1 - 1 / excess),
  );
  if (over) return over.point;
  const visited: Vector[] = [];
  for (const { point, excess } of leads.toSorted((a, b) => b.excess - a.excess)) {
    if (excess < least || visited.length >= 2 * climbs) break;
    const [cell] = terrain.cellAt(point);
    if (cell < SMALLEST_HILL || visited.some((other) => separation(other, point) < 1.5 * stride * cell)) continue;
    const top = climbOverFringes(terrain, point, bar, stride);
    if (top.excess >= OVER) return top.point;
    visited.push(point, top.point);
  }
  return null;
}

/** Raises the bar for as long as a lead gets past it. */
export function followLeads(terrain: Terrain, given: Lead[], start: Best, effort: Effort): Best {
  let [best, leads] = [start, given];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const bar = barOf(best);
    leads = leads.map((lead) => {
      const point = lifted(lead.point, lead.heading, bar);
      return point === lead.point && !Number.isNaN(lead.excess)
        ? lead
        : { ...lead, point, excess: terrain.excess(point) };
    });
    const over = firstOver(terrain, leads, bar, effort);
    const tip = over && tipFrom(terrain, over);
    if (!tip || (best && norm(tip) <= bar)) break;
    best = terrain.envelope ? inFringes(terrain, tipFrom(terrain.envelope, tip), tip) : tip;
  }
  return best;
}

/** A lead whose density is taken once it has been lifted to the bar. */
export const untried = (point: Vector, heading: Vector): Lead => ({ point, heading, excess: NaN });
