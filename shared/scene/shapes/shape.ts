// What every piece of an antenna tells the rest of the program about itself, in whatever length unit it was made in.
import type { Axis, Plane } from '../../results/grid.ts';
import { type Box, norm, type Range, separation, type Vector } from '../../vectors.ts';

/** A point of a shape, as a point of the square [−1, 1]². The square's border is the rim. */
export type Place = [across: number, up: number];

/** Traces are graphs t(s). On a plane of constant x that puts y second, though a map has it first. */
export const TRACE_AXES = { x: ['z', 'y'], y: ['x', 'z'], z: ['x', 'y'] } as const;

/** A line along which a plane cuts a shape: t = at(s) for s in `span`. Its slope is monotonic. */
export interface Graph {
  span: Range;
  /** Both go on past the span as far as the surface does, and are NaN from there. */
  at: (s: number) => number;
  slope: (s: number) => number;
  /** The s at which the slope is 0, if it is anywhere. */
  vertex: number;
}

/** A line of constant s, for t in `span`. */
export interface Upright {
  s: number;
  span: Range;
}

export type Trace = Graph | Upright;

/** A line in space, for a share from 0 to 1. It bends one way only, and by half a turn at most. */
export type Arc = (share: number) => Vector;

export interface Shape {
  bounds: Box;
  pointAt: (place: Place) => Vector;
  /** The unit normal on the +y side, at a point of the shape. */
  normalAt: (point: Vector) => Vector;
  /** The unit tangent that leads off the shape from a place on its rim; at a corner, the bisector. */
  outwardAt: (place: Place) => Vector;
  /** Whether the rim has corners, which are then at the square's. */
  cornered: boolean;
  nearest: (point: Vector) => Vector;
  nearestOnRim: (point: Vector) => Vector;
  /** Where a plane meets the rim. If the whole rim lies in it, four places on it. */
  rimPlaces: (plane: Plane) => Place[];
  /** Where a plane cuts the shape; nowhere, if the shape lies in it. */
  traces: (plane: Plane) => Trace[];
  /** The shape's outline, as seen along an axis. */
  outline: (axis: Axis) => Arc[];
  /** Polygons that cover the shape, for a sketch. */
  facets: () => Place[][];
  /** Whether the shape is its own image in a plane. */
  isSymmetric: (plane: Plane) => boolean;
  /** The (x, z) of a line along y, if the shape is the same at every turn about it. */
  axis?: Range;
}

export interface MirrorShape extends Shape {
  /** Where a feed belongs, and for a conic with two foci, the other one. */
  foci: Vector[];
  /** As seen along y. */
  area: number;
}

export const AXIS_INDEX: Record<Axis, number> = { x: 0, y: 1, z: 2 };

export const CORNERS: Place[] = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];

export const distanceTo = (shape: Shape, point: Vector): number => separation(shape.nearest(point), point);

export const sizeOf = ({ bounds }: Shape): number => separation(...bounds);

/** A point this close to a shape lies on it: the distance is lost in the rounding of the coordinates. */
export const contactTolerance = ({ bounds: [low, high] }: Shape): number => 1e-12 * (norm(low) + norm(high));

export const liesIn = ({ bounds }: Shape, { axis, position }: Plane): boolean =>
  bounds.every((corner) => corner[AXIS_INDEX[axis]] === position);

/** The place on the rim at a share of the way around it, starting from [1, 0] toward [0, 1]. */
export function aroundRim(share: number): Place {
  const eighths = 8 * (share - Math.floor(share));
  const wave = (middle: number): number => Math.max(-1, Math.min(1, Math.abs(((eighths + middle) % 8) - 4) - 2));
  return [wave(0), wave(6)];
}

/** The rim from one eighth of the way around to another, an eighth at a time. */
export const rimArcs = (pointAt: Shape['pointAt'], from = 0, to = 8): Arc[] =>
  Array.from({ length: to - from }, (_, i) => (share) => pointAt(aroundRim((from + i + share) / 8)));

/** Exact at both ends. */
const partWay = ([from, to]: Range, share: number): number => (1 - share) * from + share * to;

export function traceArc(trace: Trace, { axis, position }: Plane): Arc {
  const [s, t] = TRACE_AXES[axis].map((name) => AXIS_INDEX[name]);
  return (share) => {
    const along = partWay(trace.span, share);
    const point: Vector = [position, position, position];
    [point[s], point[t]] = 's' in trace ? [trace.s, along] : [along, trace.at(along)];
    return point;
  };
}

export const rimPoints = (shape: Shape, count: number): Vector[] =>
  Array.from({ length: count }, (_, i) => shape.pointAt(aroundRim(i / count)));

/** On a round shape, the squares about the middle are circles, and a place keeps its direction. */
export function onUnitDisc([across, up]: Place): [x: number, z: number] {
  const scale = Math.max(Math.abs(across), Math.abs(up)) / (Math.hypot(across, up) || 1);
  return [across * scale, up * scale];
}

/** The place on a round rim in a direction. */
export function toward(x: number, z: number): Place {
  const longer = Math.max(Math.abs(x), Math.abs(z));
  return [x / longer, z / longer];
}

/** The places of the unit circle at which a·x + b·z = c. */
export function circleCrossings(a: number, b: number, c: number): Place[] {
  const square = a * a + b * b;
  if (square === 0) return c === 0 ? [0, 0.25, 0.5, 0.75].map(aroundRim) : [];
  if (c * c > square * (1 + 2e-12)) return [];
  const half = Math.sqrt(Math.max(0, square - c * c));
  return [-half, half].map((side) => toward(a * c - b * side, b * c + a * side));
}

export function roundFacets(rings: number, sectors: number): Place[][] {
  const at = (ring: number, sector: number): Place => {
    const angle = (2 * Math.PI * sector) / sectors;
    return toward(Math.cos(angle), Math.sin(angle)).map((part) => (part * ring) / rings) as Place;
  };
  return Array.from({ length: rings * sectors }, (_, i) => {
    const [ring, sector] = [Math.floor(i / sectors), i % sectors];
    return [at(ring, sector), at(ring + 1, sector), at(ring + 1, sector + 1), at(ring, sector + 1)];
  });
}

export const lineTrace = ([s0, t0]: Range, [s1, t1]: Range): Trace => {
  const ordered = (a: number, b: number): Range => [Math.min(a, b), Math.max(a, b)];
  if (Math.abs(s1 - s0) <= 1e-14 * Math.abs(t1 - t0)) return { s: s0, span: ordered(t0, t1) };
  const slope = (t1 - t0) / (s1 - s0);
  return { span: ordered(s0, s1), at: (s) => t0 + slope * (s - s0), slope: () => slope, vertex: s0 };
};
