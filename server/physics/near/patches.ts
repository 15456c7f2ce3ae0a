// Divides a block of pixels into patches on which the field is smooth enough to interpolate. No patch crosses metal.
// Where the plane cuts a curved mirror, patches follow it: their t is measured from that curve.
import { clamp, type Range } from '../../../shared/vectors.ts';
import type { Curve, Features, Singular } from '../bodies/features.ts';
import { WAVENUMBER } from '../constants.ts';
import { convergenceRate, termsForSingularity, termsForWave } from '../numerics/convergence.ts';

/** Pixel centres, in wavelengths. Rows are `step` apart. */
export interface Pixels {
  columns: Float64Array;
  rows: Float64Array;
  step: number;
}

/** The pixels in these columns and rows whose t is within `bounds`. Each range excludes its end. */
export interface Region {
  columns: Range;
  rows: Range;
  bounds: Range;
  curve: Curve | null;
}

/** A region with the box that just holds its pixel centres. */
export interface Patch extends Region {
  s: Range;
  t: Range;
  pixels: number;
}

export type Direction = 's' | 't';

const MOST_TERMS = 64;
/** Near a singularity, halves are cheaper than more terms than this. */
const MOST_SINGULAR_TERMS = 20;

/** A steeper curve is not followed: patches are halved down to the pixels beside it. */
const STEEPEST = 12;

const gap = (a: Range, b: Range): number => Math.max(0, a[0] - b[1], b[0] - a[1]);
const half = (range: Range): number => (range[1] - range[0]) / 2;

/** Arc length per unit of s; NaN where the curve has ended. */
const stretchOf = (curve: Curve | null, [from, to]: Range): number =>
  curve ? Math.hypot(1, Math.max(Math.abs(curve.slope(from)), Math.abs(curve.slope(to)))) : 1;

/** The box around the piece of a curve nearest to some columns. */
function pieceOf(curve: Curve, columns: Range): Singular {
  const s = columns.map((end) => clamp(end, ...curve.span)) as Range;
  const ts = [...s, clamp(curve.vertex, ...s)].map(curve.at);
  return { s, t: [Math.min(...ts) - curve.margin, Math.max(...ts) + curve.margin], height: curve.height };
}

export class PatchGeometry {
  readonly #pixels: Pixels;
  readonly #features: Features;

  constructor(pixels: Pixels, features: Features) {
    this.#pixels = pixels;
    this.#features = features;
  }

  /** The plane's own second coordinate is t + baseline(s). */
  baseline({ curve }: Region, s: number): number {
    return curve ? curve.at(s) : 0;
  }

  rowsOf(region: Region, column: number): Range {
    const { columns, rows, step } = this.#pixels;
    const origin = rows[0] - this.baseline(region, columns[column]);
    return [
      Math.max(region.rows[0], Math.ceil((region.bounds[0] - origin) / step)),
      Math.min(region.rows[1], Math.ceil((region.bounds[1] - origin) / step)),
    ];
  }

  enclose(region: Region): Patch | null {
    const { columns, rows } = this.#pixels;
    const t: Range = [Infinity, -Infinity];
    let [first, last, pixels] = [-1, -1, 0];
    for (let column = region.columns[0]; column < region.columns[1]; column++) {
      const [from, to] = this.rowsOf(region, column);
      if (to <= from) continue;
      if (first < 0) first = column;
      last = column;
      pixels += to - from;
      const baseline = this.baseline(region, columns[column]);
      t[0] = Math.min(t[0], rows[from] - baseline);
      t[1] = Math.max(t[1], rows[to - 1] - baseline);
    }
    return pixels === 0
      ? null
      : { ...region, columns: [first, last + 1], s: [columns[first], columns[last]], t, pixels };
  }

