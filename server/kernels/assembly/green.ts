// The Green's function without its 1/4π, for lengths in wavelengths: G = exp(−jkR)/R = G0 + ΔG,
// G0 = 1/R − jk − k²R/2. Its gradient is D·(r − r'), with D = G'(R)/R.
// Each loop turns a list of records [R, …] into [Re G, Im G, Re D, Im D], two distances a record.
// Distances, kernels and sums are separate passes: one long dependency chain would stall the processor.
import { add, mad, mul, splat, sub } from './simd';

export const RECORD: usize = 64;
const CAPACITY: i32 = 128 * 128;
export const RECORDS = memory.data((CAPACITY / 2) * 64, 64);

const K: f64 = 2 * Math.PI;
/** Adding this rounds to an integer, which lands in the low bits. */
const ROUNDER: f64 = 6755399441055744;

function put(at: usize, gr: v128, gi: v128, dr: v128, di: v128): void {
  v128.store(at, gr);
  v128.store(at, gi, 16);
  v128.store(at, dr, 32);
  v128.store(at, di, 48);
}

/** Taylor coefficients are read from memory: a vector constant in the code costs several instructions each time. */
const INVERSE_FACTORIALS = memory.data(20 * 16, 16);
const DERIVATIVE_TERMS = memory.data(20 * 16, 16);
let term: f64 = 1;
for (let n = 0; n < 20; n++, term /= n) {
  v128.store(INVERSE_FACTORIALS + (n << 4), splat(term));
  v128.store(DERIVATIVE_TERMS + (n << 4), splat(term * (n - 1)));
}

/** c₀ + c₂y + … + c₁₄y⁷, for the table that starts at `c`. */
function series(c: usize, y: v128, y2: v128): v128 {
  const low = mad(mad(v128.load(c, 96), y, v128.load(c, 64)), y2, mad(v128.load(c, 32), y, v128.load(c)));
  const high = mad(mad(v128.load(c, 224), y, v128.load(c, 192)), y2, mad(v128.load(c, 160), y, v128.load(c, 128)));
  return mad(high, mul(y2, y2), low);
}

/** G. Whole half-waves come off R first, and leave only a sign. */
function wholeKernel(end: usize): void {
  const rounder = splat(ROUNDER);
  const pi = splat(Math.PI);
  const k = splat(K);
  const one = splat(1);
  for (let at = RECORDS; at < end; at += RECORD) {
    const r = v128.load(at);
    const halfWaves = add(r, r);
    const rounded = add(halfWaves, rounder);
    const x = mul(sub(sub(rounded, rounder), halfWaves), pi);
    const y = f64x2.neg(mul(x, x));
    const y2 = mul(y, y);
    const inverse = f64x2.div(one, r);
    const amplitude = v128.xor(inverse, i64x2.shl(rounded, 63));
    const gr = mul(series(INVERSE_FACTORIALS, y, y2), amplitude);
    const gi = mul(series(INVERSE_FACTORIALS + 16, y, y2), mul(x, amplitude));
    // D = −(1/R + jk)·G/R
    const minusInverse = f64x2.neg(inverse);
    put(at, gr, gi, mul(mad(gr, minusInverse, mul(k, gi)), inverse), mul(mad(gi, inverse, mul(k, gr)), minusInverse));
  }
}

/** G0, which needs no sine or cosine. */
function singularKernel(end: usize): void {
  const factor = splat((-K * K) / 2);
  const imaginary = splat(-K);
  const one = splat(1);
  const zero = splat(0);
  for (let at = RECORDS; at < end; at += RECORD) {
    const r = v128.load(at);
    const inverse = f64x2.div(one, r);
    put(at, mad(factor, r, inverse), imaginary, mul(sub(factor, mul(inverse, inverse)), inverse), zero);
  }
}

/** ΔG = Σ (−jkR)ⁿ/(n!·R) from n = 3, good to 1e-9 for kR up to 2.5. */
function regularKernel(end: usize): void {
  const k = splat(K);
  const k3 = splat(K * K * K);
  for (let at = RECORDS; at < end; at += RECORD) {
    const x = mul(v128.load(at), k);
    const x2 = mul(x, x);
    const y = f64x2.neg(x2);
    const y2 = mul(y, y);
    put(
      at,
      mul(series(INVERSE_FACTORIALS + 64, y, y2), mul(mul(x2, x), k)),
      mul(series(INVERSE_FACTORIALS + 48, y, y2), mul(x2, k)),
      mul(series(DERIVATIVE_TERMS + 64, y, y2), mul(x, k3)),
      mul(series(DERIVATIVE_TERMS + 48, y, y2), k3),
    );
  }
}

/** `kernel` is 0 for G, 1 for G0 and 2 for ΔG. */
export function applyKernel(kernel: i32, end: usize): void {
  if (kernel == 0) wholeKernel(end);
  else if (kernel == 1) singularKernel(end);
  else regularKernel(end);
}

/** exp(−jkR) in place of G, for R of either sign. */
export function phaseKernel(end: usize): void {
  const rounder = splat(ROUNDER);
  for (let at = RECORDS; at < end; at += RECORD) {
    const halfWaves = add(v128.load(at), v128.load(at));
    const rounded = add(halfWaves, rounder);
    const x = mul(sub(sub(rounded, rounder), halfWaves), splat(Math.PI));
    const y = f64x2.neg(mul(x, x));
    const y2 = mul(y, y);
    const sign = i64x2.shl(rounded, 63);
    v128.store(at, v128.xor(series(INVERSE_FACTORIALS, y, y2), sign));
    v128.store(at, v128.xor(mul(series(INVERSE_FACTORIALS + 16, y, y2), x), sign), 16);
  }
}

/** re + j·im += weight·G(√(ρ² + offset²)), for an even count of offsets. */
export function addGreenAlongLine(re: usize, im: usize, offsets: usize, count: i32, rho: f64, weight: f64): void {
  const rho2 = splat(rho * rho);
  const factor = splat(weight);
  for (; count > 0; count -= CAPACITY) {
    const end = RECORDS + (min(count, CAPACITY) >> 1) * RECORD;
    for (let at = RECORDS; at < end; at += RECORD, offsets += 16) {
      const offset = v128.load(offsets);
      v128.store(at, f64x2.sqrt(mad(offset, offset, rho2)));
    }
    wholeKernel(end);
    for (let at = RECORDS; at < end; at += RECORD, re += 16, im += 16) {
      v128.store(re, mad(v128.load(at), factor, v128.load(re)));
      v128.store(im, mad(v128.load(at, 16), factor, v128.load(im)));
    }
  }
}
