// The functions along one axis, u = cos θ. Index c has a current function w_c and a charge function q_c = −dw_c/dθ;
// w_0 = 0 and q_0 = 1. As a function of u, q_c has the parity of c, and w_c the other.
//
// The first are Chebyshev's: w_c = sin cθ = √(1−u²)·U_(c−1)(u). The rest are rational, w = Im[exp(jpθ)·φ(ζ)] for
// p = 1, 2 and ζ = exp(2jθ), where the φ are the orthonormal Takenaka–Malmquist functions of a list of poles.
// A pole near ζ = 1 resolves the corners; one near the circle elsewhere resolves the spot under a close feed.
import type { Complex } from '../../shared/results.ts';
import { type Matrix, matrix } from '../kernels/matrix.ts';

export interface AxisBasis {
  /** Even, if there are poles. */
  sines: number;
  /** Inside the unit circle. A real pole adds two functions; a complex one stands for its conjugate too, and adds four. */
  poles: Complex[];
  /** The functions below this index are a complete basis of lower order, which the error estimate uses. */
  coarse: number;
}

export const sineBasis = (sines: number): AxisBasis => ({ sines, poles: [], coarse: sines + 1 });

export const functionsOfPole = (pole: Complex): number => (pole[1] === 0 ? 2 : 4);

export const basisSize = ({ sines, poles }: AxisBasis): number =>
  poles.reduce((size, pole) => size + functionsOfPole(pole), sines + 1);

/** The indices with a parity; all of them for `null`. */
export const indicesOf = (basis: AxisBasis, parity: number | null): number[] =>
  Array.from({ length: basisSize(basis) }, (_, c) => c).filter((c) => parity === null || c % 2 === parity);

/** Writes every w_c and q_c at θ to `w` and `q`, from `at`. */
export function evaluateBasis(
  basis: AxisBasis,
  cos: number,
  sin: number,
  w: Float64Array,
  q: Float64Array,
  at = 0,
): void {
  w[at] = 0;
  q[at++] = 1;
  // b is the Blaschke product so far, and `rate` the derivative of its phase.
  let br = 1;
  let bi = 0;
  for (let c = 1; c <= basis.sines; c++, at++) {
    const next = br * cos - bi * sin;
    bi = br * sin + bi * cos;
    br = next;
    w[at] = bi;
    q[at] = -c * br;
  }
  let rate = basis.sines;
  const zr = cos * cos - sin * sin;
  const zi = 2 * sin * cos;
  for (const pole of basis.poles) {
    // d = 1 + αζ + βζ² has the poles as its inverse roots; l = ζ·d'/d.
    const paired = pole[1] !== 0;
    const square = pole[0] * pole[0] + pole[1] * pole[1];
    const alpha = paired ? -2 * pole[0] : -pole[0];
    const beta = paired ? square : 0;
    const z2r = beta * (zr * zr - zi * zi);
    const z2i = beta * 2 * zr * zi;
    const dr = 1 + alpha * zr + z2r;
    const di = alpha * zi + z2i;
    const inverse = 1 / (dr * dr + di * di);
    const lr = ((alpha * zr + 2 * z2r) * dr + (alpha * zi + 2 * z2i) * di) * inverse;
    const li = ((alpha * zi + 2 * z2i) * dr - (alpha * zr + 2 * z2r) * di) * inverse;
    const gr = (br * dr + bi * di) * inverse;
    const gi = (bi * dr - br * di) * inverse;
    // φ = norm·(1 + sign·ζ)·b/d, with sign = ±1 for a pair of poles and 0 for a real one.
    for (let sign = paired ? 1 : 0; sign >= (paired ? -1 : 0); sign -= 2) {
      const norm = Math.sqrt((1 - square) * (paired ? (1 + sign * alpha + beta) / 2 : 1));
      let er = norm * gr;
      let ei = norm * gi;
      for (let p = 1; p <= 2; p++, at++) {
        const turned = er * cos - ei * sin;
        ei = er * sin + ei * cos;
        er = turned;
        const tailRe = sign * (er * zr - ei * zi);
        const valueIm = ei + sign * (er * zi + ei * zr);
        w[at] = valueIm;
        q[at] = -((er + tailRe) * (p + rate - 2 * lr) + 2 * li * valueIm + 2 * tailRe);
      }
    }
    // b gains the factor ζⁿ·conj(d)/d, for n poles.
    br = gr * dr + gi * di;
    bi = gi * dr - gr * di;
    for (let n = paired ? 2 : 1; n > 0; n--) {
      const next = br * zr - bi * zi;
      bi = br * zi + bi * zr;
      br = next;
      rate += 2;
    }
    rate -= 4 * lr;
  }
}

/** w·sin and q at each angle, as angles × functions. */
export function functionsAt(basis: AxisBasis, angles: ArrayLike<number>): { current: Matrix; charge: Matrix } {
  const size = basisSize(basis);
  const [current, charge] = [matrix(angles.length, size), matrix(angles.length, size)];
  for (let p = 0; p < angles.length; p++) {
    const sin = Math.sin(angles[p]);
    evaluateBasis(basis, Math.cos(angles[p]), sin, current.data, charge.data, p * size);
    for (let at = p * size; at < (p + 1) * size; at++) current.data[at] *= sin;
  }
  return { current, charge };
}

/** How fast a basis varies, for sizing quadrature panels. */
export class Resolution {
  /** The poles as complex angles, with real parts in [0, π/2]. */
  readonly singularities: Complex[];
  readonly #uniform: number;
  readonly #counts: number[];

  constructor(basis: AxisBasis) {
    const poles = basis.poles.filter(([re, im]) => re !== 0 || im !== 0);
    this.singularities = poles.map(([re, im]) => [Math.abs(Math.atan2(im, re)) / 2, -Math.log(Math.hypot(re, im)) / 2]);
    this.#counts = poles.map(functionsOfPole);
    this.#uniform = basis.sines + 2 * (basis.poles.length - poles.length);
  }

  /** The highest local frequency at θ. */
  frequency(theta: number): number {
    const folded = Math.min(theta, Math.PI - theta);
    let sum = this.#uniform;
    for (let i = 0; i < this.#counts.length; i++) {
      const pole = this.singularities[i];
      sum += (this.#counts[i] * pole[1]) / 2 / ((folded - pole[0]) ** 2 + pole[1] ** 2);
    }
    return sum;
  }

  /** One over the distance from θ to the nearest pole. */
  nearness(theta: number): number {
    const folded = Math.min(theta, Math.PI - theta);
    let least = Infinity;
    for (const pole of this.singularities) least = Math.min(least, (folded - pole[0]) ** 2 + pole[1] ** 2);
    return 1 / Math.sqrt(least);
  }

  /** The smallest detail in u, found at the ends. */
  get finest(): number {
    return 1 / Math.max(this.#uniform, this.nearness(0), 4) ** 2;
  }
}

/** Roughly |q_c|/|w_c| for each index. */
export function typicalFrequencies(basis: AxisBasis): number[] {
  const list = Array.from({ length: basis.sines + 1 }, (_, c) => c);
  for (const pole of basis.poles) {
    list.push(...Array<number>(functionsOfPole(pole)).fill(list.length + 2 / (1 - Math.hypot(...pole))));
  }
  return list;
}
