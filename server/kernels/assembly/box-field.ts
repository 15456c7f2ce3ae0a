// The field of a box of point sources: `rows` points of the profile times an even count of `columns` along z.
// A box in memory: rows × (x, y, tx, ty); columns × z; then the current along t, the current along z and the
// charge over k², each as rows × (columns real parts, columns imaginary parts).
// A row shares x, y and t, so it is summed along z first, two columns at a time.
import { applyKernel, RECORD, RECORDS } from './green';
import { add, addPair, mad, mul, productIm, productRe, splat, sub } from './simd';

/** Σ J·G + charge·D·(r − r') */
function addElectric(out: usize, box: usize, rows: i32, half: usize, x: f64, y: f64, z: f64): void {
  const heights = box + (rows << 5);
  const block = 2 * half * rows;
  const target = splat(z);
  const zero = splat(0);
  let xr = zero,
    xi = zero,
    yr = zero,
    yi = zero,
    zr = zero,
    zi = zero;
  let record = RECORDS;
  for (let source = heights + half; box < heights; box += 32, source += half) {
    let tr = zero,
      ti = zero,
      qr = zero,
      qi = zero;
    for (let column: usize = 0; column < half; column += 16, source += 16, record += RECORD) {
      const gr = v128.load(record);
      const gi = v128.load(record, 16);
      tr = add(tr, productRe(source, half, gr, gi));
      ti = add(ti, productIm(source, half, gr, gi));
      const axialRe = productRe(source + block, half, gr, gi);
      const axialIm = productIm(source + block, half, gr, gi);
      const dr = v128.load(record, 32);
      const di = v128.load(record, 48);
      const chargeRe = productRe(source + 2 * block, half, dr, di);
      const chargeIm = productIm(source + 2 * block, half, dr, di);
      const dz = sub(target, v128.load(heights + column));
      qr = add(qr, chargeRe);
      qi = add(qi, chargeIm);
      zr = add(zr, mad(chargeRe, dz, axialRe));
      zi = add(zi, mad(chargeIm, dz, axialIm));
    }
    const dx = splat(x - load<f64>(box));
    const tx = v128.load64_splat(box, 16);
    xr = add(xr, mad(tr, tx, mul(qr, dx)));
    xi = add(xi, mad(ti, tx, mul(qi, dx)));
    const dy = splat(y - load<f64>(box, 8));
    const ty = v128.load64_splat(box, 24);
    yr = add(yr, mad(tr, ty, mul(qr, dy)));
    yi = add(yi, mad(ti, ty, mul(qi, dy)));
  }
  addPair(out, xr, xi);
  addPair(out + 16, yr, yi);
  addPair(out + 32, zr, zi);
}

/** Σ D·(r − r') × J */
function addMagnetic(out: usize, box: usize, rows: i32, half: usize, x: f64, y: f64, z: f64): void {
  const heights = box + (rows << 5);
  const block = 2 * half * rows;
  const target = splat(z);
  const zero = splat(0);
  let record = RECORDS;
  for (let source = heights + half; box < heights; box += 32, source += half) {
    let tr = zero,
      ti = zero,
      leverRe = zero,
      leverIm = zero,
      zr = zero,
      zi = zero;
    for (let column: usize = 0; column < half; column += 16, source += 16, record += RECORD) {
      const dr = v128.load(record, 32);
      const di = v128.load(record, 48);
      const re = productRe(source, half, dr, di);
      const im = productIm(source, half, dr, di);
      const dz = sub(target, v128.load(heights + column));
      tr = add(tr, re);
      ti = add(ti, im);
      leverRe = mad(re, dz, leverRe);
      leverIm = mad(im, dz, leverIm);
      zr = add(zr, productRe(source + block, half, dr, di));
      zi = add(zi, productIm(source + block, half, dr, di));
    }
    const dx = splat(x - load<f64>(box));
    const dy = splat(y - load<f64>(box, 8));
    const tx = v128.load64_splat(box, 16);
    const ty = v128.load64_splat(box, 24);
    const twist = sub(mul(dx, ty), mul(dy, tx));
    addPair(out, sub(mul(dy, zr), mul(ty, leverRe)), sub(mul(dy, zi), mul(ty, leverIm)));
    addPair(out + 16, sub(mul(tx, leverRe), mul(dx, zr)), sub(mul(tx, leverIm), mul(dx, zi)));
    addPair(out + 32, mul(twist, tr), mul(twist, ti));
  }
}

/** Adds three complex sums for E to `out` and, if asked, three for H. `kernel` is as for `applyKernel`. */
export function addBoxField(
  out: usize,
  box: usize,
  rows: i32,
  columns: i32,
  kernel: i32,
  magnetic: bool,
  x: f64,
  y: f64,
  z: f64,
): void {
  const heights = box + (rows << 5);
  const half = (<usize>columns) << 3;
  const target = splat(z);
  let end = RECORDS;
  for (let row = box; row < heights; row += 32) {
    const dx = x - load<f64>(row);
    const dy = y - load<f64>(row, 8);
    const rho2 = splat(dx * dx + dy * dy);
    for (let column: usize = 0; column < half; column += 16, end += RECORD) {
      const dz = sub(target, v128.load(heights + column));
      v128.store(end, f64x2.sqrt(mad(dz, dz, rho2)));
    }
  }
  applyKernel(kernel, end);
  addElectric(out, box, rows, half, x, y, z);
  if (magnetic) addMagnetic(out + 48, box, rows, half, x, y, z);
}
