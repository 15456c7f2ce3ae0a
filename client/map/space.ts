// Between the scene's space, a plane's (u, v), and the screen.
import { scaleLinear, type ScaleLinear } from 'd3';
import { sceneSheets, sheetY, type Sheet } from '../../shared/scene/geometry.ts';
import { PLANE_AXES, type Axis, type Plane, type Window } from '../../shared/results/grid.ts';
import type { Scene, Vector } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import type { Framing } from '../state/view-settings.ts';

export type Point = [number, number];

export const AXIS_INDEX: Record<Axis, number> = { x: 0, y: 1, z: 2 };

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

export function project({ axis }: Pick<Plane, 'axis'>, point: Vector): Point {
  const [u, v] = PLANE_AXES[axis];
  return [point[AXIS_INDEX[u]], point[AXIS_INDEX[v]]];
}

export const depthOf = ({ axis, position }: Plane, point: Vector): number => point[AXIS_INDEX[axis]] - position;

/** The point of a sheet at `across` and `up`, each from −1 to 1. */
export function pointOnSheet(sheet: Sheet, across: number, up: number): Vector {
  const x = sheet.centreX + across * sheet.halfWidth;
  return [x, sheetY(sheet, x), sheet.centreZ + up * sheet.halfHeight];
}

function boundsOf(points: Vector[]): [low: Vector, high: Vector] {
  const extreme = (pick: (...values: number[]) => number): Vector =>
    [0, 1, 2].map((axis) => pick(...points.map((point) => point[axis]))) as Vector;
  return [extreme(Math.min), extreme(Math.max)];
}

export function sheetBounds(sheet: Sheet): [low: Vector, high: Vector] {
  const vertex = clamp(-sheet.centreX / sheet.halfWidth, -1, 1);
  return boundsOf([pointOnSheet(sheet, -1, -1), pointOnSheet(sheet, 1, 1), pointOnSheet(sheet, vertex, 0)]);
}

/** The box around all the metal, and around the focus unless that is far away. */
export function sceneBounds(scene: Scene): [low: Vector, high: Vector] {
  const corners = sceneSheets(scene).flatMap(sheetBounds);
  const { mirror } = scene;
  if (mirror?.shape === 'parabolic' && mirror.focalLength < 2 * mirror.width) corners.push([0, 0, 0]);
  const reach = wavelengthInUnits(scene);
  if (corners.length === 0) corners.push([-reach, -reach, -reach], [reach, reach, reach]);
  return boundsOf(corners);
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
