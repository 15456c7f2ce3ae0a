// Sums along one line of the products of basis functions at its two points, Σ weightᵢ·f_n(v)·f_n'(v').
import { type Address, kernels, scratch, view, withScratch } from '../../../kernels/wasm.ts';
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

/** Where a parity's functions start in a table of functions × `count` points, and the stride between them. */
export const ofParity = (address: Address, { parity }: Table, count: number): [Address, number] =>
  parity === null ? [address, count] : [address + 8 * count * parity, 2 * count];

/** Writes the sums to one row of each table. Each is added to its transpose, which counts the pair's other order. */
export function sumPairs(basis: AxisBasis, points: LinePoints, tables: Table[], row: number): void {
  const { count } = points;
  const first = basisTables(basis, points.cos, points.sin, count);
  const second = basisTables(basis, points.otherCos, points.otherSin, count);
  for (const table of tables) {
    const [size, pairs] = [functionCount(basis, table.parity), pairCount(basis, table.parity)];
    for (const kind of KINDS) {
      withScratch(() => {
        const [[own, stride], [other]] = [first, second].map((functions) => ofParity(functions[kind], table, count));
        const [weighted, squares, sums] = [
          scratch.reserve(size * count),
          scratch.zeros(size * size),
          scratch.reserve(pairs),
        ];
        kernels.multiplyRows(weighted, points.weights, own, size, stride, count);
        kernels.multiplyAdd(size, size, count, 1, weighted, count, 1, other, 1, stride, squares, size);
        kernels.packSymmetricParts(sums, squares, 1, size);
        table[kind].set(view(sums, pairs), row * pairs);
      });
    }
  }
}
