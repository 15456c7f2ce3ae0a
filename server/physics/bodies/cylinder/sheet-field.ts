// The near field of one sheet. The sheet is cut into boxes, each far enough from the target for its own few sources.
// Large boxes use G. Once a box near the target is small, ΔG is summed on that box's fixed rule, and only G0, which
// holds the singularity, goes on: to the boxes inside it, and last to a rule made for this one target.
import type { Complex } from '../../../../shared/results/results.ts';
import type { Sheet } from '../../../../shared/scene/shapes/cylinder.ts';
import { type Frame, intoFrame } from '../../../../shared/scene/shapes/flat.ts';
import { clamp } from '../../../../shared/vectors.ts';
import { type Address, kernels, withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { convergenceRate } from '../../numerics/convergence.ts';
import { closeRule } from '../../numerics/resampling.ts';
import type { Field, Target } from '../body.ts';
import {
  cachedField,
  halfAt,
  LEAST_SLANTED_PHASE,
  REGULAR,
  SINGULAR,
  SUMS,
  turnOutOfFrame,
  WHOLE,
  WHOLE_BODY,
} from '../field-sums.ts';
import type { Interval } from './moments.ts';
import { type Profile, profileOf } from './profile.ts';
import type { SheetCurrent } from './sheet-current.ts';
import { SourceBoxes } from './source-boxes.ts';

/** The half-length, in wavelengths, of a box that is small enough for ΔG's rule, and that rule's order. */
const REGULAR_HALF = 0.06;
const REGULAR_ORDER = 10;
/** Below this convergence rate, a target's own rule is cheaper than the levels of boxes that it would need. */
const CLOSE_RATE = 0.1;
/** Shorter intervals of u would lose their nodes to rounding. */
const SHORTEST = 2 ** -44;

const CACHED_PER_COEFFICIENT = 300;

interface Walk {
  target: Target;
  sheet: Sheet;
  profile: Profile;
  boxes: SourceBoxes;
  /** Where the kernel is singular in u, at the target's own z. */
  zeros: Complex[];
}

function sum({ x, y, z, magnetic }: Target, box: Address, rows: number, columns: number, kernel: number): void {
  kernels.addBoxField(SUMS, box, rows, columns, kernel, magnetic, x, y, z);
}

function sumClose({ target, boxes }: Walk, u: Interval, inU: Complex, v: Interval, inV: Complex): void {
  withScratch(() => {
    const across = closeRule(u, inU[0], inU[1], target.decay);
    const along = closeRule(v, inV[0], inV[1], target.decay);
    sum(target, boxes.resampled(u, across, v, along), across.nodes.length, along.nodes.length, SINGULAR);
  });
}

/** The greatest |dR/ds| along the profile, for a target that is at least `nearest` from the box in the xy plane. */
function profileSlant({ target, profile }: Walk, { from, to }: Interval, half: number, nearest: number): number {
  if (half > 2 * nearest) return 1;
  let most = 0;
  for (let i = 0; i <= 4; i++) {
    const u = from + ((to - from) * i) / 4;
    const [dx, dy, slope] = [profile.x(u) - target.x, profile.y(u) - target.y, profile.slope(u, u)];
    most = Math.max(most, (dx + slope * dy) ** 2 / ((dx * dx + dy * dy) * (1 + slope * slope)));
  }
  return Math.min(1, Math.sqrt(most) + 0.05);
}

function visit(walk: Walk, u: Interval, v: Interval, kernel: number): void {
  const { target, sheet, profile, boxes, zeros } = walk;
  const speed = profile.speed(u.from, u.to);
  const halfU = (speed * (u.to - u.from)) / 2;
  const halfV = (sheet.halfHeight * (v.to - v.from)) / 2;

  // Each axis sees the singularity from the nearest point along the other.
  const height = target.z / sheet.halfHeight;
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
  const rise = Math.max(height - v.from, v.to - height);
  const slantU = k * halfU > LEAST_SLANTED_PHASE ? profileSlant(walk, u, halfU, Math.sqrt(nearest)) : 1;
  const slantV =
    k * halfV > LEAST_SLANTED_PHASE ? Math.min(1, (1.05 * rise) / Math.sqrt(rise * rise + sideways * sideways)) : 1;
  const orderU = u.orderFor(k * halfU, rateU, target.decay, slantU) || (u.to - u.from < SHORTEST ? REGULAR_ORDER : 0);
  const orderV = v.orderFor(k * halfV, rateV, target.decay, slantV) || (v.to - v.from < SHORTEST ? REGULAR_ORDER : 0);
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

/** The sheet stands in `frame`. */
export function sheetField(current: SheetCurrent, frame: Frame): Field {
  const { sheet } = current;
  const profile = profileOf(sheet);
  const local = cachedField(() => {
    const boxes = new SourceBoxes(current);
    return {
      wantedBytes: CACHED_PER_COEFFICIENT * current.charge.data.byteLength,
      get overgrown() {
        return boxes.u.overgrown || boxes.v.overgrown;
      },
      addSums(target) {
        const extent = target.extent ?? WHOLE_BODY;
        visit(
          { target, sheet, profile, boxes, zeros: profile.zeros(target.x, target.y) },
          halfAt(boxes.u, extent[0]),
          halfAt(boxes.v, extent[1]),
          WHOLE,
        );
      },
    };
  });
  const isTurned = frame.axes.some((axis, i) => axis[i] !== 1);
  const [x0, y0, z0] = frame.origin;
  return ({ x, y, z, decay, magnetic, extent }, out) => {
    if (!isTurned) {
      local({ x: x - x0, y: y - y0, z: z - z0, decay, magnetic, extent }, out);
      return;
    }
    const point = intoFrame(frame, [x - x0, y - y0, z - z0]);
    local({ x: point[0], y: point[1], z: point[2], decay, magnetic, extent }, out);
    turnOutOfFrame(frame, out);
  };
}
