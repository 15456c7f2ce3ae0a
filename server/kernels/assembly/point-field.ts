// Sums over an even `count` of point sources that share no coordinate.
// Sources in memory: eleven planes of `count` numbers: x, y, z; Re and Im of Jx, Jy, Jz; Re and Im of the charge over k².
import { applyKernel, phaseKernel, RECORD, RECORDS } from './green';
import { add, addPair, mad, mul, productIm, productRe, splat, sub } from './simd';

/** Bytes of one plane that are summed at a time, so that their records stay in the first-level cache. */
const CHUNK: usize = 1024;

/** Adds Σ J·G + charge·D·(r − r') for one component. `current` and `coordinate` point to its planes. */
function addElectric(out: usize, current: usize, coordinate: usize, plane: usize, end: usize, at: f64): void {
  const target = splat(at);
  let re = splat(0);
  let im = re;
  for (let record = RECORDS, i: usize = 0; record < end; record += RECORD, i += 16) {
    const gr = v128.load(record);
    const gi = v128.load(record, 16);
    const lever = sub(target, v128.load(coordinate + i));
    re = add(re, mad(v128.load(record, 32), lever, productRe(current + i, plane, gr, gi)));
    im = add(im, mad(v128.load(record, 48), lever, productIm(current + i, plane, gr, gi)));
  }
  addPair(out, re, im);
}

/** Adds Σ D·(lever_a·J_b − lever_b·J_a), the component of D·(r − r') × J after a and b. */
function addMagnetic(
  out: usize,
  sources: usize,
  plane: usize,
  end: usize,
  a: usize,
  b: usize,
  atA: f64,
  atB: f64,
): void {
  const targetA = splat(atA);
  const targetB = splat(atB);
  const currentA = (3 + 2 * a) * plane;
  const currentB = (3 + 2 * b) * plane;
  let re = splat(0);
  let im = re;
  for (let record = RECORDS, at = sources; record < end; record += RECORD, at += 16) {
    const leverA = sub(targetA, v128.load(at + a * plane));
    const leverB = sub(targetB, v128.load(at + b * plane));
    const twistRe = sub(mul(leverA, v128.load(at + currentB)), mul(leverB, v128.load(at + currentA)));
    const twistIm = sub(mul(leverA, v128.load(at + currentB + plane)), mul(leverB, v128.load(at + currentA + plane)));
    const dr = v128.load(record, 32);
    const di = v128.load(record, 48);
    re = add(re, sub(mul(twistRe, dr), mul(twistIm, di)));
    im = add(im, mad(twistRe, di, mul(twistIm, dr)));
  }
  addPair(out, re, im);
}

/** Adds three complex sums for E to `out` and, if asked, three for H. `kernel` is as for `applyKernel`. */
export function addPointField(
  out: usize,
  sources: usize,
  count: i32,
  kernel: i32,
  magnetic: bool,
  x: f64,
  y: f64,
  z: f64,
): void {
  const plane = (<usize>count) << 3;
  for (let done: usize = 0; done < plane; done += CHUNK) {
    const first = sources + done;
    const end = RECORDS + 4 * min(CHUNK, plane - done);
    for (let record = RECORDS, at = first; record < end; record += RECORD, at += 16) {
      const dx = sub(splat(x), v128.load(at));
      const dy = sub(splat(y), v128.load(at + plane));
      const dz = sub(splat(z), v128.load(at + 2 * plane));
      v128.store(record, f64x2.sqrt(mad(dx, dx, mad(dy, dy, mul(dz, dz)))));
    }
    applyKernel(kernel, end);
    if (magnetic) {
      addMagnetic(out + 48, first, plane, end, 1, 2, y, z);
      addMagnetic(out + 64, first, plane, end, 2, 0, z, x);
      addMagnetic(out + 80, first, plane, end, 0, 1, x, y);
    }
    // D gives way to charge·D, which all three components need.
    for (let record = RECORDS, at = first + 9 * plane; record < end; record += RECORD, at += 16) {
      const dr = v128.load(record, 32);
      const di = v128.load(record, 48);
      v128.store(record, productRe(at, plane, dr, di), 32);
      v128.store(record, productIm(at, plane, dr, di), 48);
    }
    addElectric(out, first + 3 * plane, first, plane, end, x);
    addElectric(out + 16, first + 5 * plane, first + plane, plane, end, y);
    addElectric(out + 32, first + 7 * plane, first + 2 * plane, plane, end, z);
  }
}

/** Adds the three complex sums Σ J·exp(+jk·(x, y, z)·r') to `out`. The charge's planes are not read. */
export function addPhasedCurrents(out: usize, sources: usize, count: i32, x: f64, y: f64, z: f64): void {
  const plane = (<usize>count) << 3;
  for (let done: usize = 0; done < plane; done += CHUNK) {
    const first = sources + done;
    const end = RECORDS + 4 * min(CHUNK, plane - done);
    for (let record = RECORDS, at = first; record < end; record += RECORD, at += 16) {
      const across = mad(splat(-x), v128.load(at), mul(splat(-z), v128.load(at + 2 * plane)));
      v128.store(record, mad(splat(-y), v128.load(at + plane), across));
    }
    phaseKernel(end);
    for (let c: usize = 0; c < 3; c++) {
      let re = splat(0);
      let im = re;
      for (let record = RECORDS, at = first + (3 + 2 * c) * plane; record < end; record += RECORD, at += 16) {
        re = add(re, productRe(at, plane, v128.load(record), v128.load(record, 16)));
        im = add(im, productIm(at, plane, v128.load(record), v128.load(record, 16)));
      }
      addPair(out + 16 * c, re, im);
    }
  }
}
