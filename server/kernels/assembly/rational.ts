// Tables of the functions of physics/basis.ts, two points at a time. A table is functions × points.
import { add, mad, mul, splat, sub } from './simd';

/** a·b − c·d */
function cross(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}

/** a·b + c·d */
function dot(a: v128, b: v128, c: v128, d: v128): v128 {
  return mad(a, b, mul(c, d));
}

/** Writes w·sin θ from `current` and q from `charge`, a function every `pitch` bytes. `poles` holds (re, im) pairs. */
function tabulatePair(
  current: usize,
  charge: usize,
  pitch: usize,
  cos: v128,
  sin: v128,
  sines: i32,
  poles: usize,
  poleCount: i32,
): void {
  const one = splat(1);
  const two = splat(2);
  v128.store(current, splat(0));
  v128.store(charge, one);
  let at = pitch;
  // b is the Blaschke product so far, and `rate` the derivative of its phase.
  let br = one;
  let bi = splat(0);
  let rate = bi;
  for (let c = 0; c < sines; c++, at += pitch) {
    const next = cross(br, cos, bi, sin);
    bi = dot(br, sin, bi, cos);
    br = next;
    rate = add(rate, one);
    v128.store(current + at, mul(bi, sin));
    v128.store(charge + at, f64x2.neg(mul(rate, br)));
  }
  const zr = cross(cos, cos, sin, sin);
  const zi = mul(two, mul(sin, cos));
  for (; poleCount > 0; poleCount--, poles += 16) {
    // d = 1 + αζ + βζ² has the poles as its inverse roots; l = 2ζ·d'/d.
    const re = load<f64>(poles);
    const im = load<f64>(poles, 8);
    const paired = im != 0;
    const square = re * re + im * im;
    const alpha = paired ? -2 * re : -re;
    const beta = paired ? square : 0;
    const z2r = mul(splat(beta), cross(zr, zr, zi, zi));
    const z2i = mul(splat(2 * beta), mul(zr, zi));
    const sr = mad(splat(alpha), zr, z2r);
    const dr = add(one, sr);
    const di = mad(splat(alpha), zi, z2i);
    const inverse = f64x2.div(one, dot(dr, dr, di, di));
    const lr = mul(dot(add(sr, z2r), dr, add(di, z2i), di), add(inverse, inverse));
    const li = mul(cross(add(di, z2i), dr, add(sr, z2r), di), add(inverse, inverse));
    const gr = mul(dot(br, dr, bi, di), inverse);
    const gi = mul(cross(bi, dr, br, di), inverse);
    // φ = norm·(1 + sign·ζ)·b/d, with sign = ±1 for a pair of poles and 0 for a real one.
    for (let sign: f64 = paired ? 1 : 0; sign >= (paired ? -1 : 0); sign -= 2) {
      const norm = splat(sqrt((1 - square) * (paired ? (1 + sign * alpha + beta) / 2 : 1)));
      let er = mul(norm, gr);
      let ei = mul(norm, gi);
      let turns = sub(rate, lr);
      for (let p = 0; p < 2; p++, at += pitch) {
        const turned = cross(er, cos, ei, sin);
        ei = dot(er, sin, ei, cos);
        er = turned;
        turns = add(turns, one);
        const tail = mul(splat(sign), cross(er, zr, ei, zi));
        const w = mad(splat(sign), dot(er, zi, ei, zr), ei);
        v128.store(current + at, mul(w, sin));
        v128.store(charge + at, f64x2.neg(mad(two, tail, dot(add(er, tail), turns, li, w))));
      }
    }
    // b gains the factor ζⁿ·conj(d)/d, for n poles.
    br = dot(gr, dr, gi, di);
    bi = cross(gi, dr, gr, di);
    for (let n = paired ? 2 : 1; n > 0; n--) {
      const next = cross(br, zr, bi, zi);
      bi = dot(br, zi, bi, zr);
      br = next;
      rate = add(rate, two);
    }
    rate = sub(rate, add(lr, lr));
  }
}

/** For an even count of points, given as an array of cosines and one of sines. */
export function tabulateBasis(
  current: usize,
  charge: usize,
  count: i32,
  cos: usize,
  sin: usize,
  sines: i32,
  poles: usize,
  poleCount: i32,
): void {
  const pitch = (<usize>count) << 3;
  for (let at: usize = 0; at < pitch; at += 16) {
    tabulatePair(current + at, charge + at, pitch, v128.load(cos + at), v128.load(sin + at), sines, poles, poleCount);
  }
}

/** out[i][p] = weights[p]·Lᵢ(x[p]) for an even count of points, by the barycentric formula. */
export function tabulateLagrange(
  out: usize,
  count: i32,
  x: usize,
  weights: usize,
  order: i32,
  nodes: usize,
  barycentric: usize,
): void {
  const pitch = (<usize>count) << 3;
  // It keeps a point that is exactly a node from dividing by zero, and is lost in any other difference.
  const nudge = splat(1e-100);
  for (let at: usize = 0; at < pitch; at += 16) {
    const point = v128.load(x + at);
    let sum = splat(0);
    for (let i = 0; i < order; i++) {
      const term = f64x2.div(
        v128.load64_splat(barycentric + (i << 3)),
        add(sub(point, v128.load64_splat(nodes + (i << 3))), nudge),
      );
      v128.store(out + i * pitch + at, term);
      sum = add(sum, term);
    }
    const scale = f64x2.div(v128.load(weights + at), sum);
    for (let i = 0; i < order; i++) v128.store(out + i * pitch + at, mul(v128.load(out + i * pitch + at), scale));
  }
}