  /** The two parts on either side of `at`; by default, the halves. */
  split(patch: Patch, direction: Direction, at = patch[direction][0] + half(patch[direction])): Region[] {
    const { columns, bounds } = patch;
    if (direction === 't')
      return [
        { ...patch, bounds: [bounds[0], at] },
        { ...patch, bounds: [at, bounds[1]] },
      ];
    let middle = columns[0] + 1;
    while (middle < columns[1] - 1 && this.#pixels.columns[middle] < at) middle++;
    return [
      { ...patch, columns: [columns[0], middle] },
      { ...patch, columns: [middle, columns[1]] },
    ];
  }

  /** The parts on either side of metal that crosses the patch, or null if none does. */
  cut(patch: Patch): Region[] | null {
    if (patch.curve) return null;
    for (const { across, at, span } of this.#features.cuts) {
      const [from, to] = patch[across];
      if (from < at && at < to && gap(span, patch[across === 's' ? 't' : 's']) === 0)
        return this.split(patch, across, at);
    }
    const crossing = this.#features.curves.filter((curve) => {
      const piece = pieceOf(curve, patch.s);
      return gap(piece.s, patch.s) === 0 && gap(piece.t, patch.t) === 0;
    });
    if (crossing.length === 0) return null;
    const [curve] = crossing;
    const stretch = stretchOf(curve, patch.s);
    if (crossing.length > 1 || !(stretch < STEEPEST)) return this.split(patch, this.longer(patch));
    // Following a steep curve stretches a patch, so a long one is halved first.
    if (half(patch.s) * (stretch - 1) > 0.4) return this.split(patch, 's');
    const rows = this.rowsOf(patch, patch.columns[0]);
    const sides = [-Infinity, -curve.margin, curve.margin, Infinity];
    return sides.slice(1).map((end, i) => ({ columns: patch.columns, rows, bounds: [sides[i], end], curve }));
  }

  /** Chebyshev terms along each direction, or 0 if the patch should be halved there. */
  terms(patch: Patch, decay: number): Record<Direction, number> {
    const singular = this.#singularFor(patch);
    return { s: this.#termsAlong(patch, 's', singular, decay), t: this.#termsAlong(patch, 't', singular, decay) };
  }

  #termsAlong(patch: Patch, direction: Direction, singularities: Singular[], decay: number): number {
    const range = patch[direction];
    if (half(range) === 0) return 1;
    const other = direction === 's' ? 't' : 's';
    const stretch = stretchOf(patch.curve, patch.s);
    let rate = Infinity;
    for (const singular of singularities) {
      const [from, to] = singular[direction];
      if (to > from) continue;
      const off =
        Math.hypot(singular.height, gap(singular[other], patch[other]) / stretch) / (direction === 's' ? stretch : 1);
      rate = Math.min(rate, convergenceRate(...range, from, off));
    }
    const phase = WAVENUMBER * half(range) * (direction === 's' ? stretch : 1);
    const forWave = termsForWave(phase, decay) + 1;
    const terms = Math.ceil(Math.max(4, forWave, termsForSingularity(phase, rate, decay)));
    return terms > Math.min(MOST_TERMS, Math.max(MOST_SINGULAR_TERMS, 1.25 * forWave), this.count(patch, direction))
      ? 0
      : terms;
  }

  /** Pixels along a direction. */
  count(patch: Patch, direction: Direction): number {
    return direction === 's'
      ? patch.columns[1] - patch.columns[0]
      : Math.round((2 * half(patch.t)) / this.#pixels.step) + 1;
  }

  /** Whether sampling every pixel costs no more than interpolating would. */
  tooSmall(patch: Patch, terms: Record<Direction, number>): boolean {
    const along = (direction: Direction): number =>
      Math.min(terms[direction] || MOST_SINGULAR_TERMS, this.count(patch, direction));
    return patch.pixels <= 1.2 * along('s') * along('t');
  }

  longer(patch: Patch): Direction {
    return half(patch.s) * stretchOf(patch.curve, patch.s) >= half(patch.t) ? 's' : 't';
  }

  /** In the patch's own coordinates. */
  #singularFor(patch: Patch): Singular[] {
    const { singular, rims, curves } = this.#features;
    const [s, t] = [patch.s[0] + half(patch.s), patch.t[0] + half(patch.t)];
    const lookouts = [[s, t], ...patch.s.flatMap((end) => patch.t.map((other) => [end, other]))];
    const onRims = rims.flatMap((rim) => lookouts.map(([at, above]) => rim(at, above + this.baseline(patch, at))));
    const edges = curves.flatMap((curve): Singular[] => {
      if (curve.height === Infinity) return [];
      const piece = pieceOf(curve, patch.s);
      const level = patch.curve ? curve.at(piece.s[0] + half(piece.s)) : clamp(t, ...piece.t);
      return [{ ...piece, t: [level, level] }];
    });
    const all = [...singular, ...onRims, ...edges];
    if (!patch.curve) return all;
    return all.map((item): Singular => {
      const baseline = this.baseline(patch, item.s[0] + half(item.s));
      const shift = Number.isNaN(baseline) ? this.baseline(patch, s) : baseline;
      return { ...item, t: [item.t[0] - shift, item.t[1] - shift] };
    });
  }
}
