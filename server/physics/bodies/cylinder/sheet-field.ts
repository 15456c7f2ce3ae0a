// The near field of one sheet. The sheet is cut into boxes, each far enough from the target for its own few sources.
// Large boxes use G. Once a box near the target is small, ΔG is summed on that box's fixed rule, and only G0, which
// holds the singularity, goes on: to the boxes inside it, and last to a rule made for this one target.
import type { Sheet } from '../../../../shared/scene/geometry.ts';
import type { Complex } from '../../../../shared/results/results.ts';
import { type Address, kernels, withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { clamp, convergenceRate } from '../../numerics/convergence.ts';
import type { Interval } from './moments.ts';
import { type Profile, profileOf } from './profile.ts';
import { closeRule } from './resampling.ts';
import type { SheetCurrent } from './sheet-current.ts';
import { SourceBoxes } from './source-boxes.ts';

const [WHOLE, SINGULAR, REGULAR] = [0, 1, 2];
/** The half-length, in wavelengths, of a box that is small enough for ΔG's rule, and that rule's order. */
const REGULAR_HALF = 0.06;
const REGULAR_ORDER = 10;
/** Below this convergence rate, a target's own rule is cheaper than the levels of boxes that it would need. */
const CLOSE_RATE = 0.1;
/** Shorter intervals of u would lose their nodes to rounding. */
const SHORTEST = 2 ** -44;

export interface Target {
  x: number;
  y: number;
  z: number;
  /** Errors are near exp(−decay) of each box's share. */
  decay: number;
  magnetic: boolean;
  /** Where the sums of `addBoxField` are added. */
  out: Address;
}

interface Walk {
  target: Target;
  sheet: Sheet;
  profile: Profile;
  boxes: SourceBoxes;
  /** Where the kernel is singular in u, at the target's own z. */
  zeros: Complex[];
}

function sum({ x, y, z, magnetic, out }: Target, box: Address, rows: number, columns: number, kernel: number): void {
  kernels.addBoxField(out, box, rows, columns, kernel, magnetic, x, y, z);
}

function sumClose({ target, boxes }: Walk, u: Interval, inU: Complex, v: Interval, inV: Complex): void {
  withScratch(() => {
    const across = closeRule(u, inU[0], inU[1], target.decay);
    const along = closeRule(v, inV[0], inV[1], target.decay);
    sum(target, boxes.resampled(u, across, v, along), across.nodes.length, along.nodes.length, SINGULAR);
  });
}

function visit(walk: Walk, u: Interval, v: Interval, kernel: number): void {
  const { target, sheet, profile, boxes, zeros } = walk;
  const speed = profile.speed(u.from, u.to);
  const halfU = (speed * (u.to - u.from)) / 2;
  const halfV = (sheet.halfHeight * (v.to - v.from)) / 2;

  // Each axis sees the singularity from the nearest point along the other.
  const height = (target.z - sheet.centreZ) / sheet.halfHeight;
  const lift = ((height - clamp(height, v.from, v.to)) * sheet.halfHeight) / speed;
  let rateU = Infinity;
  let worst = zeros[0];
  let nearest = Infinity;
  for (const zero of zeros) {
    const rate = convergenceRate(u.from, u.to, zero[0], Math.sqrt(zero[1] * zero[1] + lift * lift));
    if (rate < rateU) {
      rateU = rate;
      worst = zero;
    }
    const foot = clamp(zero[0], u.from, u.to);
    nearest = Math.min(nearest, (profile.x(foot) - target.x) ** 2 + (profile.y(foot) - target.y) ** 2);
  }
  const sideways = Math.sqrt(nearest) / sheet.halfHeight;
  const rateV = convergenceRate(v.from, v.to, height, sideways);
  const k = kernel === WHOLE ? WAVENUMBER : 0;
  const orderU = u.orderFor(k * halfU, rateU, target.decay) || (u.to - u.from < SHORTEST ? REGULAR_ORDER : 0);
  const orderV = v.orderFor(k * halfV, rateV, target.decay) || (v.to - v.from < SHORTEST ? REGULAR_ORDER : 0);
  if (orderU && orderV) {
    sum(target, boxes.box(u, orderU, v, orderV), orderU, orderV, kernel);
    return;
  }

  if (kernel === WHOLE && Math.max(halfU, halfV) <= REGULAR_HALF) {
    sum(target, boxes.box(u, REGULAR_ORDER, v, REGULAR_ORDER), REGULAR_ORDER, REGULAR_ORDER, REGULAR);
    kernel = SINGULAR;
  }
  if (kernel === SINGULAR && u.polynomial && v.polynomial && Math.min(rateU, rateV) < CLOSE_RATE) {
    sumClose(walk, u, [worst[0], Math.hypot(worst[1], lift)], v, [height, sideways]);
  } else if (orderV || (!orderU && halfU > halfV)) {
    for (const half of u.halves) visit(walk, half, v, kernel);
  } else {
    for (const half of v.halves) visit(walk, u, half, kernel);
  }
}

/** Returns a function that adds the sheet's field at a target. */
export function sheetField(current: SheetCurrent): (target: Target) => void {
  const { sheet } = current;
  const profile = profileOf(sheet);
  let boxes: SourceBoxes | undefined;
  return (target) => {
    boxes = SourceBoxes.renewed(boxes, current);
    visit({ target, sheet, profile, boxes, zeros: profile.zeros(target.x, target.y) }, boxes.u, boxes.v, WHOLE);
  };
}
