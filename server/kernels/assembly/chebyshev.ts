import { mad, splat } from './simd';

/**
 * Sums a Chebyshev series of complex 3-vectors at t = start, start + step, … A vector is three registers of (re, im).
 * Terms and results both lie `stride` bytes apart.
 */
export function sumChebyshevColumn(
  out: usize,
  series: usize,
  stride: usize,
  terms: i32,
  start: f64,
  step: f64,
  count: i32,
): void {
  const end = series + terms * stride;
  for (let i = 0; i < count; i++, out += stride) {
    const t = start + step * i;
    const twice = splat(2 * t);
    let previous = splat(t);
    let current = splat(1);
    let x = splat(0),
      y = x,
      z = x;
    for (let at = series; at < end; at += stride) {
      x = mad(v128.load(at), current, x);
      y = mad(v128.load(at, 16), current, y);
      z = mad(v128.load(at, 32), current, z);
      const next = f64x2.sub(f64x2.mul(twice, current), previous);
      previous = current;
      current = next;
    }
    v128.store(out, x);
    v128.store(out, y, 16);
    v128.store(out, z, 32);
  }
}
