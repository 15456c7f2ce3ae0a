// A matrix as a short sum of outer products, by Gaussian elimination that stops early. Each pivot is the entry whose
// error weighs most, so every entry can have a tolerance of its own, which no singular value decomposition allows.
import { maxIndex } from 'd3-array';
import { matrix, type Matrix } from '../../kernels/matrix.ts';
import { heap, kernels, scratch, view } from '../../kernels/wasm.ts';

/** M, and a weight for each of its entries. */
interface Weighted extends Matrix {
  weights: Float32Array;
}

/** Room for the caller to fill, in scratch memory. The count of columns must be even. */
export function weightedInScratch(rows: number, columns: number): Weighted {
  const count = rows * columns;
  const weights = new Float32Array(heap.buffer, scratch.reserve(count / 2), count);
  return { ...matrix(rows, columns, view(scratch.reserve(count), count)), weights };
}

/**
 * Writes M[i, j] ≈ Σ_r left[r, i]·right[r, j], to within 1/weights[i, j], and leaves the error in `rest`, which was M.
 * Returns the greatest weighted error with 0, 1, … terms, or undefined if `left` has too few rows.
 * The caller frees the scratch memory.
 */
export function crossApproximation(
  { rows, columns, data: rest, weights }: Weighted,
  { left, right }: Record<'left' | 'right', Matrix>,
  afterTerm: (terms: number) => void,
): number[] | undefined {
  const pivotRow = view(scratch.zeros(columns), columns);
  const eliminate = (multiple: number, row: number): number => {
    const [own, ownWeights] = [rest.byteOffset + 8 * row * columns, weights.byteOffset + 4 * row * columns];
    return kernels.eliminateWeighted(own, pivotRow.byteOffset, ownWeights, multiple, columns);
  };
  const multiples = new Float64Array(rows);
  const errors: number[] = [];
  for (let terms = 0; ; terms++) {
    const worst = multiples.map(eliminate);
    const row = maxIndex(worst);
    errors.push(worst[row]);
    if (worst[row] <= 1) return errors;
    if (terms === left.rows) return undefined;
    pivotRow.set(rest.subarray(row * columns, (row + 1) * columns));
    const column = pivotRow.findIndex((value, j) => Math.abs(value) * weights[row * columns + j] === worst[row]);
    for (let i = 0; i < rows; i++) multiples[i] = rest[i * columns + column] / pivotRow[column];
    left.data.set(multiples, terms * rows);
    right.data.set(pivotRow, terms * columns);
    afterTerm(terms);
  }
}
