// A large body's field on a plane, at a cost that follows the area in view and not that times the body's.
// A point takes the outgoing series of the largest parts that it is clear of, and sums only the parts beside it.
// A large part's series is sampled from its children's. None depends on the window, so tiles share them.
import type { Channel, Plane } from '../../../shared/results/grid.ts';
import { AXIS_INDEX, sizeOf, TRACE_AXES } from '../../../shared/scene/shapes/shape.ts';
import type { Vector } from '../../../shared/vectors.ts';
import type { Field, Radiator, Target } from '../bodies/body.ts';
import { pointOnTraceAxes } from '../bodies/features.ts';
import { Outgoing } from './outgoing.ts';
import { Part } from './parts.ts';
import { signOfImage } from './symmetry.ts';

/** Wavelengths. A smaller body is quicker to sum whole; so is a smaller part. */
const LEAST_RADIUS = { body: 9, divided: 5 };
/** A series with more samples takes longer to make than it saves. */
const MOST_SAMPLES = 30_000;

export interface PlaneSettings {
  plane: Plane;
  /** Numbers per point: 6 for E, 12 with η·H. */
  depth: number;
  decay: number;
  /** Set if the whole scene is its own image in the plane: then half of a body is enough. */
  parity: number | undefined;
}

interface Branch {
  part: Part;
  outgoing: Outgoing;
  /** Made when first needed. A leaf has none. */
  children?: Branch[];
}

export class FieldByParts {
  /** Of the series made so far. */
  bytes = 0;
  /** Called while a series is made. */
  checkpoint = (): void => undefined;
  readonly #whole: Field;
  readonly #settings: PlaneSettings;
  readonly #roots: Branch[];
  /** On a plane of symmetry, each component of the other half's field is the same as this half's, or its negative. */
  readonly #factors: number[];
  /** Where s and t are in a point. */
  readonly #axes: number[];
  readonly #values = new Float64Array(12);

  static of({ field, surface, shape }: Radiator, settings: PlaneSettings): FieldByParts | undefined {
    return surface && sizeOf(shape) >= 2 * LEAST_RADIUS.body ? new FieldByParts(field, surface, settings) : undefined;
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

  #branchOf(part: Part): Branch {
    return { part, outgoing: new Outgoing(part, this.#settings.depth, this.#settings.decay) };
  }

  #add(branch: Branch, s: number, t: number, target: Target, sums: Float64Array): void {
    const { outgoing } = branch;
    if (outgoing.samples > MOST_SAMPLES || !outgoing.holdsAt(s, t)) {
      this.#addWithin(branch, s, t, target, sums);
      return;
    }
    if (outgoing.bytes === 0) this.#makeSeries(branch);
    outgoing.add(s, t, sums);
  }

  /** Without the branch's own series. */
  #addWithin(branch: Branch, s: number, t: number, target: Target, sums: Float64Array): void {
    const { part } = branch;
    if (part.radius > LEAST_RADIUS.divided) {
      branch.children ??= part.children().map((child) => this.#branchOf(child));
      for (const child of branch.children) this.#add(child, s, t, target, sums);
      return;
    }
    target.extent = part.extent;
    this.#whole(target, this.#values);
    target.extent = undefined;
    for (let i = 0; i < this.#settings.depth; i++) sums[i] += this.#values[i];
  }

  #makeSeries(branch: Branch): void {
    const { plane, depth, decay } = this.#settings;
    branch.outgoing.make((s, t, sums) => {
      this.checkpoint();
      const [x, y, z] = pointOnTraceAxes(plane, s, t);
      this.#addWithin(branch, s, t, { x, y, z, decay, magnetic: depth > 6, extent: undefined }, sums);
    });
    this.bytes += branch.outgoing.bytes;
    // A series that holds on the whole plane leaves no use for those under it.
    if (branch.outgoing.innermost > 0) return;
    this.bytes -= bytesUnder(branch);
    delete branch.children;
  }
}

const bytesUnder = ({ children = [] }: Branch): number =>
  children.reduce((sum, child) => sum + child.outgoing.bytes + bytesUnder(child), 0);
