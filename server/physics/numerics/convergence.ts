// How many terms a series or a rule needs. `decay` is the natural logarithm of the error's reduction.

/**
 * The rate γ at which polynomials on [from, to] converge, as exp(−γn), to a function singular at re + j·im.
 * It is the logarithm of the Bernstein ellipse's radius.
 */
export function convergenceRate(from: number, to: number, re: number, im: number): number {
  const square = im * im;
  const major = (Math.sqrt((re - from) ** 2 + square) + Math.sqrt((re - to) ** 2 + square)) / (to - from);
  return major > 1 ? Math.log(major + Math.sqrt(major * major - 1)) : 0;
}

/** Terms for a wave whose phase runs from −phase to +phase: Bessel functions die off past n = phase as Airy's does. */
export const termsForWave = (phase: number, decay: number): number =>
  phase === 0 ? 1 : phase + Math.cbrt(decay * decay * phase) + 1;

/** The same if `phase` only bounds a rate that varies. A square term's harmonics are two degrees apart. */
export const termsForChirp = (phase: number, decay: number): number =>
  phase + 1.25 * Math.cbrt(decay * decay * phase) + 3;

/** Terms for that wave times a singularity. Term n is evanescent at the rate γ·√(n² − phase²). */
export const termsForSingularity = (phase: number, rate: number, decay: number): number =>
  Math.sqrt(phase * phase + (decay / rate) ** 2) + 1;

export const termsNeeded = (phase: number, rate: number, decay: number): number =>
  Math.max(termsForWave(phase, decay), termsForSingularity(phase, rate, decay));

/** Few orders, so that neighbouring targets share their sources. All are even, for the SIMD loops. */
const ORDERS = [4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 36, 42, 48, 54, 62, 70, 80, 90, 102, 114, 128];

export function roundedOrder(terms: number): number {
  for (const order of ORDERS) if (order >= terms) return order;
  return 2 * roundedOrder(terms / 2);
}

export const even = (count: number): number => 2 * Math.ceil(count / 2);
