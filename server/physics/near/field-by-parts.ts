// A large body's field on a plane, at a cost that follows the area in view and not that times the body's.
// Each part's field, less its carrier wave, is a Chebyshev series on the largest cell that allows one. The series of a
// large part is sampled from those of its children, whose cells are larger still. Only the parts beside a point are
// summed for that point. Cells do not depend on the tile, so tiles share their series, and no value depends on the tiling.
import { LRUCache } from 'lru-cache';
import type { Channel, Plane } from '../../../shared/results/grid.ts';
import { AXIS_INDEX, sizeOf, TRACE_AXES } from '../../../shared/scene/shapes/shape.ts';
import type { Range, Vector } from '../../../shared/vectors.ts';
import { type Address, heap, kernels, scratch, withScratch } from '../../kernels/wasm.ts';
import type { Field, Radiator, Target } from '../bodies/body.ts';
import { pointOnTraceAxes } from '../bodies/features.ts';
import { WAVENUMBER } from '../constants.ts';
import { chebyshevNodes, type Series, seriesByColumn, seriesOf, tailOf } from '../numerics/chebyshev.ts';
import { Part } from './parts.ts';
import { Cell, columnsIn, planePoints, type PlanePoints, pointsIn } from './plane-points.ts';
import { signOfImage } from './symmetry.ts';

/** Wavelengths. A smaller body is quicker to sum whole; so is a smaller part. */
const LEAST_RADIUS = { body: 9, divided: 6 };
const ROOT_SIDE = 2 ** 14;
const MOST_TERMS = 40;
/** About the fewest terms that any series takes along a side. */
const FEWEST_TERMS = 11;
/** A series is worth making if its nodes are sparser than the points that want it, by this much. */
const WORTHWHILE = 0.6;

/** A series whose last terms are over this many times exp(−decay) of the field is made again, with more. */
const TAIL = 30;

/** The plan of a part's series on one cell. */
interface Expansion {
  part: Part;
  cell: Cell;
  terms: Range;
}

const made = new LRUCache<Expansion, Series>({
  maxSize: 96 * 2 ** 20,
  sizeCalculation: ({ coefficients }) => coefficients.byteLength,
});

/** Points that want the field, and where their sums are. */
interface Request {
  points: PlanePoints;
  out: Address;
  /** Points in a square wavelength. */
  density: number;
  /** Where a point really is, since one on a face is lifted off it; nowhere, if it is on an edge. */
  targetAt: (column: number, point: number) => Target | undefined;
  checkpoint: () => void;
  occupied: Map<Cell, Cell[]>;
}

export interface PlaneSettings {
  plane: Plane;
  /** Numbers per point: 6 for E, 12 with η·H. */
  depth: number;
  decay: number;
  /** Set if the whole scene is its own image in the plane: then half of a body is enough. */
  parity: number | undefined;
}

export class FieldByParts {
  readonly #field: Field;
  readonly #settings: PlaneSettings;
  readonly #parts: Part[];
  readonly #roots = new Map<string, Cell>();
  readonly #expansions = new Map<Part, Map<Cell, Expansion | null>>();
  readonly #values = new Float64Array(12);

  static of({ field, surface, shape }: Radiator, settings: PlaneSettings): FieldByParts | undefined {
    if (!surface || sizeOf(shape) < 2 * LEAST_RADIUS.body) return undefined;
    const { axis, position } = settings.plane;
    const [s, t, height] = [...TRACE_AXES[axis], axis].map((name) => AXIS_INDEX[name]);
    const body = new Part((u, v) => {
      const point = surface(u, v);
      return [point[s], point[t], point[height] - position];
    });
    return new FieldByParts(field, settings, body);
  }

  private constructor(field: Field, settings: PlaneSettings, body: Part) {
    this.#field = field;
    this.#settings = settings;
    this.#parts = settings.parity === undefined ? [body] : body.above();
  }

