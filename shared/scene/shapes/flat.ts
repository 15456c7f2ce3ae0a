// Flat pieces that may face any way: a feed's strip, and a horn's mouth.
import type { Plane } from '../../results/grid.ts';
import { boundsOf, clamp, dot, minus, plus, separation, stretched, unit, type Vector } from '../../vectors.ts';
import {
  AXIS_INDEX,
  circleCrossings,
  CORNERS,
  liesIn,
  lineTrace,
  onUnitDisc,
  rimArcs,
  roundFacets,
  TRACE_AXES,
} from './shape.ts';
import type { Place, Shape } from './shape.ts';

/** A piece's own x, y and z, as unit vectors, and where its origin is. */
export interface Frame {
  origin: Vector;
  axes: [x: Vector, y: Vector, z: Vector];
}

export const intoFrame = ({ axes }: Frame, vector: Vector): Vector => [
  dot(vector, axes[0]),
  dot(vector, axes[1]),
  dot(vector, axes[2]),
];

export const outOfFrame = ({ axes }: Frame, [x, y, z]: Vector): Vector =>
  plus(plus(stretched(axes[0], x), axes[1], y), axes[2], z);

/** In the frame's plane y = 0: a rectangle, or a disc of radius `halfWidth`. */
export interface Flat extends Frame {
  halfWidth: number;
  halfHeight: number;
  round: boolean;
}

/** The places on the square's border at which a·across + b·up = c. */
function squareCrossings(a: number, b: number, c: number): Place[] {
  if (a === 0 && b === 0) return c === 0 ? CORNERS : [];
  const candidates = [-1, 1].flatMap((side): Place[] => [
    [side, (c - a * side) / b],
    [(c - b * side) / a, side],
  ]);
  const along = ([across, up]: Place): number => a * up - b * across;
  const found = candidates
    .filter((place) => place.every((part) => Math.abs(part) <= 1 + 1e-12))
    .map((place) => place.map((part) => clamp(part, -1, 1)) as Place)
    .sort((first, second) => along(first) - along(second));
  return found.length > 2 ? [found[0], found[found.length - 1]] : found;
}

export function flatShape(flat: Flat): Shape {
  const { origin, axes, halfWidth, halfHeight, round } = flat;
  const at = (x: number, z: number): Vector => plus(origin, outOfFrame(flat, [x, 0, z]));
  const pointAt = (place: Place): Vector => {
    const [x, z] = round ? onUnitDisc(place) : place;
    return at(x * halfWidth, z * halfHeight);
  };
  const reach = [0, 1, 2].map((i) => {
    const [wide, high] = [halfWidth * axes[0][i], halfHeight * axes[2][i]];
    return round ? Math.hypot(wide, high) : Math.abs(wide) + Math.abs(high);
  }) as Vector;

  function nearest(point: Vector, onRim: boolean): Vector {
    const [x, , z] = intoFrame(flat, minus(point, origin));
    if (round) {
      const radius = Math.hypot(x, z);
      if (!onRim && radius <= halfWidth) return at(x, z);
      return radius > 0 ? at((x * halfWidth) / radius, (z * halfWidth) / radius) : at(halfWidth, 0);
    }
    const [across, up] = [clamp(x, -halfWidth, halfWidth), clamp(z, -halfHeight, halfHeight)];
    if (!onRim) return at(across, up);
    const [side, end] = [at(x < 0 ? -halfWidth : halfWidth, up), at(across, z < 0 ? -halfHeight : halfHeight)];
    return separation(side, point) < separation(end, point) ? side : end;
  }

  function rimPlaces({ axis, position }: Plane): Place[] {
    const i = AXIS_INDEX[axis];
    return (round ? circleCrossings : squareCrossings)(
      halfWidth * axes[0][i],
      halfHeight * axes[2][i],
      position - origin[i],
    );
  }

  const shape: Shape = {
    bounds: boundsOf([minus(origin, reach), plus(origin, reach)]),
    pointAt,
    normalAt: () => axes[1],
    outwardAt: ([across, up]) =>
      unit(outOfFrame(flat, round ? [across, 0, up] : [Math.trunc(across), 0, Math.trunc(up)])),
    cornered: !round,
    nearest: (point) => nearest(point, false),
    nearestOnRim: (point) => nearest(point, true),
    rimPlaces,
    traces(plane) {
      const [s, t] = TRACE_AXES[plane.axis].map((axis) => AXIS_INDEX[axis]);
      const ends = liesIn(shape, plane) ? [] : rimPlaces(plane).map(pointAt);
      return ends.length < 2 ? [] : [lineTrace([ends[0][s], ends[0][t]], [ends[1][s], ends[1][t]])];
    },
    outline: () => rimArcs(pointAt),
    facets: () => (round ? roundFacets(1, 24) : [CORNERS]),
    isSymmetric({ axis, position }) {
      const i = AXIS_INDEX[axis];
      const aligned = (direction: Vector): boolean => direction[i] === 0 || Math.abs(direction[i]) === 1;
      return origin[i] === position && (round ? aligned(axes[1]) : axes.every(aligned));
    },
    ...(round && axes[1][0] === 0 && axes[1][2] === 0 && { axis: [origin[0], origin[2]] }),
  };
  return shape;
}
