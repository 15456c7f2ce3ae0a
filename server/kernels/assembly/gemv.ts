// y += scale·A·x, for A of m × k. Each entry of A is used once, so packing it would cost more than the product.
// Strides are in bytes.
import { add, mad, splat, sumLanes } from './simd';

/** For contiguous rows of A, and a contiguous x. */
export function addRowProducts(
  m: i32,
  k: i32,
  scale: f64,
  a: usize,
  aRow: usize,
  x: usize,
  y: usize,
  yRow: usize,
): void {
  const length = (<usize>k) << 3;
  for (; m > 0; m--, a += aRow, y += yRow) {
    let low = splat(0);
    let high = low;
    let at: usize = 0;
    for (; at + 32 <= length; at += 32) {
      low = mad(v128.load(a + at), v128.load(x + at), low);
      high = mad(v128.load(a + at, 16), v128.load(x + at, 16), high);
    }
    let sum = sumLanes(add(low, high));
    for (; at < length; at += 8) sum += load<f64>(a + at) * load<f64>(x + at);
    store<f64>(y, load<f64>(y) + scale * sum);
  }
}

/** For contiguous columns of A, and a contiguous y. */
export function addColumnMultiples(
  m: i32,
  k: i32,
  scale: f64,
  a: usize,
  aColumn: usize,
  x: usize,
  xRow: usize,
  y: usize,
): void {
  const length = (<usize>m) << 3;
  for (; k > 0; k--, a += aColumn, x += xRow) {
    const factor = scale * load<f64>(x);
    const factors = splat(factor);
    let at: usize = 0;
    for (; at + 16 <= length; at += 16) v128.store(y + at, mad(v128.load(a + at), factors, v128.load(y + at)));
    if (at < length) store<f64>(y + at, load<f64>(y + at) + factor * load<f64>(a + at));
  }
}
