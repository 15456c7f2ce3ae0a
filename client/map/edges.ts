// The edges of metal as the map meets them. A zoom holds on to one, and a deep zoom counts from it.
import { least } from 'd3';
import { pointOnPlane, type Plane } from '../../shared/results/grid.ts';
import { scenePieces } from '../../shared/scene/geometry.ts';
import type { Scene, Vector } from '../../shared/scene/scene.ts';
import { rimPoints, type Shape } from '../../shared/scene/shapes/shape.ts';
import { apart, depthOf, project, type Point } from './space.ts';

export interface Edge {
  shape: Shape;
  point: Vector;
  /** The rim lies in the plane here, and `point` is only the nearest of its points. */
  lying: boolean;
}

/** Where to look for an edge: within `reach` of a point of the plane. A rim within `pixel` of the plane lies in it. */
export interface Search {
  about: Point;
  reach: number;
  pixel: number;
}

/** The nearest corner, or place where a rim passes through the plane; failing that, the nearest point of a lying rim. */
export function edgeNear(scene: Scene, plane: Plane, { about, reach, pixel }: Search): Edge | undefined {
  const shapes = scenePieces(scene).map(({ shape }) => shape);
  const inPlane = (point: Vector): boolean => Math.abs(depthOf(plane, point)) < pixel;
  const ends = shapes
    .filter((shape) => shape.cornered || !rimPoints(shape, 8).every(inPlane))
    .flatMap((shape) => shape.rimPlaces(plane).map((place) => ({ shape, point: shape.pointAt(place), lying: false })));
  const sides = shapes
    .map((shape) => ({ shape, point: shape.nearestOnRim(pointOnPlane(plane, ...about)), lying: true }))
    .filter(({ point }) => inPlane(point));
  const distance = ({ point }: Edge): number => apart(project(plane, point), about);
  const nearest = (edges: Edge[]): Edge | undefined =>
    least(
      edges.filter((edge) => distance(edge) <= reach),
      distance,
    );
  return nearest(ends) ?? nearest(sides);
}

/** The edge's u and v, where it has one: a lying rim has none along itself. */
export function edgeOrigins(edge: Edge, plane: Plane, { reach, pixel }: Search): (number | undefined)[] {
  const at = project(plane, edge.point);
  if (!edge.lying) return at;
  return at.map((origin, axis) => {
    const aside = at.with(1 - axis, at[1 - axis] + reach).with(axis, origin + reach) as Point;
    const further = project(plane, edge.shape.nearestOnRim(pointOnPlane(plane, ...aside)));
    return Math.abs(further[axis] - origin) < pixel ? origin : undefined;
  });
}
