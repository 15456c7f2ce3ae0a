// Divides a block of pixels into patches on which the field is smooth enough to interpolate. No patch crosses metal.
// Where the plane cuts a curved mirror, patches follow it: their t is measured from the profile.
import { sheetSlope, sheetY } from '../../../shared/scene/geometry.ts';
import { WAVENUMBER } from '../constants.ts';
import { clamp, convergenceRate, termsForSingularity, termsForWave } from '../numerics/convergence.ts';
import type { Features, Range, Singular } from './plane-features.ts';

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
  curved: boolean;
}

/** A region with the box that just holds its pixel centres. */
export interface Patch extends Region {
  s: Range;
  t: Range;
  pixels: number;
}

export type Direction = 's' | 't';

const MOST_TERMS = 48;
/** Near a singularity, halves are cheaper than more terms than this. */
const MOST_SINGULAR_TERMS = 20;

const gap = (a: Range, b: Range): number => Math.max(0, a[0] - b[1], b[0] - a[1]);
const half = (range: Range): number => (range[1] - range[0]) / 2;

export class PatchGeometry {
  readonly #pixels: Pixels;
  readonly #features: Features;

  constructor(pixels: Pixels, features: Features) {
    this.#pixels = pixels;
    this.#features = features;
  }

  /** The plane's own second coordinate is t + baseline(s). */
  baseline({ curved }: Region, s: number): number {
    return curved && this.#features.curve ? sheetY(this.#features.curve.sheet, s) : 0;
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
    if (patch.curved) return null;
    for (const { across, at, span } of this.#features.cuts) {
      const [from, to] = patch[across];
      if (from < at && at < to && gap(span, patch[across === 's' ? 't' : 's']) === 0)
        return this.split(patch, across, at);
    }
    const { curve } = this.#features;
    const nearby = this.#nearbyCurve(patch);
    if (!curve || !nearby || gap(nearby.s, patch.s) > 0 || gap(nearby.t, patch.t) > 0) return null;
    // Following a steep curve stretches a patch, so a long one is halved first.
    if (half(patch.s) * (this.#stretch({ ...patch, curved: true }) - 1) > 0.4) return this.split(patch, 's');
    const rows = this.rowsOf(patch, patch.columns[0]);
    const at = curve.cuts ? -1e-12 * (curve.sheet.halfWidth + Math.abs(curve.sheet.level)) : 0;
    return [[-Infinity, at] as Range, [at, Infinity] as Range].map((bounds) => ({
      columns: patch.columns,
      rows,
      bounds,
      curved: true,
    }));
  }

  /** Chebyshev terms along a direction, or 0 if the patch should be halved there. */
  terms(patch: Patch, direction: Direction, decay: number): number {
    const range = patch[direction];
    if (half(range) === 0) return 1;
    const other = direction === 's' ? 't' : 's';
    const stretch = this.#stretch(patch);
    let rate = Infinity;
    for (const singular of this.#singularFor(patch)) {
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
    return half(patch.s) * this.#stretch(patch) >= half(patch.t) ? 's' : 't';
  }

  /** Arc length per unit of s. */
  #stretch({ curved, s }: Patch): number {
    const { curve } = this.#features;
    return curved && curve ? Math.hypot(1, sheetSlope(curve.sheet, Math.max(-s[0], s[1]))) : 1;
  }

  /** The box around the piece of the curve nearest to the patch's columns. */
  #nearbyCurve({ s }: Patch): Singular | null {
    if (!this.#features.curve) return null;
    const { sheet, height } = this.#features.curve;
    const xs = s.map((x) => clamp(x, sheet.centreX - sheet.halfWidth, sheet.centreX + sheet.halfWidth)) as Range;
    const ys = [...xs, clamp(0, ...xs)].map((x) => sheetY(sheet, x));
    return { s: xs, t: [Math.min(...ys), Math.max(...ys)], height };
  }

  #singularFor(patch: Patch): Singular[] {
    const { singular } = this.#features;
    const nearby = this.#nearbyCurve(patch);
    if (!nearby) return singular;
    if (!patch.curved) {
      const t = clamp(patch.t[0] + half(patch.t), ...nearby.t);
      return [...singular, { ...nearby, t: [t, t] }];
    }
    const shifted = singular.map((item): Singular => {
      const baseline = this.baseline(patch, item.s[0] + half(item.s));
      return { ...item, t: [item.t[0] - baseline, item.t[1] - baseline] };
    });
    return [...shifted, { ...nearby, t: [0, 0] }];
  }
}
