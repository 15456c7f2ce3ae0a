// The line along which a picture's plane cuts metal.
import { pixelCentre, type Plane, pointOnPlane } from '../../shared/results/grid.ts';
import { AXIS_INDEX, distanceTo, liesIn, type Shape } from '../../shared/scene/shapes/shape.ts';
import { clamp, dot, minus, plus, separation, type Vector } from '../../shared/vectors.ts';
import type { MapRequest } from './map-request.ts';

/** From a point of the plane to the line; beyond `reach`, a lower bound. A shape that lies in the plane shows its rim. */
function distanceToCut(shape: Shape, plane: Plane, point: Vector, reach: number): number {
  if (liesIn(shape, plane)) return separation(shape.nearestOnRim(point), point);
  const foot = shape.nearest(point);
  if (separation(foot, point) > reach) return separation(foot, point);
  // Within the plane, step to the shape's tangent plane; what is then left lies past the rim.
  const normal = shape.normalAt(foot);
  const inPlane = normal.with(AXIS_INDEX[plane.axis], 0) as Vector;
  const onCut = plus(point, inPlane, dot(minus(foot, point), normal) / (dot(inPlane, inPlane) + 1e-30));
  return Math.min(reach, Math.hypot(separation(onCut, point), distanceTo(shape, onCut)));
}

/** Returns a function that lays a smooth line over the row of pixels at v. */
export function outliner(shapes: Shape[], ink: number[], request: MapRequest): (pixels: Uint8Array, v: number) => void {
  const { plane, window, width, height } = request;
  const cut = shapes.filter((shape) => liesIn(shape, plane) || shape.traces(plane).length > 0);
  const [u0, u1, v0, v1] = window;
  const step = (u1 - u0) / width;
  const pixel = Math.min(step, (v1 - v0) / height);
  const reach = (0.5 + Math.max(0.5, Math.min(width, height) / 900)) * pixel;
  return (pixels, v) => {
    for (let column = 0; column < width;) {
      const point = pointOnPlane(plane, pixelCentre(u0, u1, width, column), v);
      const beyond = Math.min(...cut.map((shape) => distanceToCut(shape, plane, point, reach))) - reach;
      const cover = clamp(-beyond / pixel, 0, 1);
      ink.forEach((level, i) => (pixels[3 * column + i] += Math.round(cover * (level - pixels[3 * column + i]))));
      // No metal is nearer than `beyond`, so the pixels within it need no look.
      column += Math.max(1, Math.floor(beyond / step));
    }
  };
}
