// A large body as a tree of parts, in the coordinates of a map's plane.
import { boundsOf, plus, type Range, separation, stretched, type Vector } from '../../../shared/vectors.ts';
import type { Extent, Radiator } from '../bodies/body.ts';
import { WHOLE_BODY } from '../bodies/field-sums.ts';

/** A part is sampled on this many lines each way. */
const LINES = [0, 0.25, 0.5, 0.75, 1];
/** The samples miss a little of a curved part. */
const SAFETY = 1.05;

type Locate = NonNullable<Radiator['surface']>;

const between = ([from, to]: Range, share: number): number => from + (to - from) * share;

export class Part {
  readonly extent: Extent;
  /** Points are (s, t, height above the plane). */
  readonly centre: Vector;
  readonly radius: number;
  readonly samples: Vector[];
  readonly #locate: Locate;

  /** `locate` gives a point of the body in the plane's coordinates. */
  constructor(locate: Locate, extent = WHOLE_BODY) {
    this.extent = extent;
    this.#locate = locate;
    this.samples = LINES.flatMap((u) => LINES.map((v) => locate(between(extent[0], u), between(extent[1], v))));
    this.centre = stretched(plus(...boundsOf(this.samples)), 0.5);
    this.radius = SAFETY * Math.max(...this.samples.map((point) => separation(point, this.centre)));
  }

  /** Its quarters, or its halves if it is long. */
  children(): Part[] {
    const lengths = [LINES.length, 1].map((stride) => {
      const last = LINES.length ** 2 - 1;
      return LINES.slice(1).reduce(
        (sum, _, i) => sum + separation(this.samples[last - i * stride], this.samples[last - (i + 1) * stride]),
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
    return us.flatMap((u) => vs.map((v) => new Part(this.#locate, [u, v])));
  }

  /** The largest parts that lie above the plane, for a body that is its own image in it. */
  above(): Part[] {
    const heights = this.samples.map(([, , height]) => height / this.radius);
    if (Math.max(...heights) < 1e-9) return [];
    return Math.min(...heights) > -1e-9 ? [this] : this.children().flatMap((child) => child.above());
  }
}
