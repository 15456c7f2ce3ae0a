// A cylinder's current summed along z, for targets on one plane of constant z. For each function across, such a sum
// depends only on the distance ρ in that plane. With Jt and Jz the currents, Q the charge over k², and ∇G = D·(r − r'):
//   for E:  ∫ Jt·G    ∫ Jz·G + Q·D·dz    ∫ Q·D          for H:  ∫ Jt·D    ∫ Jt·D·dz    ∫ Jz·D
// Less the carrier exp(−jk·√(ρ² + c²)), each is a short Chebyshev series on panels of ρ.
import { greenSums } from '../../../kernels/green.ts';
import {
  addProduct,
  complexMatrix,
  type ComplexMatrix,
  load,
  matrix,
  type Matrix,
  multiply,
  type Operand,
  transposed,
  zerosInScratch,
} from '../../../kernels/matrix.ts';
import { heap, withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { chebyshevNodes, transformOf } from '../../numerics/chebyshev.ts';
import { convergenceRate } from '../../numerics/convergence.ts';
import { panelBreaks } from '../../numerics/quadrature.ts';
import { coveringMoments } from './moments.ts';
import { alongHeight, type Component, type SheetCurrent } from './sheet-current.ts';
import type { Kind } from './tables.ts';

/** The span of ρ, in wavelengths. */
export const [NEAREST, FARTHEST] = [1e-5, 1e7];
/** A panel spans at most a doubling of ρ, or this much of the phase that the carrier leaves. */
const PANEL_RADIANS = 3;
const SHORTEST_INTERVAL = 2 ** -40;

type Kernel = 'G' | 'D' | 'D·dz';

/** Each sum: the kind of weights that it takes across, and its terms. */
export const LINE_SUMS: { across: Kind; terms: [Component, Kernel][] }[] = [
  { across: 'current', terms: [['profile', 'G']] },
  {
    across: 'charge',
    terms: [
      ['axial', 'G'],
      ['charge', 'D·dz'],
    ],
  },
  { across: 'charge', terms: [['charge', 'D']] },
  { across: 'current', terms: [['profile', 'D']] },
  { across: 'current', terms: [['profile', 'D·dz']] },
  { across: 'charge', terms: [['axial', 'D']] },
];

/** Each kernel over the carrier, as distances × offsets. */
function kernelsAt(distances: number[], offsets: Float64Array, lift: number): Record<Kernel, ComplexMatrix> {
  const G = greenSums(
    distances.map((rho) => [rho]),
    [4 * Math.PI],
    offsets,
  );
  const D = complexMatrix(G.rows, G.columns);
  const lever = complexMatrix(G.rows, G.columns);
  for (let i = 0, re = 0, im = G.rows * G.columns; i < distances.length; i++) {
    const square = distances[i] ** 2;
    const cos = Math.cos(WAVENUMBER * Math.sqrt(square + lift));
    const sin = Math.sin(WAVENUMBER * Math.sqrt(square + lift));
    for (let j = 0; j < offsets.length; j++, re++, im++) {
      const real = G.data[re] * cos - G.data[im] * sin;
      const imaginary = G.data[re] * sin + G.data[im] * cos;
      const inverse = 1 / Math.sqrt(square + offsets[j] * offsets[j]);
      G.data[re] = real;
      G.data[im] = imaginary;
      // D = −(1/R + jk)·G/R
      lever.data[re] = offsets[j] * (D.data[re] = (WAVENUMBER * imaginary - real * inverse) * inverse);
      lever.data[im] = offsets[j] * (D.data[im] = -(WAVENUMBER * real + imaginary * inverse) * inverse);
    }
  }
  return { G, D, 'D·dz': lever };
}

/** Writes a complex matrix of terms × functions into the rows of `table`, as (re, im) pairs from the column `first` on. */
function interleave({ rows, columns, data }: Matrix, first: number, { address, plane }: Operand, terms: number): void {
  for (let term = 0, at = address / 8; term < terms; term++) {
    for (let m = 0, to = first + 2 * term; m < rows; m++, at++, to += columns) {
      data[to] = heap[at];
      data[to + 1] = heap[at + plane / 8];
    }
  }
}

export class LineSums {
  /** Of a series. */
  readonly terms: number;
  /** How many of LINE_SUMS are made. */
  readonly count: number;
  /** c². It lies midway between the least dz² and the greatest. */
  readonly lift: number;
  readonly breaks: number[];
  readonly #current: SheetCurrent;
  readonly #z: number;
  readonly #decay: number;
  readonly #panels = new Map<number, Matrix>();

  /** `z` is measured from the sheet's middle. */
  constructor(current: SheetCurrent, z: number, decay: number, magnetic: boolean) {
    const { halfHeight } = current.sheet;
    const [least, most] = [Math.max(0, Math.abs(z) - halfHeight) ** 2, (Math.abs(z) + halfHeight) ** 2];
    const lift = (least + most) / 2;
    const phaseRate = (rho: number): number => {
      const slope = (square: number): number => rho / Math.sqrt(rho * rho + square);
      return WAVENUMBER * Math.max(slope(least) - slope(lift), slope(lift) - slope(most));
    };
    this.terms = Math.ceil(0.65 * decay + 2.5);
    this.count = magnetic ? 6 : 3;
    this.lift = lift;
    this.breaks = panelBreaks(NEAREST, FARTHEST, (rho) =>
      Math.hypot(phaseRate(rho) / PANEL_RADIANS, 1 / (Math.LN2 * rho)),
    );
    this.#current = current;
    this.#z = z;
    this.#decay = decay;
  }

  /** Functions across × (sums × terms × (re, im)). */
  panel(index: number): Matrix {
    let table = this.#panels.get(index);
    if (!table) this.#panels.set(index, (table = this.#sum(this.breaks[index], this.breaks[index + 1])));
    return table;
  }

  #sum(from: number, to: number): Matrix {
    const { terms, count } = this;
    const current = this.#current;
    const { halfHeight } = current.sheet;
    const along = coveringMoments(
      current.v,
      (interval) => {
        const rate = convergenceRate(interval.from, interval.to, this.#z / halfHeight, from / halfHeight);
        return interval.orderFor((WAVENUMBER * halfHeight * (interval.to - interval.from)) / 2, rate, this.#decay + 2);
      },
      SHORTEST_INTERVAL,
    );
    const kernels = kernelsAt(
      chebyshevNodes([from, to], terms),
      along.nodes.map((node) => this.#z - halfHeight * node),
      this.lift,
    );
    const { rows, columns } = current.charge;
    const table = matrix(rows, 2 * terms * count);
    LINE_SUMS.slice(0, count).forEach((sum, s) =>
      withScratch(() => {
        const [values, series] = [zerosInScratch(terms, rows), zerosInScratch(terms, rows)];
        for (const [component, kernel] of sum.terms) {
          const { kind, scale } = alongHeight(current)[component];
          const tested = load(multiply(kernels[kernel], along[kind]));
          addProduct(terms, rows, columns, scale, tested, transposed(load(current[component])), values);
        }
        addProduct(terms, rows, terms, 1, transformOf(terms), values, series);
        interleave(table, 2 * terms * s, series, terms);
      }),
    );
    return table;
  }
}
