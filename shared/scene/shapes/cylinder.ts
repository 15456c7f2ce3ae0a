// Mirrors with a rectangular outline: the parabolic cylinder and the flat plate.
import { boundsOf, clamp, minus, plus, separation, unit, type Vector } from '../../vectors.ts';
import { type Arc, CORNERS, lineTrace, type MirrorShape, type Place, rimArcs, type Trace } from './shape.ts';
import type { Axis, Plane } from '../../results/grid.ts';

/** y = level + curvature·x², with |x − centreX| ≤ halfWidth and |z| ≤ halfHeight. */
export interface Sheet {
  centreX: number;
  halfWidth: number;
  halfHeight: number;
  level: number;
  curvature: number;
}

/** A sheet, moved by `origin`. */
export interface Cylinder extends Sheet {
  kind: 'cylinder';
  origin: Vector;
}

const FACETS = 28;

export const sheetY = (sheet: Sheet, x: number): number => sheet.level + sheet.curvature * x * x;
export const sheetSlope = (sheet: Sheet, x: number): number => 2 * sheet.curvature * x;

/** The x at which a curved sheet reaches the level y. */
function crossingsAtLevel(sheet: Sheet, y: number): number[] {
  if (sheet.curvature === 0 || y < sheet.level) return [];
  const x = Math.sqrt((y - sheet.level) / sheet.curvature);
  return [-x, x].filter((at) => Math.abs(at - sheet.centreX) <= sheet.halfWidth * (1 + 1e-12));
}

/** Real roots of t³ + pt + q. */
function cubicRoots(p: number, q: number): number[] {
  const discriminant = (q * q) / 4 + (p * p * p) / 27;
  if (discriminant >= 0) {
    const a = Math.cbrt(Math.abs(q) / 2 + Math.sqrt(discriminant));
    // The sum of Cardano's two cube roots, in a form that does not cancel.
    return [a === 0 ? 0 : -q / (a * a + p / 3 + (p / (3 * a)) ** 2)];
  }
  const radius = 2 * Math.sqrt(-p / 3);
  const angle = Math.acos(clamp((3 * q) / (p * radius), -1, 1));
  return [0, 1, 2].map((turn) => radius * Math.cos((angle + 2 * Math.PI * turn) / 3));
}

/** The x of the profile's point nearest to (x, y). */
function nearestOnProfile(sheet: Sheet, x: number, y: number): number {
  const c = sheet.curvature;
  // The foot of a normal solves 2c²t³ + (1 + 2c(level − y))t = x.
  const feet = c === 0 ? [x] : cubicRoots((1 + 2 * c * (sheet.level - y)) / (2 * c * c), -x / (2 * c * c));
  const distance = (t: number): number => Math.hypot(t - x, sheetY(sheet, t) - y);
  return feet
    .map((t) => clamp(t, sheet.centreX - sheet.halfWidth, sheet.centreX + sheet.halfWidth))
    .reduce((a, b) => (distance(b) < distance(a) ? b : a));
}

export function distanceToProfile(sheet: Sheet, x: number, y: number): number {
  const foot = nearestOnProfile(sheet, x, y);
  return Math.hypot(foot - x, sheetY(sheet, foot) - y);
}

function rimPlaces(sheet: Cylinder, { axis, position }: Plane): Place[] {
  const { origin, centreX, halfWidth, halfHeight } = sheet;
  const within = (share: number): number[] => (Math.abs(share) <= 1 + 1e-12 ? [clamp(share, -1, 1)] : []);
  if (axis === 'z')
    return within((position - origin[2]) / halfHeight).flatMap((up) => [-1, 1].map((end): Place => [end, up]));
  if (axis === 'y' && sheet.curvature === 0) return position - origin[1] === sheet.level ? CORNERS : [];
  return (axis === 'x' ? [position - origin[0]] : crossingsAtLevel(sheet, position - origin[1]))
    .flatMap((x) => within((x - centreX) / halfWidth))
    .flatMap((across) => [-1, 1].map((end): Place => [across, end]));
}

export function cylinderShape(sheet: Cylinder): MirrorShape {
  const { origin, centreX, halfWidth, halfHeight, curvature } = sheet;
  const at = (x: number, z: number): Vector => plus(origin, [x, sheetY(sheet, x), z]);
  const pointAt = ([across, up]: Place): Vector => at(centreX + across * halfWidth, up * halfHeight);
  const bounds = boundsOf([...CORNERS, [clamp(-centreX / halfWidth, -1, 1), 0] as Place].map(pointAt));
  const footOf = (point: Vector): [x: number, z: number] => {
    const [x, y, z] = minus(point, origin);
    return [nearestOnProfile(sheet, x, y), clamp(z, -halfHeight, halfHeight)];
  };

  function traces(plane: Plane): Trace[] {
    const ends = rimPlaces(sheet, plane).map(pointAt);
    if (ends.length === 0 || (plane.axis === 'y' && curvature === 0)) return [];
    if (plane.axis === 'x') return [lineTrace([ends[0][2], ends[0][1]], [ends[1][2], ends[1][1]])];
    if (plane.axis === 'y')
      return ends.filter((_, i) => i % 2 === 0).map(([x]) => ({ s: x, span: [bounds[0][2], bounds[1][2]] }));
    return [
      {
        span: [bounds[0][0], bounds[1][0]],
        at: (x) => origin[1] + sheetY(sheet, x - origin[0]),
        slope: (x) => sheetSlope(sheet, x - origin[0]),
        vertex: origin[0],
      },
    ];
  }

  function outline(axis: Axis): Arc[] {
    if (axis === 'y') return rimArcs(pointAt);
    if (axis === 'z') return rimArcs(pointAt, 1, 3);
    const box = rimArcs(([deep, up]) => [
      0,
      bounds[0][1] + ((1 + deep) / 2) * (bounds[1][1] - bounds[0][1]),
      origin[2] + up * halfHeight,
    ]);
    return curvature === 0 ? rimArcs(pointAt, 3, 5) : box;
  }

  return {
    bounds,
    pointAt,
    normalAt: ([x]) => unit([-sheetSlope(sheet, x - origin[0]), 1, 0]),
    outwardAt: ([across, up]) =>
      unit(
        plus([0, 0, Math.trunc(up)], unit([1, sheetSlope(sheet, centreX + across * halfWidth), 0]), Math.trunc(across)),
      ),
    cornered: true,
    nearest: (point) => at(...footOf(point)),
    nearestOnRim(point) {
      const [x, z] = footOf(point);
      return [-1, 1]
        .flatMap((side) => [at(x, side * halfHeight), at(centreX + side * halfWidth, z)])
        .reduce((a, b) => (separation(b, point) < separation(a, point) ? b : a));
    },
    rimPlaces: (plane) => rimPlaces(sheet, plane),
    traces,
    outline,
    facets: () =>
      Array.from({ length: FACETS }, (_, i) =>
        CORNERS.map(([across, up]): Place => [(2 * i + 1 + across) / FACETS - 1, up]),
      ),
    isSymmetric: ({ axis, position }) =>
      axis === 'z'
        ? position === origin[2]
        : axis === 'x' && position === origin[0] + centreX && (curvature === 0 || centreX === 0),
    foci: curvature === 0 ? [] : [origin],
    area: 4 * halfWidth * halfHeight,
  };
}
