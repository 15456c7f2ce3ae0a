// Small sums on points and ranges, outside the hot loops.

export type Vector = [x: number, y: number, z: number];
export type Range = [from: number, to: number];

export const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const stretched = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
export const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const separation = (a: Vector, b: Vector): number => norm(minus(a, b));

/** a + factor·b */
export const plus = (a: Vector, b: Vector, factor = 1): Vector => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
];

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Exact along an axis, so that symmetry can be recognized. */
export function unit(a: Vector): Vector {
  const length = Math.hypot(...a);
  return [a[0] / length, a[1] / length, a[2] / length];
}

/** The part of `a` across a unit vector. */
export const across = (a: Vector, direction: Vector): Vector => plus(a, direction, -dot(a, direction));

export const angleBetween = (a: Vector, b: Vector): number => Math.atan2(norm(cross(a, b)), dot(a, b));

export type Box = [low: Vector, high: Vector];

export function boundsOf(points: Vector[]): Box {
  const extreme = (pick: (...values: number[]) => number): Vector =>
    [0, 1, 2].map((axis) => pick(...points.map((point) => point[axis]))) as Vector;
  return [extreme(Math.min), extreme(Math.max)];
}

/** A root of f where it rises through 0 between two ends, by false position with the Illinois rule. */
export function rootBetween(f: (x: number) => number, from: number, to: number): number {
  let [low, high, side] = [f(from), f(to), 0];
  if (!(low < 0) || !(high > 0)) return low < 0 ? to : from;
  let x = from;
  for (let step = 0, last = NaN; step < 100 && x !== last; step++) {
    last = step === 0 ? NaN : x;
    x = from - (low * (to - from)) / (high - low);
    const value = f(x);
    if (value === 0) break;
    if (value < 0) [from, low, high, side] = [x, value, side < 0 ? high / 2 : high, -1];
    else [to, high, low, side] = [x, value, side > 0 ? low / 2 : low, 1];
  }
  return x;
}
