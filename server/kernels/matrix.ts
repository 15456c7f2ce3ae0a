// Dense row-major matrices and their products.
import { sharedFloats } from './tiles.ts';
import { type Address, kernels, scratch, view, withScratch } from './wasm.ts';

export interface Matrix {
  rows: number;
  columns: number;
  data: Float64Array;
}

/** `data` is the real plane, then the imaginary plane. */
export interface ComplexMatrix extends Matrix {
  complex: true;
}

export const matrix = (
  rows: number,
  columns: number,
  data: Float64Array = new Float64Array(rows * columns),
): Matrix => ({
  rows,
  columns,
  data,
});

export const complexMatrix = (
  rows: number,
  columns: number,
  data: Float64Array = new Float64Array(2 * rows * columns),
): ComplexMatrix => ({ rows, columns, data, complex: true });

/** A matrix in the kernels' memory. Strides count float64s; `plane` is the bytes to the imaginary part, 0 if real. */
export interface Operand {
  address: Address;
  rowStride: number;
  columnStride: number;
  plane: number;
}

export const operandAt = (address: Address, rows: number, columns: number, complex: boolean): Operand => ({
  address,
  rowStride: columns,
  columnStride: 1,
  plane: complex ? 8 * rows * columns : 0,
});

export const zerosInScratch = (rows: number, columns: number): Operand =>
  operandAt(scratch.zeros(2 * rows * columns), rows, columns, true);

/** One of `zerosInScratch`, as a matrix. It is no copy, and lasts only as long as the operand. */
export const viewOf = ({ address, rowStride, plane }: Operand): ComplexMatrix =>
  complexMatrix(plane / 8 / rowStride || 0, rowStride, view(address, plane / 4));

export function copyOf(operand: Operand): ComplexMatrix {
  const { rows, columns, data } = viewOf(operand);
  return complexMatrix(rows, columns, data.slice());
}

export const load = (source: Matrix): Operand =>
  operandAt(scratch.copy(source.data), source.rows, source.columns, 'complex' in source);

export const transposed = (a: Operand): Operand => ({ ...a, rowStride: a.columnStride, columnStride: a.rowStride });

export const from = (a: Operand, row: number, column: number): Operand => ({
  ...a,
  address: a.address + 8 * (row * a.rowStride + column * a.columnStride),
});

/** C += scale·A·B for an m × k by k × n product, in any mix of real and complex. */
export function addProduct(m: number, n: number, k: number, scale: number, a: Operand, b: Operand, c: Operand): void {
  for (let i = 0; i <= Math.sign(a.plane); i++) {
    for (let j = 0; j <= Math.sign(b.plane); j++) {
      kernels.multiplyAdd(
        m,
        n,
        k,
        i & j ? -scale : scale,
        a.address + i * a.plane,
        a.rowStride,
        a.columnStride,
        b.address + j * b.plane,
        b.rowStride,
        b.columnStride,
        c.address + (i ^ j) * c.plane,
        c.rowStride,
      );
    }
  }
}

type Product<A, B> = A extends ComplexMatrix ? ComplexMatrix : B extends ComplexMatrix ? ComplexMatrix : Matrix;

/** A product goes through operands of more than this many numbers in pieces, since the kernels' memory is small. */
const PIECE = 1e6;

/** Loads the lines `from` to `to` of a matrix: its rows, or its columns. */
export function loadLines(source: Matrix, ofRows: boolean, from: number, to: number): Operand {
  const { rows, columns, data } = source;
  if (to - from === (ofRows ? rows : columns)) return load(source);
  const planes = 'complex' in source ? 2 : 1;
  const [height, width] = ofRows ? [to - from, columns] : [rows, to - from];
  const address = scratch.reserve(planes * height * width);
  const [runs, length] = ofRows ? [planes, height * width] : [planes * rows, width];
  for (let i = 0; i < runs; i++) {
    const start = ofRows ? (i * rows + from) * columns : i * columns + from;
    view(address + 8 * i * length, length).set(data.subarray(start, start + length));
  }
  return operandAt(address, height, width, planes === 2);
}

/** A·B, or with `form` AᵀB or ABᵀ. Nothing is conjugated. */
export function multiply<A extends Matrix, B extends Matrix>(
  a: A,
  b: B,
  form: 'AB' | 'AtB' | 'ABt' = 'AB',
): Product<A, B> {
  const [m, k] = form === 'AtB' ? [a.columns, a.rows] : [a.rows, a.columns];
  const [depth, n] = form === 'ABt' ? [b.columns, b.rows] : [b.rows, b.columns];
  if (depth !== k) throw new RangeError(`Cannot multiply ${m} × ${k} by ${depth} × ${n}`);
  const complex = 'complex' in a || 'complex' in b;
  const count = (complex ? 2 : 1) * m * n;
  const data = withScratch(() => {
    const product = operandAt(scratch.zeros(count), m, n, complex);
    const pieces = Math.max(1, Math.ceil((a.data.length + b.data.length) / PIECE));
    // A tall A is cut between its rows, which lie together in memory.
    const tall = form !== 'AtB' && m > k && b.data.length <= PIECE;
    const [length, step] = tall ? [m, Math.ceil(m / pieces)] : [k, Math.ceil(k / pieces)];
    for (let first = 0; first < length; first += step) {
      const last = Math.min(length, first + step);
      withScratch(() => {
        const left = loadLines(a, tall || form === 'AtB', first, last);
        const right = tall ? load(b) : loadLines(b, form !== 'ABt', first, last);
        const [x, y] = [form === 'AtB' ? transposed(left) : left, form === 'ABt' ? transposed(right) : right];
        if (tall) addProduct(last - first, n, k, 1, x, y, from(product, first, 0));
        else addProduct(m, n, last - first, 1, x, y, product);
      });
    }
    return view(product.address, count).slice();
  });
  return (complex ? complexMatrix(m, n, data) : matrix(m, n, data)) as Product<A, B>;
}

