// A cylinder's field on one plane of constant z. The sums along z come from line-sums.ts, which leaves a sum across the
// profile: it is cut into intervals, each far enough from the target for its own few lines.
import type { Complex } from '../../../../shared/results/results.ts';
import { sheetSlope, sheetY } from '../../../../shared/scene/shapes/cylinder.ts';
import type { Vector } from '../../../../shared/vectors.ts';
import { type Address, type Arena, cacheArena, heap, kernels, scratch, withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { convergenceRate } from '../../numerics/convergence.ts';
import { closeRule, POLYNOMIAL_ORDER } from '../../numerics/resampling.ts';
import type { Field, Slice, Target } from '../body.ts';
import { cachedField, type CachedSources, SUMS } from '../field-sums.ts';
import { FARTHEST, LINE_SUMS, LineSums, NEAREST } from './line-sums.ts';
import { type Interval, type Moments, rootInterval } from './moments.ts';
import { type Profile, profileOf } from './profile.ts';
import type { SheetCurrent } from './sheet-current.ts';
import { writePoints } from './source-boxes.ts';

const CACHED_PER_COEFFICIENT = 100;
/** Targets keep this factor clear of the ends of the panels. */
const MARGIN = 10;

/** The lines of one interval at one order, in the layout of kernels/assembly/slice-field.ts. */
interface Bundle {
  moments: Moments;
  points: Address;
  panels: Address;
}

function pointsAt(arena: Arena, profile: Profile, nodes: Float64Array): Address {
  const points = arena.reserve(4 * nodes.length);
  writePoints(points, profile, nodes);
  return points;
}

class SliceSources implements CachedSources {
  readonly wantedBytes: number;
  readonly #sums: LineSums;
  readonly #profile: Profile;
  readonly #root: Interval;
  /** How far the plane lies beyond the sheet's end. */
  readonly #beyond: number;
  readonly #slice: Address;
  readonly #bundles = new Map<number, Bundle>();

  constructor(current: SheetCurrent, z: number, sums: LineSums) {
    this.wantedBytes = CACHED_PER_COEFFICIENT * current.charge.data.byteLength;
    this.#sums = sums;
    this.#profile = profileOf(current.sheet);
    this.#root = rootInterval(current.u);
    this.#beyond = Math.max(0, Math.abs(z) - current.sheet.halfHeight);
    this.#slice = cacheArena.copy([sums.breaks.length - 1, sums.terms, sums.lift, ...sums.breaks]);
  }

  get overgrown(): boolean {
    return this.#root.overgrown;
  }

  addSums(target: Target): void {
    this.#visit(target, this.#profile.zeros(target.x, target.y), this.#root);
  }

  #visit(target: Target, zeros: Complex[], u: Interval): void {
    const speed = this.#profile.speed(u.from, u.to);
    let rate = Infinity;
    let centre = 0;
    let height = 0;
    for (let i = 0; i < zeros.length; i++) {
      const off = Math.sqrt(zeros[i][1] ** 2 + (this.#beyond / speed) ** 2);
      const own = convergenceRate(u.from, u.to, zeros[i][0], off);
      if (own >= rate) continue;
      rate = own;
      centre = zeros[i][0];
      height = off;
    }
    const order = u.orderFor((WAVENUMBER * speed * (u.to - u.from)) / 2, rate, target.decay);
    if (order > 0) {
      // Lines cost little to sum and much to make, so short intervals all have one order.
      const bundle = this.#bundle(u, Math.max(order, POLYNOMIAL_ORDER));
      this.#add(target, bundle, bundle.points, bundle.moments.nodes.length, 0);
    } else if (u.polynomial) {
      this.#addClose(target, u, centre, height);
    } else {
      this.#visit(target, zeros, u.halves[0]);
      this.#visit(target, zeros, u.halves[1]);
    }
  }

  #addClose(target: Target, u: Interval, centre: number, height: number): void {
    const bundle = this.#bundle(u, POLYNOMIAL_ORDER);
    withScratch(() => {
      const { nodes, transfer } = closeRule(u, centre, height, target.decay + 3);
      this.#add(target, bundle, pointsAt(scratch, this.#profile, nodes), nodes.length, transfer);
    });
  }

  #add({ x, y, magnetic }: Target, bundle: Bundle, points: Address, count: number, mixes: Address): void {
    const lines = bundle.moments.nodes.length;
    for (;;) {
      const missing = kernels.addSliceField(
        SUMS,
        this.#slice,
        bundle.panels,
        points,
        count,
        mixes,
        lines,
        magnetic,
        x,
        y,
      );
      if (missing < 0) return;
      heap[bundle.panels / 8 + missing] = this.#seriesOf(bundle.moments, missing);
    }
  }

  #bundle(u: Interval, order: number): Bundle {
    const key = 256 * u.id + order;
    let bundle = this.#bundles.get(key);
    if (!bundle) {
      const moments = u.moments(order);
      const points = pointsAt(cacheArena, this.#profile, moments.nodes);
      this.#bundles.set(key, (bundle = { moments, points, panels: cacheArena.zeros(this.#sums.breaks.length) }));
    }
    return bundle;
  }

  #seriesOf(moments: Moments, panel: number): Address {
    const { rows, columns, data } = this.#sums.panel(panel);
    const lines = moments.nodes.length;
    const length = 2 * this.#sums.terms;
    const series = cacheArena.zeros(lines * columns);
    withScratch(() => {
      const table = scratch.copy(data);
      const weights = { current: scratch.copy(moments.current.data), charge: scratch.copy(moments.charge.data) };
      for (let s = 0, at = 0; s < this.#sums.count; s++, at += 8 * length)
        kernels.multiplyAdd(
          lines,
          length,
          rows,
          1,
          weights[LINE_SUMS[s].across],
          rows,
          1,
          table + at,
          columns,
          1,
          series + at,
          columns,
        );
    });
    return series;
  }
}

/** The sheet's axes are the scene's. Targets out of the panels' span go to `whole`. */
export function sliceField(current: SheetCurrent, origin: Vector, slice: Slice, whole: Field): Field {
  const z = slice.z - origin[2];
  const { sheet } = current;
  const sums = new LineSums(current, z, slice.decay, slice.magnetic);
  const local = cachedField(() => new SliceSources(current, z, sums));
  return (target, out) => {
    const x = target.x - origin[0];
    const y = target.y - origin[1];
    // The height above the whole parabola, over its slope there, is the distance from it if that is small.
    const clear = Math.abs(y - sheetY(sheet, x)) > MARGIN * NEAREST * (1 + Math.abs(sheetSlope(sheet, x)));
    if (!clear || MARGIN * (Math.abs(x) + Math.abs(y)) > FARTHEST) whole(target, out);
    else local({ x, y, z, decay: slice.decay, magnetic: slice.magnetic, extent: undefined }, out);
  };
}
