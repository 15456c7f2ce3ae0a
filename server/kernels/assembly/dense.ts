// Vector loops and the factorization of one diagonal tile. A complex array is its real plane, then, `plane` bytes on,
// its imaginary plane.
import { add, mad, mul, splat, sub } from './simd';

/** sum = a + sign·b, for an even count. */
export function addVectors(sum: usize, a: usize, b: usize, sign: f64, count: i32): void {
  const factor = splat(sign);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    v128.store(sum + at, mad(v128.load(b + at), factor, v128.load(a + at)));
  }
}

/** row −= multiple·pivot, for an even count. Returns the greatest |row[j]|·weights[j]; the weights are float32s. */
export function eliminateWeighted(row: usize, pivot: usize, weights: usize, multiple: f64, count: i32): f64 {
  const factor = splat(multiple);
  let worst = splat(0);
  for (; count > 0; count -= 2, row += 16, pivot += 16, weights += 8) {
    const left = sub(v128.load(row), mul(factor, v128.load(pivot)));
    v128.store(row, left);
    worst = f64x2.pmax(worst, mul(f64x2.abs(left), f64x2.promote_low_f32x4(v128.load64_zero(weights))));
  }
  return max(f64x2.extract_lane(worst, 0), f64x2.extract_lane(worst, 1));
}

/** y += (re + j·im)·x */
export function addComplexMultiple(y: usize, x: usize, plane: usize, count: i32, re: f64, im: f64): void {
  const fr = splat(re);
  const fi = splat(im);
  for (; count > 1; count -= 2, x += 16, y += 16) {
    const xr = v128.load(x);
    const xi = v128.load(x + plane);
    v128.store(y, add(v128.load(y), sub(mul(fr, xr), mul(fi, xi))));
    v128.store(y + plane, add(v128.load(y + plane), mad(fr, xi, mul(fi, xr))));
  }
  if (count == 1) {
    const xr = load<f64>(x);
    const xi = load<f64>(x + plane);
    store<f64>(y, load<f64>(y) + re * xr - im * xi);
    store<f64>(y + plane, load<f64>(y + plane) + re * xi + im * xr);
  }
}

function divideByRoot(row: usize, plane: usize, n: i32, re: f64, im: f64): void {
  const modulus = sqrt(re * re + im * im);
  const major = sqrt((modulus + abs(re)) / 2);
  const minor = im / (2 * major);
  const fr = (re >= 0 ? major : minor) / modulus;
  const fi = -(re >= 0 ? minor : major) / modulus;
  for (const end = row + (n << 3); row < end; row += 8) {
    const xr = load<f64>(row);
    const xi = load<f64>(row + plane);
    store<f64>(row, fr * xr - fi * xi);
    store<f64>(row + plane, fr * xi + fi * xr);
  }
}

/**
 * Replaces the lower triangle of a complex symmetric A = L·Lᵀ by L⁻¹, and the rest by zeros.
 * Row operations on [A | I] give [Lᵀ | L⁻¹]; the two triangles share the tile.
 */
export function invertCholeskyFactor(tile: usize, n: i32): void {
  const stride = (<usize>n) << 3;
  const plane = stride * n;
  for (let part = tile; part <= tile + plane; part += plane) {
    for (let i = 1; i < n; i++) {
      for (let j = 0; j < i; j++) store<f64>(part + j * stride + (i << 3), load<f64>(part + i * stride + (j << 3)));
      memory.fill(part + i * stride, 0, i << 3);
    }
  }
  for (let k = 0; k < n; k++) {
    const row = tile + k * stride;
    const pivot = row + (k << 3);
    const re = load<f64>(pivot);
    const im = load<f64>(pivot + plane);
    store<f64>(pivot, 1);
    store<f64>(pivot + plane, 0);
    divideByRoot(row, plane, n, re, im);
    for (let i = k + 1; i < n; i++) {
      const entry = row + (i << 3);
      const fr = -load<f64>(entry);
      const fi = -load<f64>(entry + plane);
      addComplexMultiple(tile + i * stride, row, plane, k + 1, fr, fi);
      addComplexMultiple(tile + i * stride + (i << 3), entry, plane, n - i, fr, fi);
    }
    memory.fill(pivot + 8, 0, (n - k - 1) << 3);
    memory.fill(pivot + 8 + plane, 0, (n - k - 1) << 3);
  }
}

/** out[j][p] = a[p]·b[j][p], for an even count of p. The n rows of b are `stride` float64s apart. */
export function multiplyRows(out: usize, a: usize, b: usize, n: i32, stride: usize, count: i32): void {
  const bytes = (<usize>count) << 3;
  for (; n > 0; n--, b += stride << 3, out += bytes) {
    for (let at: usize = 0; at < bytes; at += 16) v128.store(out + at, mul(v128.load(a + at), v128.load(b + at)));
  }
}

/** The lower triangle of A + Aᵀ, row by row, for each of `count` matrices of n × n. */
export function packSymmetricParts(out: usize, a: usize, count: i32, n: i32): void {
  for (; count > 0; count--, a += (n * n) << 3) {
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++, out += 8)
        store<f64>(out, load<f64>(a + ((i * n + j) << 3)) + load<f64>(a + ((j * n + i) << 3)));
    }
  }
}

/** The symmetric matrix of n × n whose lower triangle is `packed`, row by row. */
export function unpackSymmetric(out: usize, packed: usize, n: i32): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++, packed += 8) {
      const value = load<f64>(packed);
      store<f64>(out + ((i * n + j) << 3), value);
      store<f64>(out + ((j * n + i) << 3), value);
    }
  }
}
