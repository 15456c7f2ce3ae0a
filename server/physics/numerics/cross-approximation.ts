// A matrix as a short sum of outer products, by Gaussian elimination that stops early. Each pivot is the entry whose
// error weighs most, so every entry can have a tolerance of its own, which no singular value decomposition allows.
import type { Matrix } from '../../kernels/matrix.ts';

/**
 * Writes M[i, j] ≈ Σ_r left[r, i]·right[r, j], to within 1/weights[i, j], and leaves the error in `rest`, which was M.
 * Returns the count of terms, or undefined if `left` has too few rows.
 */
export function crossApproximation(
  { rows, columns, data: rest }: Matrix,
  weights: Float32Array,
  { left, right }: Record<'left' | 'right', Matrix>,
  afterTerm: (terms: number) => void,
): number | undefined {
  const pivotRow = new Float64Array(columns);
  const multiples = new Float64Array(rows);
  for (let terms = 0; ; terms++) {
    let [pivot, worst] = [-1, 1];
    for (let i = 0, at = 0; i < rows; i++) {
      const multiple = multiples[i];
      for (let j = 0; j < columns; j++, at++) {
        const error = Math.abs((rest[at] -= multiple * pivotRow[j])) * weights[at];
        if (error > worst) [pivot, worst] = [at, error];
      }
    }
    if (pivot < 0) return terms;
    if (terms === left.rows) return undefined;
    const column = pivot % columns;
    pivotRow.set(rest.subarray(pivot - column, pivot - column + columns));
    for (let i = 0; i < rows; i++) multiples[i] = rest[i * columns + column] / pivotRow[column];
    left.data.set(multiples, terms * rows);
    right.data.set(pivotRow, terms * columns);
    afterTerm(terms);
  }
}
