// Chebyshev series of complex 3-vectors, summed at two points at a time. A vector is three registers of (re, im).
// Terms and results both lie `stride` bytes apart.
import { phaseKernel, RECORD, RECORDS } from './green';
import { add, mad, mul, splat, sub } from './simd';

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

/**
 * Adds the sums at the points of `ts`, each times exp(−jkR), with R² = aside + (t − centre)². The series' own variable
 * is (t − middle)/half, and it has a vector for every 48 bytes of `stride`. `ts` must have a spare value at its end.
 */
export function addCarriedColumn(
  out: usize,
  series: usize,
  stride: usize,
  terms: i32,
  ts: usize,
  count: i32,
  middle: f64,
  half: f64,
  centre: f64,
  aside: f64,
): void {
  const end = RECORDS + ((count + 1) >> 1) * RECORD;
  for (let record = RECORDS, at = ts; record < end; record += RECORD, at += 16) {
    const along = sub(v128.load(at), splat(centre));
    v128.store(record, f64x2.sqrt(mad(along, along, splat(aside))));
  }
  phaseKernel(end);
  for (let vector: usize = 0; vector < stride; vector += 48) {
    for (let i = 0, to = out + vector; i < count; i++, to += stride) {
      if ((i & 1) == 0) {
        const first = (load<f64>(ts + (i << 3)) - middle) / half;
        const second = (load<f64>(ts + (i << 3), 8) - middle) / half;
        sumAtTwo(series + vector, series + vector + terms * stride, stride, first, second);
      }
      const carrier = RECORDS + (i >> 1) * RECORD + ((i & 1) << 3);
      const re = v128.load64_splat(carrier);
      const im = mul(v128.load64_splat(carrier, 16), f64x2(-1, 1));
      for (let part: usize = 0; part < 48; part += 16) {
        const sum = v128.load(PAIR + 48 * (i & 1) + part);
        v128.store(to + part, add(v128.load(to + part), mad(sum, re, mul(f64x2.shuffle(sum, sum, 1, 0), im))));
      }
    }
  }
}
