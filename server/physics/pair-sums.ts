// Weighted sums over pairs of points of the products of basis functions, Σ weightᵢ·f_m(u)·f_m'(u'), for several
// weights at once. The functions go straight into the kernels' memory, a chunk of points at a time.
import { heap, kernels, scratch, withScratch } from '../kernels/wasm.ts';
import { type AxisBasis, basisSize, evaluateBasis, indicesOf } from './basis.ts';

export const KINDS = ['charge', 'current'] as const;
type Kind = (typeof KINDS)[number];

/** For f = q (charge) and f = w·sin (current), over the packed pairs m' ≤ m of one parity. */
export interface Table extends Record<Kind, Float64Array> {
  parity: number | null;
}

export interface PairPoints {
  /** Each point starts with cos θ, sin θ, cos θ', sin θ'. */
  values: ArrayLike<number>;
  stride: number;
  weightCount: number;
  /** Writes the weights of the point at `values[from]`: those for charges at `out[charge]`, for currents at `out[current]`. */
  weigh: (from: number, out: Float64Array, charge: number, current: number) => void;
}

const CHUNK = 128;

/** Each sum is added to its transpose, which counts the pair's other order, and stored at `placeOf(weight, pair, pairs)`. */
export function sumPairs(
  basis: AxisBasis,
  points: PairPoints,
  tables: Table[],
  placeOf: (weight: number, pair: number, pairs: number) => number,
): void {
  const { values, stride, weightCount } = points;
  const size = basisSize(basis);
  const [w, q] = [new Float64Array(size), new Float64Array(size)];
  withScratch(() => {
    const perKind = (reserve: () => number): Record<Kind, number> => ({ charge: reserve(), current: reserve() });
    const weights = perKind(() => scratch.reserve(CHUNK * weightCount));
    const outer = scratch.reserve(CHUNK * weightCount * size);
    const parts = tables.map((table) => {
      const count = indicesOf(basis, table.parity).length;
      const sides = [0, 1].map(() => perKind(() => scratch.reserve(CHUNK * count)));
      return { table, count, sides, sums: perKind(() => scratch.zeros(weightCount * count * count)) };
    });
    const tabulate = (from: number, row: number, side: number): void => {
      const sin = values[from + 2 * side + 1];
      evaluateBasis(basis, values[from + 2 * side], sin, w, q);
      for (const { table, count, sides } of parts) {
        let charge = sides[side].charge / 8 + row * count;
        let current = sides[side].current / 8 + row * count;
        for (let c = table.parity ?? 0, step = table.parity === null ? 1 : 2; c < size; c += step) {
          heap[charge++] = q[c];
          heap[current++] = w[c] * sin;
        }
      }
    };
    for (let from = 0; from < values.length;) {
      let rows = 0;
      for (; rows < CHUNK && from < values.length; rows++, from += stride) {
        points.weigh(from, heap, weights.charge / 8 + rows * weightCount, weights.current / 8 + rows * weightCount);
        tabulate(from, rows, 0);
        tabulate(from, rows, 1);
      }
      for (const { count, sides, sums } of parts) {
        const width = weightCount * count;
        for (const kind of KINDS) {
          kernels.rowwiseOuter(outer, weights[kind], sides[0][kind], rows, weightCount, count);
          kernels.multiplyAdd(width, count, rows, 1, outer, 1, width, sides[1][kind], count, 1, sums[kind], count);
        }
      }
    }
    for (const { table, count, sums } of parts) {
      const pairs = (count * (count + 1)) / 2;
      for (const kind of KINDS) {
        const out = table[kind];
        for (let weight = 0, at = sums[kind] / 8; weight < weightCount; weight++, at += count * count) {
          for (let m = 0, pair = 0; m < count; m++) {
            for (let other = 0; other <= m; other++)
              out[placeOf(weight, pair++, pairs)] = heap[at + m * count + other] + heap[at + other * count + m];
          }
        }
      }
    }
  });
}