  /** Writes the body's field at each point. `out` must hold zeros. */
  write(wanted: Omit<Request, 'occupied'>): void {
    const request = { ...wanted, occupied: new Map<Cell, Cell[]>() };
    const { s, starts, t } = request.points;
    const roots = new Set<Cell>();
    s.forEach((at, column) => {
      for (let i = starts[column], last: Cell | undefined; i < starts[column + 1]; i++) {
        if (!last || heap[t / 8 + i] >= last.t[1]) roots.add((last = this.#rootAt(at, heap[t / 8 + i])));
      }
    });
    for (const root of roots) for (const part of this.#parts) this.#addPart(part, root, request);
    const { plane, depth, parity } = this.#settings;
    if (parity === undefined) return;
    // On the plane, each component of the other half's field is the same as this half's, or its negative.
    const factors = ['E', 'H'].flatMap((field) =>
      ['x', 'y', 'z'].map((axis) => 1 + signOfImage(`${field}${axis}` as Channel, plane.axis, parity)),
    );
    for (let i = 0; i < starts[s.length] * depth; i++) heap[request.out / 8 + i] *= factors[(i % depth) >> 1];
  }

  #rootAt(s: number, t: number): Cell {
    const [left, bottom] = [s, t].map((value) => ROOT_SIDE * Math.floor(value / ROOT_SIDE));
    const root = this.#roots.get(`${left} ${bottom}`) ?? new Cell(left, bottom, ROOT_SIDE);
    this.#roots.set(`${left} ${bottom}`, root);
    return root;
  }

  /** The part's series on the largest cell around this one that allows it. */
  #expansionOf(part: Part, cell: Cell): Expansion | null {
    let known = this.#expansions.get(part);
    if (!known) this.#expansions.set(part, (known = new Map<Cell, Expansion | null>()));
    let expansion = known.get(cell);
    if (expansion !== undefined) return expansion;
    const terms = part.termsOn(cell, this.#settings.decay);
    const fits = Math.max(...terms) <= MOST_TERMS;
    expansion = fits ? ((cell.parent && this.#expansionOf(part, cell.parent)) ?? { part, cell, terms }) : null;
    known.set(cell, expansion);
    return expansion;
  }

  #addPart(part: Part, cell: Cell, request: Request): void {
    const expansion = this.#expansionOf(part, cell);
    if (expansion && expansion.terms[0] * expansion.terms[1] <= WORTHWHILE * request.density * expansion.cell.side ** 2)
      return this.#addSeries(expansion, cell, request);
    // A series pays only on a cell at least this wide, and so about this far from its part.
    const least = FEWEST_TERMS / Math.sqrt(WORTHWHILE * request.density);
    if (!expansion && cell.side > Math.max(part.radius, least)) {
      let quarters = request.occupied.get(cell);
      if (!quarters)
        request.occupied.set(cell, (quarters = cell.quarters.filter((quarter) => quarter.holdsAny(request.points))));
      for (const quarter of quarters) this.#addPart(part, quarter, request);
    } else if (part.radius > Math.max(LEAST_RADIUS.divided, least / 2)) {
      for (const child of part.children) this.#addPart(child, cell, request);
    } else {
      this.#addSums(part, cell, request);
    }
  }

  #addSums({ extent }: Part, cell: Cell, { points, out, targetAt, checkpoint }: Request): void {
    const { depth } = this.#settings;
    const [first, end] = columnsIn(points, cell.s);
    for (let column = first; column < end; column++) {
      checkpoint();
      const [from, to] = pointsIn(points, column, cell.t);
      for (let point = from; point < to; point++) {
        const target = targetAt(column, point);
        if (!target) continue;
        target.extent = extent;
        this.#field(target, this.#values);
        target.extent = undefined;
        for (let i = 0, at = out / 8 + point * depth; i < depth; i++) heap[at + i] += this.#values[i];
      }
    }
  }

  /** At the points within `cell`, which is the expansion's own or a part of it. */
  #addSeries(expansion: Expansion, cell: Cell, { points, out, checkpoint }: Request): void {
    const series = made.get(expansion) ?? this.#expand(expansion, checkpoint);
    const { depth } = series;
    const { part, cell: own } = expansion;
    const [s, t, height] = part.centre;
    const columns = columnsIn(points, cell.s);
    withScratch(() => {
      let terms = seriesByColumn(series, own.s, points.s, columns);
      for (let column = columns[0]; column < columns[1]; column++, terms += 8 * series.t * depth) {
        const [from, to] = pointsIn(points, column, cell.t);
        const aside = (points.s[column] - s) ** 2 + height * height;
        kernels.addCarriedColumn(
          out + 8 * from * depth,
          terms,
          8 * depth,
          series.t,
          points.t + 8 * from,
          to - from,
          own.t[0] + own.side / 2,
          own.side / 2,
          t,
          aside,
        );
      }
    });
  }

  #expand(expansion: Expansion, checkpoint: () => void): Series {
    const { part, cell, terms } = expansion;
    const { plane, depth, decay } = this.#settings;
    const [ss, ts] = [chebyshevNodes(cell.s, terms[0]), chebyshevNodes(cell.t, terms[1])];
    const series = withScratch(() => {
      const request: Request = {
        points: planePoints(ss, () => ts),
        out: scratch.zeros(ss.length * ts.length * depth),
        // The children's series are worth making whatever their nodes, since the parts beside this one want them too.
        density: Math.max(1, (4 * ss.length * ts.length) / cell.side ** 2),
        targetAt(column, point) {
          const [x, y, z] = pointOnTraceAxes(plane, ss[column], ts[point - column * ts.length]);
          return { x, y, z, decay, magnetic: depth > 6, extent: undefined };
        },
        checkpoint,
        occupied: new Map(),
      };
      if (part.radius <= LEAST_RADIUS.divided) this.#addSums(part, cell, request);
      else for (const child of part.children) this.#addChild(child, cell, request);
      removeCarrier(request.out, ss, ts, depth, part.centre);
      return seriesOf(request.out, ss.length, ts.length, depth);
    });
    const size = series.coefficients.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const rough = (['s', 't'] as const).map(
      (direction) => tailOf(series, 0, direction) > TAIL * Math.exp(-decay) * size,
    );
    if (rough.includes(true) && Math.max(...terms) < 2 * MOST_TERMS) {
      expansion.terms = terms.map((count, i) => (rough[i] ? Math.ceil(1.25 * count) : count)) as Range;
      return this.#expand(expansion, checkpoint);
    }
    made.set(expansion, series);
    return series;
  }

  /** A cell that allows a part's series nearly always allows its child's. */
  #addChild(child: Part, cell: Cell, request: Request): void {
    const expansion = this.#expansionOf(child, cell);
    if (expansion) this.#addSeries(expansion, cell, request);
    else this.#addPart(child, cell, request);
  }
}

/** Multiplies samples by exp(+jkR), from `centre`. */
function removeCarrier(samples: Address, ss: number[], ts: number[], depth: number, [x, y, height]: Vector): void {
  let at = samples / 8;
  for (const s of ss) {
    for (const t of ts) {
      const phase = WAVENUMBER * Math.sqrt((s - x) ** 2 + (t - y) ** 2 + height * height);
      const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
      for (const end = at + depth; at < end; at += 2) {
        const re = heap[at];
        heap[at] = re * cos - heap[at + 1] * sin;
        heap[at + 1] = re * sin + heap[at + 1] * cos;
      }
    }
  }
}
