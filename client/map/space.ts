// Between the scene's space, a plane's (u, v), and the screen.
import { scaleLinear, type ScaleLinear } from 'd3';
import { PLANE_AXES, type Plane, type Window } from '../../shared/results/grid.ts';
import { AXIS_INDEX } from '../../shared/scene/shapes/shape.ts';
import type { Vector } from '../../shared/vectors.ts';

export type Point = [number, number];

export const apart = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function project({ axis }: Pick<Plane, 'axis'>, point: Vector): Point {
  const [u, v] = PLANE_AXES[axis];
  return [point[AXIS_INDEX[u]], point[AXIS_INDEX[v]]];
}

export const depthOf = ({ axis, position }: Plane, point: Vector): number => point[AXIS_INDEX[axis]] - position;

export interface Framing {
  centre: Point;
  /** The length across the map's shorter side. */
  span: number;
}

/** A framing on `width` × `height` CSS pixels. */
export class Camera {
  readonly width: number;
  readonly height: number;
  /** The length of one CSS pixel. */
  readonly pixel: number;
  readonly window: Window;
  readonly x: ScaleLinear<number, number>;
  readonly y: ScaleLinear<number, number>;

  constructor({ centre: [u, v], span }: Framing, width: number, height: number) {
    this.width = width;
    this.height = height;
    this.pixel = span / Math.min(width, height);
    const [halfU, halfV] = [(this.pixel * width) / 2, (this.pixel * height) / 2];
    this.window = [u - halfU, u + halfU, v - halfV, v + halfV];
    this.x = scaleLinear([u - halfU, u + halfU], [0, width]);
    this.y = scaleLinear([v - halfV, v + halfV], [height, 0]);
  }

  toScreen([u, v]: Point): Point {
    return [this.x(u), this.y(v)];
  }

  toPlane([x, y]: Point): Point {
    return [this.x.invert(x), this.y.invert(y)];
  }

  sees([x, y]: Point, margin = 0): boolean {
    return x >= -margin && x <= this.width + margin && y >= -margin && y <= this.height + margin;
  }

  /** The framing of the given span in which a point of the plane lies at a point of the screen. */
  placing([u, v]: Point, [x, y]: Point, span: number): Framing {
    const pixel = span / Math.min(this.width, this.height);
    return { centre: [u - (x - this.width / 2) * pixel, v + (y - this.height / 2) * pixel], span };
  }
}
