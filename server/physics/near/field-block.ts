// The complex field at every pixel of a block. Each patch is sampled at Chebyshev nodes and interpolated; one whose
// last coefficients are large is halved, and a pixel too dark for the interpolant's error is sampled itself.
import type { Plane } from '../../../shared/results/grid.ts';
import type { Range } from '../../../shared/vectors.ts';
import { matrix, type Matrix, multiply } from '../../kernels/matrix.ts';
import { type Address, heap, kernels, scratch, withScratch } from '../../kernels/wasm.ts';
import { mergedFeatures, pointOnTraceAxes } from '../bodies/features.ts';
import { type NearField, vectorLength } from './near-field.ts';
import { type Direction, type Patch, PatchGeometry, type Pixels, type Region } from './patches.ts';

export interface BlockRequest {
  field: NearField;
  plane: Plane;
  pixels: Pixels;
  /** Numbers per pixel: 6 for E, 12 with η·H. */
  depth: number;
  /** Of the field sums. */
  decay: number;
  /** The error allowed in a pixel, as a share of its own field. */
  tolerance: number;
  checkpoint: () => void;
}

const nodeAngle = (i: number, count: number): number => (Math.PI * (i + 0.5)) / count;
const nodeIn = ([from, to]: Range, i: number, count: number): number =>
  (from + to + (to - from) * Math.cos(nodeAngle(i, count))) / 2;
const local = ([from, to]: Range, value: number): number => (to > from ? (2 * value - from - to) / (to - from) : 0);

const transforms = new Map<number, Matrix>();

/** From values at the nodes to Chebyshev coefficients. */
function transformOf(count: number): Matrix {
  let transform = transforms.get(count);
  if (!transform) {
    transforms.set(count, (transform = matrix(count, count)));
    for (let n = 0; n < count; n++) {
      for (let i = 0; i < count; i++)
        transform.data[n * count + i] = ((n ? 2 : 1) * Math.cos(n * nodeAngle(i, count))) / count;
    }
  }
  return transform;
}

/** The size of the last two coefficients along a direction, for the vector at `offset`. Rows are degrees in s. */
function tailOf({ rows, columns, data }: Matrix, depth: number, offset: number, direction: Direction): number {
  const terms = columns / depth;
  if ((direction === 's' ? rows : terms) === 1) return 0;
  let square = 0;
  for (let i = direction === 's' ? rows - 2 : 0; i < rows; i++) {
    for (let j = direction === 't' ? terms - 2 : 0; j < terms; j++)
      square += vectorLength(data, i * columns + j * depth + offset) ** 2;
  }
  return Math.sqrt(square);
}

class BlockPainter {
  readonly #request: BlockRequest;
  readonly #geometry: PatchGeometry;
  readonly #out: Address;

