// Short names for two-lane float64 arithmetic. The optimizer inlines them.

export function splat(value: f64): v128 {
  return f64x2.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a·b + c */
export function mad(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

export function sumLanes(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

/** Adds both lanes to the complex number at `out`. */
export function addPair(out: usize, re: v128, im: v128): void {
  store<f64>(out, load<f64>(out) + sumLanes(re));
  store<f64>(out, load<f64>(out, 8) + sumLanes(im), 8);
}

/** The real and imaginary parts of (the source at `source`, its imaginary part `half` bytes on)·(kr + j·ki). */
export function productRe(source: usize, half: usize, kr: v128, ki: v128): v128 {
  return sub(mul(v128.load(source), kr), mul(v128.load(source + half), ki));
}

export function productIm(source: usize, half: usize, kr: v128, ki: v128): v128 {
  return mad(v128.load(source), ki, mul(v128.load(source + half), kr));
}
