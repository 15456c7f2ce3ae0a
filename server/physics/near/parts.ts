// A large body as a tree of parts. Seen from afar, a part's field is exp(−jkR) from its centre times something that
// varies slowly: no faster than k times the angle that the part subtends.
import { boundsOf, clamp, plus, type Range, separation, stretched, type Vector } from '../../../shared/vectors.ts';
import type { Extent, Radiator } from '../bodies/body.ts';
import { WHOLE_BODY } from '../bodies/field-sums.ts';
import { WAVENUMBER } from '../constants.ts';
import { termsNeeded } from '../numerics/convergence.ts';
import type { Cell } from './plane-points.ts';

/** A part is sampled on this many lines each way. */
const LINES = [0, 0.25, 0.5, 0.75, 1];
/** The samples miss a little of a curved part, and of a cell. */
const SAFETY = 1.05;

type Locate = NonNullable<Radiator['surface']>;

const between = ([from, to]: Range, share: number): number => from + (to - from) * share;

export class Part {
  readonly extent: Extent;
  /** Points are (s, t, height above the plane). */
  readonly centre: Vector;
  readonly radius: number;
  readonly #samples: Vector[];
  readonly #locate: Locate;
  #children: Part[] | undefined;

  /** `locate` gives a point of the body in the plane's coordinates. */
  constructor(locate: Locate, extent = WHOLE_BODY) {
    this.extent = extent;
    this.#locate = locate;
    this.#samples = LINES.flatMap((u) => LINES.map((v) => locate(between(extent[0], u), between(extent[1], v))));
    this.centre = stretched(plus(...boundsOf(this.#samples)), 0.5);
    this.radius = SAFETY * Math.max(...this.#samples.map((point) => separation(point, this.centre)));
  }

  /** Its quarters, or its halves if it is long. */
  get children(): Part[] {
    if (this.#children) return this.#children;
    const lengths = [LINES.length, 1].map((stride) => {
      const last = LINES.length ** 2 - 1;
      return LINES.slice(1).reduce(
        (sum, _, i) => sum + separation(this.#samples[last - i * stride], this.#samples[last - (i + 1) * stride]),
        0,
      );
    });
    const [us, vs] = this.extent.map((range, i): Range[] =>
      lengths[i] < 0.6 * lengths[1 - i]
        ? [range]
        : [
            [range[0], between(range, 0.5)],
            [between(range, 0.5), range[1]],
          ],
    );
    return (this.#children = us.flatMap((u) => vs.map((v) => new Part(this.#locate, [u, v]))));
  }

  /** The largest parts that lie above the plane, for a body that is its own image in it. */
  above(): Part[] {
    const heights = this.#samples.map(([, , height]) => height / this.radius);
    if (Math.max(...heights) < 1e-9) return [];
    return Math.min(...heights) > -1e-9 ? [this] : this.children.flatMap((child) => child.above());
  }

  /** From the centre. */
  distanceTo({ s, t }: Cell): number {
    const [x, y, height] = this.centre;
    return Math.sqrt((x - clamp(x, ...s)) ** 2 + (y - clamp(y, ...t)) ** 2 + height * height);
  }

  /** Chebyshev terms along s and t for what is left of the field on a cell; Infinity if the cell is too near. */
  termsOn(cell: Cell, decay: number): Range {
    const clear = this.distanceTo(cell) - this.radius;
    if (clear < 0.3 * this.radius) return [Infinity, Infinity];
    const [x, y, height] = this.centre;
    let [alongS, alongT] = [0, 0];
    for (const s of [...LINES.map((share) => between(cell.s, share)), clamp(x, ...cell.s)]) {
      for (const t of [...LINES.map((share) => between(cell.t, share)), clamp(y, ...cell.t)]) {
        const inverse = 1 / Math.sqrt((s - x) ** 2 + (t - y) ** 2 + height * height);
        for (const point of this.#samples) {
          const own = 1 / Math.sqrt((s - point[0]) ** 2 + (t - point[1]) ** 2 + point[2] ** 2);
          alongS = Math.max(alongS, Math.abs((s - point[0]) * own - (s - x) * inverse));
          alongT = Math.max(alongT, Math.abs((t - point[1]) * own - (t - y) * inverse));
        }
      }
    }
    const half = cell.side / 2;
    const terms = (rate: number): number =>
      Math.ceil(termsNeeded(SAFETY * WAVENUMBER * rate * half, Math.asinh(clear / half), decay));
    return [terms(alongS), terms(alongT)];
  }
}
