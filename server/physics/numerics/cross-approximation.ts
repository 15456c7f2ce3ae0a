// A matrix as a short sum of outer products, by Gaussian elimination that stops early. Each pivot is the entry whose
// error weighs most, so every entry can have a tolerance of its own, which no singular value decomposition allows.
import { maxIndex } from 'd3-array';
import type { Matrix } from '../../kernels/matrix.ts';

/** Subtracts `multiple` of the pivot's row from the row that starts at `at`, and returns its greatest weighted entry. */
function eliminate(
  rest: Float64Array,
  weights: Float32Array,
  at: number,
  multiple: number,
  pivotRow: Float64Array,
): number {
  let worst = 0;
  for (let j = 0; j < pivotRow.length; j++, at++) {
    const error = Math.abs((rest[at] -= multiple * pivotRow[j])) * weights[at];
    if (error > worst) worst = error;
  }
  return worst;
}

/**
 * Writes M[i, j] ≈ Σ_r left[r, i]·right[r, j], to within 1/weights[i, j], and leaves the error in `rest`, which was M.
 * Returns the greatest weighted error with 0, 1, … terms, or undefined if `left` has too few rows.
 */
export function crossApproximation(
  { rows, columns, data: rest }: Matrix,
  weights: Float32Array,
  { left, right }: Record<'left' | 'right', Matrix>,
  afterTerm: (terms: number) => void,
): number[] | undefined {
  const pivotRow = new Float64Array(columns);
  const multiples = new Float64Array(rows);
  const errors: number[] = [];
  for (let terms = 0; ; terms++) {
    const worst = multiples.map((multiple, i) => eliminate(rest, weights, i * columns, multiple, pivotRow));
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
