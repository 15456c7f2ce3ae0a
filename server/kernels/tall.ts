// Products over some rows of a tall matrix. The rows pass through the cache in pieces, and are copied only once.
import type { Range } from '../../shared/vectors.ts';
import {
  addProduct,
  type ComplexMatrix,
  copyOf,
  from,
  load,
  loadLines,
  type Operand,
  transposed,
  zerosInScratch,
} from './matrix.ts';
import { withScratch } from './wasm.ts';

const PIECE_ROWS = 256;

function summed(rows: number, columns: number, [first, end]: Range, add: (sum: Operand, ...piece: Range) => void) {
  return withScratch(() => {
    const sum = zerosInScratch(rows, columns);
    for (let row = first; row < end; row += PIECE_ROWS)
      withScratch(() => add(sum, row, Math.min(end, row + PIECE_ROWS)));
    return copyOf(sum);
  });
}

/** Aᵀ·B, of these rows of both. */
export const innerProducts = (a: ComplexMatrix, b: ComplexMatrix, rows: Range): ComplexMatrix =>
  summed(a.columns, b.columns, rows, (sum, first, end) => {
    const left = loadLines(a, true, first, end);
    addProduct(
      a.columns,
      b.columns,
      end - first,
      1,
      transposed(left),
      b === a ? left : loadLines(b, true, first, end),
      sum,
    );
  });

/** These rows of A·B. */
export function productRows(a: ComplexMatrix, b: ComplexMatrix, rows: Range): ComplexMatrix {
  return withScratch(() => {
    const right = load(b);
    return summed(rows[1] - rows[0], b.columns, rows, (sum, first, end) =>
      addProduct(
        end - first,
        b.columns,
        a.columns,
        1,
        loadLines(a, true, first, end),
        right,
        from(sum, first - rows[0], 0),
      ),
    );
  });
}
