// Sums along one line of the products of basis functions at its two points, Σ weightᵢ·f_m(u)·f_m'(u').
import { type Address, kernels, scratch, withScratch } from '../../../kernels/wasm.ts';
import { type AxisBasis, basisSize } from './basis.ts';
import type { LinePoints } from './lines.ts';
import { basisTables, type Kind, KINDS } from './tables.ts';

/** Over the packed pairs m' ≤ m of one parity. */
export interface Table extends Record<Kind, Float64Array> {
  parity: number | null;
}

export const functionCount = (basis: AxisBasis, parity: number | null): number =>
  parity === null ? basisSize(basis) : Math.ceil((basisSize(basis) - parity) / 2);

export const pairCount = (basis: AxisBasis, parity: number | null): number =>
  (functionCount(basis, parity) * (functionCount(basis, parity) + 1)) / 2;

/**
 * `weights` are `rows` × points. Each sum is added to its transpose, which counts the pair's other order, and
 * `use` gets them as `rows` × pairs, in memory that lasts only for that call.
 */
export function sumPairs(
  basis: AxisBasis,
  points: LinePoints,
  weights: Record<Kind, Address>,
  rows: number,
  tables: Table[],
  use: (sums: Address, table: number, kind: Kind) => void,
): void {
  const { count } = points;
  const first = basisTables(basis, points.cos, points.sin, count);
  const second = basisTables(basis, points.otherCos, points.otherSin, count);
  tables.forEach(({ parity }, table) => {
    const size = functionCount(basis, parity);
    const start = 8 * count * (parity ?? 0);
    const stride = parity === null ? count : 2 * count;
    for (const kind of KINDS) {
      withScratch(() => {
        const weighted = scratch.reserve(rows * size * count);
        const squares = scratch.zeros(rows * size * size);
        kernels.multiplyRows(weighted, weights[kind], rows, first[kind] + start, size, stride, count);
        kernels.multiplyAdd(
          rows * size,
          size,
          count,
          1,
          weighted,
          count,
          1,
          second[kind] + start,
          1,
          stride,
          squares,
          size,
        );
        const sums = scratch.reserve(rows * pairCount(basis, parity));
        kernels.packSymmetricParts(sums, squares, rows, size);
        use(sums, table, kind);
      });
    }
  });
}
