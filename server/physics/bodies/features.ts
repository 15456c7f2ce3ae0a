// What a body does to the field on a plane: where it is singular, and where it jumps. (s, t) are the TRACE_AXES.
import type { Plane } from '../../../shared/results/grid.ts';
import {
  aroundRim,
  AXIS_INDEX,
  contactTolerance,
  CORNERS,
  type Graph,
  type Shape,
  TRACE_AXES,
} from '../../../shared/scene/shapes/shape.ts';
import { clamp, type Range, type Vector } from '../../../shared/vectors.ts';

/** A point or a line of the plane that passes `height` from an edge. A line is smooth along itself. */
export interface Singular {
  s: Range;
  t: Range;
  height: number;
}

/** The body crosses the plane where one coordinate equals `at`, over `span` of the other. */
export interface Cut {
  across: 's' | 't';
  at: number;
  span: Range;
}

/** A graph for patches to follow. Points within `margin` of it are on a face, and an edge runs `height` above it. */
export interface Curve extends Graph {
  margin: number;
  height: number;
}

export interface Features {
  singular: Singular[];
  /** Each gives the point of a rim that is nearest to a point of the plane. */
  rims: ((s: number, t: number) => Singular)[];
  cuts: Cut[];
  curves: Curve[];
}

export function pointOnTraceAxes({ axis, position }: Plane, s: number, t: number): Vector {
  if (axis === 'x') return [position, t, s];
  return axis === 'y' ? [s, position, t] : [s, t, position];
}

/** The box between two points, seen from a plane. */
export function singularBetween({ axis, position }: Plane, a: Vector, b = a): Singular {
  const [s, t, depth] = [...TRACE_AXES[axis], axis].map((name): Range => {
    const i = AXIS_INDEX[name];
    return [Math.min(a[i], b[i]), Math.max(a[i], b[i])];
  });
  return { s, t, height: Math.abs(position - clamp(position, ...depth)) };
}

/** The corners and the sides of a shape with corners, where those sides are parallel to an axis. */
export function straightEdges(shape: Shape, plane: Plane): { singular: Singular[]; complete: boolean } {
  if (!shape.cornered) return { singular: [], complete: false };
  const corners = CORNERS.map(shape.pointAt);
  const sides = corners.flatMap((corner, i) => {
    const points = [corner, shape.pointAt(aroundRim((i + 3) / 4)), corners[(i + 1) % 4]];
    const varying = corner.filter((value, axis) => points.some((point) => point[axis] !== value));
    return varying.length === 1 ? [singularBetween(plane, points[0], points[2])] : [];
  });
  return {
    singular: [...corners.map((corner) => singularBetween(plane, corner)), ...sides],
    complete: sides.length === 4,
  };
}

/** Right for any shape. */
export function shapeFeatures(shape: Shape, plane: Plane): Features {
  const { singular, complete } = straightEdges(shape, plane);
  const rim = (s: number, t: number): Singular =>
    singularBetween(plane, shape.nearestOnRim(pointOnTraceAxes(plane, s, t)));
  const features: Features = { singular, rims: complete ? [] : [rim], cuts: [], curves: [] };
  // Pixels on a face get a band of their own, between the two sides.
  const margin = contactTolerance(shape) / 2;
  const cut = (across: Cut['across'], at: number, span: Range): void =>
    void features.cuts.push({ across, at: at - margin, span }, { across, at: at + margin, span });
  for (const trace of shape.traces(plane)) {
    if ('s' in trace) cut('s', trace.s, trace.span);
    else if (trace.span.every((s) => trace.slope(s) === 0)) cut('t', trace.at(trace.span[0]), trace.span);
    else features.curves.push({ ...trace, margin, height: Infinity });
  }
  return features;
}

export const mergedFeatures = (all: Features[]): Features => ({
  singular: all.flatMap(({ singular }) => singular),
  rims: all.flatMap(({ rims }) => rims),
  cuts: all.flatMap(({ cuts }) => cuts),
  curves: all.flatMap(({ curves }) => curves),
});
