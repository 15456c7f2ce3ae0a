// The functions along one axis, u = cos θ. Index c has a current function w_c and a charge function q_c = −dw_c/dθ;
// w_0 = 0 and q_0 = 1. As a function of u, q_c has the parity of c, and w_c the other.
//
// The first are Chebyshev's: w_c = sin cθ = √(1−u²)·U_(c−1)(u). The rest are rational, w = Im[exp(jpθ)·φ(ζ)] for
// p = 1, 2 and ζ = exp(2jθ), where the φ are the orthonormal Takenaka–Malmquist functions of a list of poles.
// A pole near ζ = 1 resolves the corners; one near the circle elsewhere resolves the spot under a close feed.
import type { Complex } from '../../../../shared/results/results.ts';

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
