// The eigenvectors that two positive definite matrices share. Jacobi's rotations keep small eigenvalues to their own
// precision, which matters here: they span fifteen decades.
import { matrix, type Matrix, multiply } from '../../kernels/matrix.ts';
import { heap, kernels, scratch, view, withScratch } from '../../kernels/wasm.ts';

const MOST_SWEEPS = 40;
/** Off the diagonal, as a share of the geometric mean of the two entries on it. */
const NEGLIGIBLE = 1e-7;

/** L⁻¹, for A = L·Lᵀ. */
function inverseFactor({ rows, data }: Matrix): Matrix {
  return withScratch(() => {
    const address = scratch.zeros(2 * data.length);
    heap.set(data, address / 8);
    kernels.invertCholeskyFactor(address, rows);
    return matrix(rows, rows, view(address, data.length).slice());
  });
}

function rotateRows({ columns, data }: Matrix, p: number, q: number, cos: number, sin: number): void {
  for (let i = p * columns, j = q * columns, end = i + columns; i < end; i++, j++) {
    const first = data[i];
    data[i] = cos * first - sin * data[j];
    data[j] = sin * first + cos * data[j];
  }
}

/** Turns a symmetric matrix to its diagonal form, and the rows of `along` with it. */
function diagonalize(square: Matrix, along: Matrix): void {
  const { rows: n, data } = square;
  for (let sweep = 0, turned = true; turned && sweep < MOST_SWEEPS; sweep++) {
    turned = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const pp = data[p * n + p];
        const qq = data[q * n + q];
        const pq = data[p * n + q];
        if (!(pq * pq > NEGLIGIBLE ** 2 * Math.abs(pp * qq))) continue;
        turned = true;
        const angle = Math.atan((2 * pq) / (qq - pp)) / 2;
        const cos = Math.cos(angle);
        const sin = Math.sin(angle);
        rotateRows(square, p, q, cos, sin);
        rotateRows(along, p, q, cos, sin);
        data[p * n + p] = pp - (pq * sin) / cos;
        data[q * n + q] = qq + (pq * sin) / cos;
        data[p * n + q] = data[q * n + p] = 0;
        for (let i = 0; i < n; i++) {
          data[i * n + p] = data[p * n + i];
          data[i * n + q] = data[q * n + i];
        }
      }
    }
  }
}

/** The rows x of `vectors` have x·A·xᵀ = 1 and x·B·xᵀ = their `values`, and both products vanish between two rows. */
export function sharedEigenvectors(a: Matrix, b: Matrix): { vectors: Matrix; values: number[] } {
  const vectors = inverseFactor(a);
  const reduced = multiply(multiply(vectors, b), vectors, 'ABt');
  diagonalize(reduced, vectors);
  return { vectors, values: Array.from({ length: a.rows }, (_, i) => reduced.data[i * (a.rows + 1)]) };
}
