// Chebyshev series of complex 3-vectors, summed at two points at a time. A vector is three registers of (re, im).
// Terms and results both lie `stride` bytes apart.
import { mad, mul, splat, sub } from './simd';

/** The two sums, one after the other. */
const PAIR = memory.data(96, 16);

function sumAtTwo(series: usize, end: usize, stride: usize, first: f64, second: f64): void {
  const twice = f64x2(2 * first, 2 * second);
  let previous = f64x2(first, second);
  let current = splat(1);
  let x = splat(0),
    y = x,
    z = x,
    u = x,
    v = x,
    w = x;
  for (let at = series; at < end; at += stride) {
    const low = f64x2.shuffle(current, current, 0, 0);
    const high = f64x2.shuffle(current, current, 1, 1);
    x = mad(v128.load(at), low, x);
    u = mad(v128.load(at), high, u);
    y = mad(v128.load(at, 16), low, y);
    v = mad(v128.load(at, 16), high, v);
    z = mad(v128.load(at, 32), low, z);
    w = mad(v128.load(at, 32), high, w);
    const next = sub(mul(twice, current), previous);
    previous = current;
    current = next;
  }
  v128.store(PAIR, x);
  v128.store(PAIR, y, 16);
  v128.store(PAIR, z, 32);
  v128.store(PAIR, u, 48);
  v128.store(PAIR, v, 64);
  v128.store(PAIR, w, 80);
}

/** Writes the sums at t = start, start + step, … */
export function sumChebyshevColumn(
  out: usize,
  series: usize,
  stride: usize,
  terms: i32,
  start: f64,
  step: f64,
  count: i32,
): void {
  for (let i = 0; i < count; i++, out += stride) {
    if ((i & 1) == 0) sumAtTwo(series, series + terms * stride, stride, start + step * i, start + step * (i + 1));
    const sum = PAIR + 48 * (i & 1);
    v128.store(out, v128.load(sum));
    v128.store(out, v128.load(sum, 16), 16);
    v128.store(out, v128.load(sum, 32), 32);
  }
}
