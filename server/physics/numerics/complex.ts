// Complex numbers outside the hot loops.
import type { Complex } from '../../../shared/results/results.ts';

export const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const scaled = (a: Complex, factor: number): Complex => [a[0] * factor, a[1] * factor];
export const modulus = (a: Complex): number => Math.sqrt(a[0] * a[0] + a[1] * a[1]);
export const polar = (radius: number, angle: number): Complex => [radius * Math.cos(angle), radius * Math.sin(angle)];
export const over = (a: Complex, b: Complex): Complex => scaled(times(a, [b[0], -b[1]]), 1 / (b[0] ** 2 + b[1] ** 2));

export function squareRoot(a: Complex): Complex {
  const major = Math.sqrt((modulus(a) + Math.abs(a[0])) / 2);
  if (major === 0) return [0, 0];
  const minor = a[1] / (2 * major);
  return a[0] >= 0 ? [major, minor] : [Math.abs(minor), a[1] < 0 ? -major : major];
}

/** The ξ inside the unit circle with (ξ + 1/ξ)/2 = u; for u = cos θ it is exp(±jθ). */
export function insideCircle(u: Complex): Complex {
  const root = times(squareRoot([u[0] - 1, u[1]]), squareRoot([u[0] + 1, u[1]]));
  return over([1, 0], [u[0] + root[0], u[1] + root[1]]);
}
