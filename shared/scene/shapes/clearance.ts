// The shortest distance between two shapes of any kind.
import { across, clamp, dot, minus, norm, plus, separation, type Vector } from '../../vectors.ts';
import { aroundRim, CORNERS, distanceTo, type Place, type Shape, sizeOf } from './shape.ts';

/** The search for the right valley stops within this share of the distance, or after this many cells. */
const SEARCH = { slack: 0.15, cells: 150 };
const FINEST_STEP = 1e-10;
const NEWTON_STEPS = 40;
/** Diagonal moves too: on a round shape, no other leads inward from the square's diagonal. */
const MOVES = Array.from({ length: 8 }, (_, i) => aroundRim(i / 8));

interface Cell {
  place: Place;
  half: Place;
  distance: number;
  /** No point of the cell is nearer than this. */
  bound: number;
}

/** Branch and bound over the places of `shape`. */
function nearestCell(shape: Shape, distanceAt: (place: Place) => number): Cell {
  const cellAt = (place: Place, half: Place): Cell => {
    const centre = shape.pointAt(place);
    const reaches = CORNERS.map(([a, b]) =>
      separation(shape.pointAt([place[0] + a * half[0], place[1] + b * half[1]]), centre),
    );
    const distance = distanceAt(place);
    return { place, half, distance, bound: distance - Math.max(...reaches) };
  };
  const length = ({ place, half }: Cell, i: number): number =>
    separation(shape.pointAt(place.with(i, place[i] + half[i]) as Place), shape.pointAt(place));
  let best = cellAt([0, 0], [1, 1]);
  const open = [best];
  for (let count = 0; count < SEARCH.cells; count++) {
    const cell = open.reduce((a, b) => (b.bound < a.bound ? b : a));
    if (cell.bound >= (1 - SEARCH.slack) * best.distance) break;
    const i = length(cell, 0) > length(cell, 1) ? 0 : 1;
    const half = cell.half.with(i, cell.half[i] / 2) as Place;
    const halves = [-1, 1].map((side) => cellAt(cell.place.with(i, cell.place[i] + side * half[i]) as Place, half));
    open.splice(open.indexOf(cell), 1, ...halves);
    for (const each of halves) if (each.distance < best.distance) best = each;
  }
  return best;
}

/** Where two shapes cross at a shallow angle, the search crawls. Newton's steps along `shape` then reach the crossing. */
function slidToward(shape: Shape, other: Shape, start: Vector): Vector {
  let point = start;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const gap = minus(other.nearest(point), point);
    const slide = across(gap, shape.normalAt(point));
    if (!(norm(slide) > 0)) break;
    const next = shape.nearest(plus(point, slide, dot(gap, gap) / dot(slide, slide)));
    if (!(distanceTo(other, next) < norm(gap))) break;
    point = next;
  }
  return point;
}

/** The point of `shape` nearest to `other`. A compass search ends what branch and bound begins. */
function nearestTo(shape: Shape, other: Shape): Vector {
  const distanceAt = (place: Place): number => distanceTo(other, shape.pointAt(place));
  let { place, half: step, distance } = nearestCell(shape, distanceAt);
  for (let moves = 0; Math.max(...step) > FINEST_STEP && distance > 0 && moves < 200; moves++) {
    const before = distance;
    for (const [a, b] of MOVES) {
      const next: Place = [clamp(place[0] + a * step[0], -1, 1), clamp(place[1] + b * step[1], -1, 1)];
      const there = distanceAt(next);
      if (there < distance) [place, distance] = [next, there];
    }
    if (distance > before * (1 - 1e-9)) step = [step[0] / 4, step[1] / 4];
  }
  return slidToward(shape, other, shape.pointAt(place));
}

export interface Approach {
  /** 0, but for rounding, if the shapes touch or cross. */
  distance: number;
  /** The first shape's point nearest to the second. */
  point: Vector;
}

export function clearance(first: Shape, second: Shape): Approach {
  if (sizeOf(first) <= sizeOf(second)) {
    const point = nearestTo(first, second);
    return { point, distance: distanceTo(second, point) };
  }
  const { point, distance } = clearance(second, first);
  return { point: first.nearest(point), distance };
}
