// The field of lines of current along z, on one plane across them. Each line has been summed along z beforehand: its
// sums, less a carrier wave, are Chebyshev series in the distance ρ from the line, on panels of ρ.
// A slice in memory: its count of panels, the terms of a series, the carrier's c², then the ends of the panels.
// A bundle of lines: for each panel the address of its series, or 0. The series are lines × sums × terms × (re, im).
// The sums are those of physics/bodies/cylinder/line-sums.ts: three for E, and three more for H.
import { phaseKernel, RECORD, RECORDS } from './green';
import { add, mad, mul, splat, sub } from './simd';

/** x, y, tx and ty */
const POINT: usize = 32;
const THREE = memory.data(48, 16);
const TOTALS = memory.data(96, 16);

/** Adds weight·series(x) to THREE, for three series that follow each other. */
function addThree(series: usize, length: usize, x: f64, weight: f64): void {
  const twice = splat(2 * x);
  let previous = splat(weight * x);
  let current = splat(weight);
  let a = v128.load(THREE);
  let b = v128.load(THREE, 16);
  let c = v128.load(THREE, 32);
  for (const end = series + length; series < end; series += 16) {
    a = mad(v128.load(series), current, a);
    b = mad(v128.load(series + length), current, b);
    c = mad(v128.load(series + 2 * length), current, c);
    const next = sub(mul(twice, current), previous);
    previous = current;
    current = next;
  }
  v128.store(THREE, a);
  v128.store(THREE, b, 16);
  v128.store(THREE, c, 32);
}

/** Adds value·carrier to a total. The carrier's two parts are 16 bytes apart. */
function addCarried(total: usize, value: v128, carrier: usize): void {
  const im = load<f64>(carrier, 16);
  const turned = mul(f64x2.shuffle(value, value, 1, 0), f64x2(-im, im));
  v128.store(total, add(v128.load(total), mad(value, v128.load64_splat(carrier), turned)));
}

/** Leaves exp(−jk·√(ρ² + c²)) in the records, and ρ after it. */
function findCarriers(points: usize, count: i32, x: f64, y: f64, lift: f64): void {
  const end = RECORDS + (count >> 1) * RECORD;
  for (let record = RECORDS; record < end; record += RECORD, points += 2 * POINT) {
    const dx = sub(splat(x), f64x2(load<f64>(points), load<f64>(points + POINT)));
    const dy = sub(splat(y), f64x2(load<f64>(points, 8), load<f64>(points + POINT, 8)));
    const square = mad(dx, dx, mul(dy, dy));
    v128.store(record, f64x2.sqrt(add(square, splat(lift))));
    v128.store(record, f64x2.sqrt(square), 32);
  }
  phaseKernel(end);
}

/**
 * Adds three complex sums for E to `out` and, if asked, three for H, from an even count of points. Each point is a line
 * of the bundle or, given `mixes` of points × `lines`, a mix of them all.
 * Returns −1; or adds nothing, and returns a panel whose series are missing.
 */
export function addSliceField(
  out: usize,
  slice: usize,
  bundle: usize,
  points: usize,
  count: i32,
  mixes: usize,
  lines: i32,
  magnetic: bool,
  x: f64,
  y: f64,
): i32 {
  const last = <i32>load<f64>(slice) - 1;
  const length: usize = (<usize>load<f64>(slice, 8)) << 4;
  const ends = slice + 24;
  const lineBytes = length * (magnetic ? 6 : 3);
  findCarriers(points, count, x, y, load<f64>(slice, 16));
  for (let at = TOTALS; at < TOTALS + 96; at += 16) v128.store(at, splat(0));
  for (let i = 0, panel = last >> 1; i < count; i++, points += POINT) {
    const carrier = RECORDS + (i >> 1) * RECORD + ((i & 1) << 3);
    const rho = load<f64>(carrier, 32);
    while (panel > 0 && rho < load<f64>(ends + (panel << 3))) panel--;
    while (panel < last && rho > load<f64>(ends + (panel << 3), 8)) panel++;
    const series = <usize>load<f64>(bundle + (panel << 3));
    if (series == 0) return panel;
    const from = load<f64>(ends + (panel << 3));
    const local = (2 * (rho - from)) / (load<f64>(ends + (panel << 3), 8) - from) - 1;
    const dx = splat(x - load<f64>(points));
    const dy = splat(y - load<f64>(points, 8));
    const tx = v128.load64_splat(points, 16);
    const ty = v128.load64_splat(points, 24);
    for (let first: usize = 0; first < lineBytes; first += 3 * length) {
      for (let at = THREE; at < THREE + 48; at += 16) v128.store(at, splat(0));
      if (mixes == 0) addThree(series + i * lineBytes + first, length, local, 1);
      else
        for (let j = 0; j < lines; j++)
          addThree(series + j * lineBytes + first, length, local, load<f64>(mixes + ((i * lines + j) << 3)));
      const a = v128.load(THREE);
      const b = v128.load(THREE, 16);
      const c = v128.load(THREE, 32);
      if (first == 0) {
        addCarried(TOTALS, mad(a, tx, mul(c, dx)), carrier);
        addCarried(TOTALS + 16, mad(a, ty, mul(c, dy)), carrier);
        addCarried(TOTALS + 32, b, carrier);
      } else {
        addCarried(TOTALS + 48, sub(mul(dy, c), mul(ty, b)), carrier);
        addCarried(TOTALS + 64, sub(mul(tx, b), mul(dx, c)), carrier);
        addCarried(TOTALS + 80, mul(sub(mul(dx, ty), mul(dy, tx)), a), carrier);
      }
    }
  }
  for (let at: usize = 0; at < 96; at += 16) v128.store(out + at, add(v128.load(out + at), v128.load(TOTALS + at)));
  return -1;
}