/** A shorter run is copied number by number, which is quicker than making a view of it. */
const LONG_RUN = 32;

function copyRun(to: Float64Array, at: number, source: Float64Array, start: number, length: number): void {
  if (length >= LONG_RUN) to.set(source.subarray(start, start + length), at);
  else for (let i = 0; i < length; i++) to[at + i] = source[start + i];
}

/** A copy of the block of `rows` × `columns` that starts at (row, column). */
export function block(
  source: ComplexMatrix,
  row: number,
  column: number,
  rows: number,
  columns: number,
): ComplexMatrix {
  const result = complexMatrix(rows, columns);
  // Whole rows follow each other, and are copied as one run.
  const runs = columns === source.columns ? 1 : rows;
  const length = (rows * columns) / runs;
  for (let part = 0; part < 2; part++) {
    for (let i = 0; i < runs; i++) {
      const start = (part * source.rows + row + i) * source.columns + column;
      copyRun(result.data, (part * rows + i) * columns, source.data, start, length);
    }
  }
  return result;
}

/** Adds scale·source to the block of `target` that starts at (row, column), and returns `target`. */
export function addBlock(target: ComplexMatrix, source: ComplexMatrix, row = 0, column = 0, scale = 1): ComplexMatrix {
  const { rows, columns, data } = source;
  for (let part = 0; part < 2; part++) {
    for (let i = 0; i < rows; i++) {
      const to = (part * target.rows + row + i) * target.columns + column;
      const start = (part * rows + i) * columns;
      for (let j = 0; j < columns; j++) target.data[to + j] += scale * data[start + j];
    }
  }
  return target;
}

/** Writes `source` over the block of `target` that starts at (row, column). */
export function setBlock(target: ComplexMatrix, source: ComplexMatrix, row = 0, column = 0): void {
  const { rows, columns, data } = source;
  const runs = columns === target.columns ? 1 : rows;
  const length = (rows * columns) / runs;
  for (let part = 0; part < 2; part++) {
    for (let i = 0, start = part * rows * columns; i < runs; i++, start += length)
      copyRun(target.data, (part * target.rows + row + i) * target.columns + column, data, start, length);
  }
}

/** Zeros that threads pass on without copying. */
export const sharedMatrix = (rows: number, columns: number): ComplexMatrix =>
  complexMatrix(rows, columns, sharedFloats(2 * rows * columns));

/** Matrices of equal height, side by side. */
export function joinColumns(parts: ComplexMatrix[]): ComplexMatrix {
  const result = complexMatrix(
    parts[0].rows,
    parts.reduce((count, { columns }) => count + columns, 0),
  );
  parts.reduce((first, part) => (setBlock(result, part, 0, first), first + part.columns), 0);
  return result;
}

/** Matrices of equal width, one under another. */
export function joinRows(parts: ComplexMatrix[], columns: number): ComplexMatrix {
  const result = complexMatrix(
    parts.reduce((count, { rows }) => count + rows, 0),
    columns,
  );
  parts.reduce((first, part) => (setBlock(result, part, first), first + part.rows), 0);
  return result;
}

export const columnsOf = (source: ComplexMatrix, first: number, count = 1): ComplexMatrix =>
  block(source, 0, first, source.rows, count);

export const rowsOf = (source: ComplexMatrix, first: number, count: number): ComplexMatrix =>
  block(source, first, 0, count, source.columns);

/** a + scale·b */
export const sumOf = (a: ComplexMatrix, b: ComplexMatrix, scale = 1): ComplexMatrix =>
  addBlock(complexMatrix(a.rows, a.columns, a.data.slice()), b, 0, 0, scale);

export const scaledBy = (a: ComplexMatrix, scale: number): ComplexMatrix =>
  addBlock(complexMatrix(a.rows, a.columns), a, 0, 0, scale);

export function entry(source: ComplexMatrix, row: number, column: number): [number, number] {
  const at = row * source.columns + column;
  return [source.data[at], source.data[at + source.rows * source.columns]];
}

export function setEntry(target: ComplexMatrix, row: number, column: number, re: number, im: number): void {
  const at = row * target.columns + column;
  target.data[at] = re;
  target.data[at + target.rows * target.columns] = im;
}

export function identity(size: number): ComplexMatrix {
  const result = complexMatrix(size, size);
  for (let i = 0; i < size; i++) result.data[i * size + i] = 1;
  return result;
}
