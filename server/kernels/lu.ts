// Blocked LU with partial pivoting, for complex matrices without symmetry.
import { addProduct, type ComplexMatrix, complexMatrix, from, load, type Operand } from './matrix.ts';
import { heap, kernels, view, withScratch } from './wasm.ts';

const PANEL = 48;

function swapRows(a: Operand, i: number, j: number): void {
  if (i === j) return;
  for (const part of [a.address / 8, (a.address + a.plane) / 8]) {
    for (let p = part + i * a.rowStride, q = part + j * a.rowStride, end = p + a.rowStride; p < end; p++, q++) {
      const kept = heap[p];
      heap[p] = heap[q];
      heap[q] = kept;
    }
  }
}

/** Row i of x −= lu[i][k] · row k of x, over `count` columns from `column`. */
function eliminate(x: Operand, lu: Operand, i: number, k: number, column: number, count: number): void {
  const at = lu.address / 8 + i * lu.rowStride + k;
  const start = x.address + 8 * column;
  const stride = 8 * x.rowStride;
  kernels.addComplexMultiple(
    start + i * stride,
    start + k * stride,
    x.plane,
    count,
    -heap[at],
    -heap[at + lu.plane / 8],
  );
}

/** Divides `count` entries of x, `step` apart from the index `at`, by the k-th pivot. */
function divideByPivot(x: Operand, at: number, step: number, count: number, lu: Operand, k: number): void {
  const pivot = lu.address / 8 + k * (lu.rowStride + 1);
  const [pr, pi] = [heap[pivot], heap[pivot + lu.plane / 8]];
  const norm = pr * pr + pi * pi;
  const plane = x.plane / 8;
  for (let p = x.address / 8 + at; count > 0; count--, p += step) {
    const re = heap[p];
    heap[p] = (re * pr + heap[p + plane] * pi) / norm;
    heap[p + plane] = (heap[p + plane] * pr - re * pi) / norm;
  }
}

function largestBelow(a: Operand, n: number, k: number): number {
  let [best, largest] = [k, 0];
  for (let i = k, at = a.address / 8 + k * n + k; i < n; i++, at += n) {
    const size = Math.abs(heap[at]) + Math.abs(heap[at + n * n]);
    if (size > largest) [best, largest] = [i, size];
  }
  return best;
}

/** Overwrites `square` with L and U, and `pivots` with the row swapped in at each step. */
export function factorLu(square: ComplexMatrix, pivots: Int32Array, afterPanel?: (done: number) => void): void {
  const n = square.rows;
  withScratch(() => {
    const a = load(square);
    for (let start = 0; start < n; start += PANEL) {
      const end = Math.min(n, start + PANEL);
      for (let k = start; k < end; k++) {
        pivots[k] = largestBelow(a, n, k);
        swapRows(a, k, pivots[k]);
        divideByPivot(a, (k + 1) * n + k, n, n - k - 1, a, k);
        for (let i = k + 1; i < n; i++) eliminate(a, a, i, k, k + 1, end - k - 1);
      }
      for (let k = start; k < end; k++) for (let i = k + 1; i < end; i++) eliminate(a, a, i, k, end, n - end);
      addProduct(n - end, n - end, end - start, -1, from(a, end, start), from(a, start, end), from(a, end, end));
      afterPanel?.(1 - (1 - end / n) ** 3);
    }
    square.data.set(view(a.address, 2 * n * n));
  });
}

export function solveLu(factors: ComplexMatrix, pivots: Int32Array, right: ComplexMatrix): ComplexMatrix {
  const { rows: n, columns } = right;
  return withScratch(() => {
    const [a, x] = [load(factors), load(right)];
    pivots.forEach((row, k) => swapRows(x, k, row));
    for (let start = 0; start < n; start += PANEL) {
      const end = Math.min(n, start + PANEL);
      addProduct(end - start, columns, start, -1, from(a, start, 0), x, from(x, start, 0));
      for (let k = start; k < end; k++) for (let i = k + 1; i < end; i++) eliminate(x, a, i, k, 0, columns);
    }
    for (let end = n; end > 0; end -= PANEL) {
      const start = Math.max(0, end - PANEL);
      addProduct(end - start, columns, n - end, -1, from(a, start, end), from(x, end, 0), from(x, start, 0));
      for (let k = end - 1; k >= start; k--) {
        divideByPivot(x, k * columns, 1, columns, a, k);
        for (let i = start; i < k; i++) eliminate(x, a, i, k, 0, columns);
      }
    }
    return complexMatrix(n, columns, view(x.address, 2 * n * columns).slice());
  });
}

/** square⁻¹·right; neither argument changes. */
export function solveDense(square: ComplexMatrix, right: ComplexMatrix): ComplexMatrix {
  const factors = complexMatrix(square.rows, square.rows, square.data.slice());
  const pivots = new Int32Array(square.rows);
  factorLu(factors, pivots);
  return solveLu(factors, pivots, right);
}