  constructor(request: BlockRequest, out: Address) {
    this.#request = request;
    this.#geometry = new PatchGeometry(
      request.pixels,
      mergedFeatures(request.field.radiators.map(({ features }) => features(request.plane))),
    );
    this.#out = out;
  }

  paint(region: Region, parent?: Patch): void {
    const geometry = this.#geometry;
    const patch = geometry.enclose(region);
    if (!patch) return;
    const decay = -Math.log(this.#request.tolerance / 60);
    const terms = geometry.terms(patch, decay);
    // Rounding can leave every pixel on one side of a split.
    const stuck = parent?.pixels === patch.pixels && parent.curve === patch.curve;
    if (stuck || geometry.tooSmall(patch, terms)) {
      this.#sampleWhere(patch, () => true);
      return;
    }
    let parts = geometry.cut(patch);
    if (!parts) {
      const rough =
        terms.s && terms.t
          ? this.#interpolate(patch, terms)
          : (['s', 't'] as const).filter((direction) => !terms[direction]);
      parts = rough.length === 0 ? [] : geometry.split(patch, rough.length === 1 ? rough[0] : geometry.longer(patch));
    }
    for (const part of parts) this.paint(part, patch);
  }

  #sample(s: number, v: number, into: Float64Array, at: number): void {
    const { field, plane, depth, decay, checkpoint } = this.#request;
    checkpoint();
    const point = pointOnTraceAxes(plane, s, v);
    field.evaluate(point[0], point[1], point[2], depth > 6, decay);
    for (let i = 0; i < depth; i++) into[at + i] = field.values[i];
  }

  /** The index in the heap of a pixel's first number. Pixels are stored column by column. */
  #indexOf(column: number, row: number): number {
    return this.#out / 8 + (column * this.#request.pixels.rows.length + row) * this.#request.depth;
  }

  #sampleWhere(patch: Patch, wanted: (at: number) => boolean): void {
    const { pixels, depth } = this.#request;
    for (let column = patch.columns[0]; column < patch.columns[1]; column++) {
      const [from, to] = this.#geometry.rowsOf(patch, column);
      for (let row = from, at = this.#indexOf(column, from); row < to; row++, at += depth) {
        if (wanted(at)) this.#sample(pixels.columns[column], pixels.rows[row], heap, at);
      }
    }
  }

  /** Paints the patch and returns nothing, or returns the directions in which it is not yet resolved. */
  #interpolate(patch: Patch, terms: Record<Direction, number>): Direction[] {
    const { field, depth, decay, tolerance } = this.#request;
    const samples = matrix(terms.s, terms.t * depth);
    const squares = [0, 0];
    let strength = 0;
    for (let i = 0, at = 0; i < terms.s; i++) {
      const s = nodeIn(patch.s, i, terms.s);
      for (let j = 0; j < terms.t; j++, at += depth) {
        this.#sample(s, nodeIn(patch.t, j, terms.t) + this.#geometry.baseline(patch, s), samples.data, at);
        for (let offset = 0; offset < depth; offset += 6)
          squares[offset / 6] += vectorLength(samples.data, at + offset) ** 2;
        strength = Math.max(strength, field.strength);
      }
    }
    // A node on an edge: the pixels decide.
    if (Number.isNaN(squares[0])) {
      this.#sampleWhere(patch, () => true);
      return [];
    }
    const series = this.#seriesOf(samples);
    // Below this, coefficients are the noise of the field sums, and no halving would shrink them.
    const noise = strength * Math.exp(-decay);
    const rough = new Set<Direction>();
    const darkest = [0, 0];
    for (let offset = 0; offset < depth; offset += 6) {
      const typical = Math.sqrt(squares[offset / 6] / (terms.s * terms.t));
      for (const direction of ['s', 't'] as const) {
        const tail = tailOf(series, depth, offset, direction) - noise;
        if (tail > (typical * tolerance) / 20) rough.add(direction);
        darkest[offset / 6] = Math.max(darkest[offset / 6], tail / tolerance);
      }
    }
    if (rough.size > 0) return [...rough];
    this.#sumSeries(patch, series);
    this.#sampleWhere(
      patch,
      (at) => vectorLength(heap, at) < darkest[0] || (depth > 6 && vectorLength(heap, at + 6) < darkest[1]),
    );
    return [];
  }

  #seriesOf(samples: Matrix): Matrix {
    const { depth } = this.#request;
    const terms = samples.columns / depth;
    const alongS = multiply(transformOf(samples.rows), samples);
    return withScratch(() => {
      const [transform, from, to] = [
        scratch.copy(transformOf(terms).data),
        scratch.copy(alongS.data),
        scratch.zeros(alongS.data.length),
      ];
      for (let at = 0; at < 8 * alongS.data.length; at += 8 * samples.columns) {
        kernels.multiplyAdd(terms, depth, terms, 1, transform, terms, 1, from + at, depth, 1, to + at, depth);
      }
      return matrix(samples.rows, samples.columns, heap.slice(to / 8, to / 8 + alongS.data.length));
    });
  }

  #sumSeries(patch: Patch, series: Matrix): void {
    const { pixels, depth } = this.#request;
    const [first, end] = patch.columns;
    const polynomials = matrix(end - first, series.rows);
    for (let column = first, at = 0; column < end; column++) {
      const s = local(patch.s, pixels.columns[column]);
      for (let n = 0; n < series.rows; n++, at++) {
        polynomials.data[at] = n < 2 ? (n ? s : 1) : 2 * s * polynomials.data[at - 1] - polynomials.data[at - 2];
      }
    }
    const step = patch.t[1] > patch.t[0] ? (2 * pixels.step) / (patch.t[1] - patch.t[0]) : 0;
    withScratch(() => {
      const byColumn = scratch.copy(multiply(polynomials, series).data);
      for (let column = first; column < end; column++) {
        const [from, to] = this.#geometry.rowsOf(patch, column);
        if (to <= from) continue;
        const start = local(patch.t, pixels.rows[from] - this.#geometry.baseline(patch, pixels.columns[column]));
        for (let offset = 0; offset < depth; offset += 6) {
          const terms = byColumn + 8 * ((column - first) * series.columns + offset);
          kernels.sumChebyshevColumn(
            8 * (this.#indexOf(column, from) + offset),
            terms,
            8 * depth,
            series.columns / depth,
            start,
            step,
            to - from,
          );
        }
      }
    });
  }
}

/** Fills `out` with `depth` numbers for each pixel, column by column. */
export function paintBlock(request: BlockRequest, out: Address): void {
  const { columns, rows } = request.pixels;
  new BlockPainter(request, out).paint({
    columns: [0, columns.length],
    rows: [0, rows.length],
    bounds: [-Infinity, Infinity],
    curve: null,
  });
}
