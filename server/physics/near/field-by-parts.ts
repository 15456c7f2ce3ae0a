// A large body's field on a plane, at a cost that follows the area in view and not that times the body's.
// A point takes the outgoing series of the largest parts that it is clear of, and sums only the parts beside it.
// A large part's series is sampled from its children's. None depends on the window, so tiles share them.
import type { Channel } from '../../../shared/results/grid.ts';
import { AXIS_INDEX, TRACE_AXES } from '../../../shared/scene/shapes/shape.ts';
import type { Vector } from '../../../shared/vectors.ts';
import type { Field, Radiator, Target } from '../bodies/body.ts';
import { pointOnTraceAxes } from '../bodies/features.ts';
import { type GriddedSeries, withGrid } from '../numerics/gridded-series.ts';
import { isLarge, type PlaneSettings } from './map-settings.ts';
import { Outgoing } from './outgoing.ts';
import { Part } from './parts.ts';
import { signOfImage } from './symmetry.ts';

/** Wavelengths. A smaller part is quicker to sum whole. */
const LEAST_DIVIDED_RADIUS = 5;
/** Threads share out the parts that are at least this many generations down. */
const SHARED_DEPTH = 2;
/** A series with more samples takes longer to make than it saves. */
const MOST_SAMPLES = 30_000;

/** Series that have been made already, by their parts' extents. */
export type PartSeries = Map<string, GriddedSeries>;

interface Branch {
  part: Part;
  outgoing: Outgoing;
  /** Made when first needed. */
  children: Branch[] | undefined;
}

export class FieldByParts {
  /** Of the series made so far. */
  bytes = 0;
  /** Called while a series is made. */
  checkpoint = (): void => undefined;
  /** A series is copied from here if it can be, and not made. */
  given: PartSeries | undefined;
  readonly #whole: Field;
  readonly #settings: PlaneSettings;
  readonly #roots: Branch[];
  /** On a plane of symmetry, each component of the other half's field is the same as this half's, or its negative. */
  readonly #factors: number[];
  /** Where s and t are in a point. */
  readonly #axes: number[];
  readonly #values = new Float64Array(12);

  static of({ field, surface, shape, onSlice }: Radiator, settings: PlaneSettings): FieldByParts | undefined {
    if (onSlice && settings.sliced) return undefined;
    return surface && isLarge(shape) ? new FieldByParts(field, surface, settings) : undefined;
  }

  private constructor(whole: Field, surface: (u: number, v: number) => Vector, settings: PlaneSettings) {
    const { plane, parity } = settings;
    const [s, t, height] = [...TRACE_AXES[plane.axis], plane.axis].map((name) => AXIS_INDEX[name]);
    const body = new Part((u, v) => {
      const point = surface(u, v);
      return [point[s], point[t], point[height] - plane.position];
    });
    this.#whole = whole;
    this.#settings = settings;
    this.#axes = [s, t];
    this.#roots = (parity === undefined ? [body] : body.above()).map((part) => this.#branchOf(part));
    this.#factors = (['Ex', 'Ey', 'Ez', 'Hx', 'Hy', 'Hz'] satisfies Channel[]).map((channel) =>
      parity === undefined ? 1 : 1 + signOfImage(channel, plane.axis, parity),
    );
  }

  /** For a target on the plane, or lifted off a face from there. */
  readonly field: Field = (target, out) => {
    const point = [target.x, target.y, target.z];
    out.fill(0);
    for (const root of this.#roots) this.#add(root, point[this.#axes[0]], point[this.#axes[1]], target, out);
    for (let i = 0; i < 12; i++) out[i] *= this.#factors[i >> 1];
  };

  /** Makes every `count`-th of the series that any window needs. They are the dear ones: the rest come from them. */
  share(index: number, count: number): PartSeries {
    const lowest = (branch: Branch, depth: number): Branch[] => {
      const { innermost, samples } = branch.outgoing;
      const children =
        depth >= SHARED_DEPTH && innermost === 0 && samples <= MOST_SAMPLES ? [] : this.#childrenOf(branch);
      if (children.length > 0) return children.flatMap((child) => lowest(child, depth + 1));
      return samples <= MOST_SAMPLES ? [branch] : [];
    };
    const own = this.#roots.flatMap((root) => lowest(root, 0)).filter((_, i) => i % count === index);
    return new Map(
      own.map((branch) => [String(branch.part.extent), branch.outgoing.series ?? this.#makeSeries(branch)]),
    );
  }

  #childrenOf(branch: Branch): Branch[] {
    const { part } = branch;
    return (branch.children ??=
      part.radius > LEAST_DIVIDED_RADIUS ? part.children().map((child) => this.#branchOf(child)) : []);
  }

  #branchOf(part: Part): Branch {
    return { part, outgoing: new Outgoing(part, this.#settings.depth, this.#settings.decay), children: undefined };
  }

  #add(branch: Branch, s: number, t: number, target: Target, sums: Float64Array): void {
    const { outgoing } = branch;
    if (outgoing.samples > MOST_SAMPLES || !outgoing.holdsAt(s, t)) {
      this.#addWithin(branch, s, t, target, sums);
      return;
    }
    if (!outgoing.series) this.#makeSeries(branch);
    outgoing.add(s, t, sums);
  }

  /** Without the branch's own series. */
  #addWithin(branch: Branch, s: number, t: number, target: Target, sums: Float64Array): void {
    const children = this.#childrenOf(branch);
    for (let i = 0; i < children.length; i++) this.#add(children[i], s, t, target, sums);
    if (children.length > 0) return;
    target.extent = branch.part.extent;
    this.#whole(target, this.#values);
    target.extent = undefined;
    for (let i = 0; i < this.#settings.depth; i++) sums[i] += this.#values[i];
  }

  #makeSeries(branch: Branch): GriddedSeries {
    const { plane, depth, decay } = this.#settings;
    const { outgoing, part } = branch;
    const given = this.given?.get(String(part.extent));
    outgoing.series = given
      ? withGrid(given, given.grid.slice())
      : outgoing.make((s, t, sums) => {
          this.checkpoint();
          const point = pointOnTraceAxes(plane, s, t);
          this.#addWithin(
            branch,
            s,
            t,
            { x: point[0], y: point[1], z: point[2], decay, magnetic: depth > 6, extent: undefined },
            sums,
          );
        });
    this.bytes += outgoing.bytes;
    // A series that holds on the whole plane leaves no use for those under it.
    if (outgoing.innermost === 0) {
      this.bytes -= bytesUnder(branch);
      branch.children = undefined;
    }
    return outgoing.series;
  }
}

const bytesUnder = ({ children = [] }: Branch): number =>
  children.reduce((sum, child) => sum + child.outgoing.bytes + bytesUnder(child), 0);
