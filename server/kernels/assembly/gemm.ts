// Real matrix product. Both operands are packed into strips of four rows (or columns), laid out [depth][4],
// so that the micro-kernel reads them in order and keeps a 4 × 4 block of the result in eight registers.
import { addColumnMultiples, addRowProducts } from './gemv';
import { mad, splat } from './simd';

const DEPTH: i32 = 256;
const ROWS: i32 = 256;
const PACKED_A = memory.data(ROWS * DEPTH * 8, 64);
const PACKED_B = memory.data(4 * DEPTH * 8, 64);
const RAGGED = memory.data(128, 64);

/** Packs up to four lines, padding with zeros. Strides are in bytes. */
function pack(to: usize, from: usize, lines: i32, depth: i32, lineStride: usize, depthStride: usize): void {
  const end = to + ((<usize>depth) << 5);
  if (lines >= 4 && lineStride == 8) {
    for (; to < end; to += 32, from += depthStride) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
    }
    return;
  }
  if (lines >= 4 && depthStride == 8) {
    for (; to + 32 < end; to += 64, from += 16) {
      const a = v128.load(from);
      const b = v128.load(from + lineStride);
      const c = v128.load(from + 2 * lineStride);
      const d = v128.load(from + 3 * lineStride);
      v128.store(to, f64x2.shuffle(a, b, 0, 2));
      v128.store(to, f64x2.shuffle(c, d, 0, 2), 16);
      v128.store(to, f64x2.shuffle(a, b, 1, 3), 32);
      v128.store(to, f64x2.shuffle(c, d, 1, 3), 48);
    }
  }
  for (; to < end; to += 32, from += depthStride) {
    store<f64>(to, load<f64>(from));
    store<f64>(to, lines > 1 ? load<f64>(from + lineStride) : 0, 8);
    store<f64>(to, lines > 2 ? load<f64>(from + 2 * lineStride) : 0, 16);
    store<f64>(to, lines > 3 ? load<f64>(from + 3 * lineStride) : 0, 24);
  }
}

function addRow(c: usize, left: v128, right: v128, scale: v128): void {
  v128.store(c, mad(left, scale, v128.load(c)));
  v128.store(c, mad(right, scale, v128.load(c, 16)), 16);
}

function microKernel(a: usize, b: usize, depth: i32, c: usize, rowStride: usize, scale: f64): void {
  let c00 = splat(0);
  let c01 = splat(0);
  let c10 = splat(0);
  let c11 = splat(0);
  let c20 = splat(0);
  let c21 = splat(0);
  let c30 = splat(0);
  let c31 = splat(0);
  // One step a turn: unrolled, V8 moves every load to the top and runs out of registers.
  const end = a + ((<usize>depth) << 5);
  do {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 16);
    const a0 = v128.load64_splat(a, 0);
    c00 = mad(a0, b0, c00);
    c01 = mad(a0, b1, c01);
    const a1 = v128.load64_splat(a, 8);
    c10 = mad(a1, b0, c10);
    c11 = mad(a1, b1, c11);
    const a2 = v128.load64_splat(a, 16);
    c20 = mad(a2, b0, c20);
    c21 = mad(a2, b1, c21);
    const a3 = v128.load64_splat(a, 24);
    c30 = mad(a3, b0, c30);
    c31 = mad(a3, b1, c31);
    a += 32;
    b += 32;
  } while (a < end);
  const factor = splat(scale);
  addRow(c, c00, c01, factor);
  addRow(c + rowStride, c10, c11, factor);
  addRow(c + 2 * rowStride, c20, c21, factor);
  addRow(c + 3 * rowStride, c30, c31, factor);
}

function addRagged(c: usize, rowStride: usize, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i++, c += rowStride) {
    for (let j = 0; j < columns; j++) {
      store<f64>(c + (j << 3), load<f64>(c + (j << 3)) + load<f64>(RAGGED + (i << 5) + (j << 3)));
    }
  }
}

/** C += scale·A·B, for A of m × k and B of k × n. Strides count float64s; C's rows are contiguous. */
export function multiplyAdd(
  m: i32,
  n: i32,
  k: i32,
  scale: f64,
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRow: usize,
  bColumn: usize,
  c: usize,
  cRow: usize,
): void {
  if (n == 1 && aColumn == 1 && bRow == 1) return addRowProducts(m, k, scale, a, aRow << 3, b, c, cRow << 3);
  if (n == 1 && aRow == 1 && cRow == 1) return addColumnMultiples(m, k, scale, a, aColumn << 3, b, bRow << 3, c);
  for (let k0 = 0; k0 < k; k0 += DEPTH) {
    const depth = min(DEPTH, k - k0);
    const lineBytes = (<usize>depth) << 3;
    for (let i0 = 0; i0 < m; i0 += ROWS) {
      const rows = min(ROWS, m - i0);
      for (let i = 0; i < rows; i += 4) {
        const from = a + (((i0 + i) * aRow + k0 * aColumn) << 3);
        pack(PACKED_A + i * lineBytes, from, rows - i, depth, aRow << 3, aColumn << 3);
      }
      for (let j = 0; j < n; j += 4) {
        pack(PACKED_B, b + ((k0 * bRow + j * bColumn) << 3), n - j, depth, bColumn << 3, bRow << 3);
        for (let i = 0; i < rows; i += 4) {
          const target = c + (((i0 + i) * cRow + j) << 3);
          const whole = rows - i >= 4 && n - j >= 4;
          if (!whole) for (let at: usize = 0; at < 128; at += 16) v128.store(RAGGED + at, splat(0));
          microKernel(
            PACKED_A + i * lineBytes,
            PACKED_B,
            depth,
            whole ? target : RAGGED,
            whole ? cRow << 3 : 32,
            scale,
          );
          if (!whole) addRagged(target, cRow << 3, min(4, rows - i), min(4, n - j));
        }
      }
    }
  }
}

/** Runs the micro-kernel from the first-level cache, for benchmarks. Returns the floating-point operations done. */
export function repeatMicroKernel(times: i32): f64 {
  for (let i = 0; i < times; i++) microKernel(PACKED_A, PACKED_B, DEPTH, RAGGED, 32, 0);
  return <f64>times * 32 * DEPTH;
}
