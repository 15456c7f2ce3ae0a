// The complex field at every pixel of a block. Each patch is sampled at Chebyshev nodes and interpolated; one whose
// last coefficients are large is halved, and a pixel too dark for the interpolant's error is sampled itself.
import type { Range } from '../../../shared/vectors.ts';
import { type Address, heap, kernels, scratch, withScratch } from '../../kernels/wasm.ts';
import { mergedFeatures, pointOnTraceAxes } from '../bodies/features.ts';
import { chebyshevNodes, localIn, type Series, seriesByColumn, seriesOf, tailOf } from '../numerics/chebyshev.ts';
import type { PlaneSettings } from './map-settings.ts';
import { type NearField, vectorLength } from './near-field.ts';
import { type Direction, type Patch, PatchGeometry, type Pixels, type Region } from './patches.ts';

export interface BlockRequest extends PlaneSettings {
  field: NearField;
  /** The same, or a quicker form of it that holds only on the plane and at `decay`. */
  onPlane: NearField;
  block: Pixels;
  /** The error allowed in a pixel, as a share of its own field. */
  tolerance: number;
  /** A pixel that is lost in the noise of the map's own sums is summed as a probe is, at this decay; 0 leaves it. */
  probeDecay: number;
  checkpoint: () => void;
}

/** The sums' error is nearly always under this share of exp(−decay), which is their bound. */
const TYPICAL_ERROR = 0.4;

/** Of the pixels in the heap from `at` to `end`, the first whose E or η·H is under its limit; `end` if none is. */
function firstDark(at: number, end: number, depth: number, electric: number, magnetic: number): number {
  for (; at < end; at += depth) {
    for (let part = 0; part < depth; part += 6) {
      let square = 0;
      for (let i = at + part; i < at + part + 6; i++) square += heap[i] * heap[i];
      if (square < (part === 0 ? electric * electric : magnetic * magnetic)) return at;
    }
  }
  return end;
}

class BlockPainter {
  readonly #request: BlockRequest;
  readonly #geometry: PatchGeometry;
  readonly #out: Address;

  constructor(request: BlockRequest, out: Address) {
    const { field, block, plane } = request;
    this.#request = request;
    this.#geometry = new PatchGeometry(block, mergedFeatures(field.radiators.map(({ features }) => features(plane))));
    this.#out = out;
  }

  paint(region: Region, parent?: Patch): void {
    const geometry = this.#geometry;
    const patch = geometry.enclose(region);
    if (!patch) return;
    const terms = geometry.terms(patch, -Math.log(this.#request.tolerance / 10));
    // Rounding can leave every pixel on one side of a split.
    const stuck = parent?.pixels === patch.pixels && parent.curve === patch.curve;
    if (stuck || geometry.tooSmall(patch, terms)) {
      this.#sampleAll(patch);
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

  /** The index in the heap of a pixel's first number. Pixels are stored column by column. */
  #indexOf(column: number, row: number): number {
    return this.#out / 8 + (column * this.#request.block.rows.length + row) * this.#request.depth;
  }

  /** Writes the field at a point to the heap, and returns the strongest radiator's there. */
  #sample(field: NearField, decay: number, s: number, t: number, at: number): number {
    const { plane, depth, checkpoint } = this.#request;
    checkpoint();
    const point = pointOnTraceAxes(plane, s, t);
    field.evaluate(point[0], point[1], point[2], depth > 6, decay);
    for (let i = 0; i < depth; i++) heap[at + i] = field.values[i];
    return field.strength;
  }

  /** Below this, a pixel beside a radiator of that strength is lost in the noise. */
  #noiseFloor(strength: number): number {
    const { decay, tolerance, probeDecay } = this.#request;
    return probeDecay && (TYPICAL_ERROR * strength * Math.exp(-decay)) / tolerance;
  }

  /** Samples each pixel whose E or η·H is under its limit; again as a probe, if it is then under the noise floor. */
  #sampleDark(column: number, rows: Range, strength: number, electric: number, magnetic: number): void {
    const { field, onPlane, block, depth, decay, probeDecay } = this.#request;
    const s = block.columns[column];
    const first = this.#indexOf(column, rows[0]);
    const end = this.#indexOf(column, rows[1]);
    for (let at = first; at < end; at += depth) {
      if (electric < Infinity && (at = firstDark(at, end, depth, electric, magnetic)) === end) return;
      const t = block.rows[rows[0] + (at - first) / depth];
      const floor = this.#noiseFloor(Math.max(strength, this.#sample(onPlane, decay, s, t, at)));
      if (firstDark(at, at + depth, depth, floor, floor) === at) this.#sample(field, probeDecay, s, t, at);
    }
  }

  #sampleAll(patch: Patch): void {
    for (let column = patch.columns[0]; column < patch.columns[1]; column++)
      this.#sampleDark(column, this.#geometry.rowsOf(patch, column), 0, Infinity, Infinity);
  }

  /** Paints the patch and returns nothing, or returns the directions in which it is not yet resolved. */
  #interpolate(patch: Patch, terms: Record<Direction, number>): Direction[] {
    const { onPlane, depth, decay, tolerance } = this.#request;
    const [ss, ts] = [chebyshevNodes(patch.s, terms.s), chebyshevNodes(patch.t, terms.t)];
    const squares = [0, 0];
    const { series, strength } = withScratch(() => {
      const samples = scratch.reserve(terms.s * terms.t * depth);
      let [strongest, next] = [0, samples / 8];
      for (const s of ss) {
        const baseline = this.#geometry.baseline(patch, s);
        for (let j = 0; j < ts.length; j++, next += depth)
          strongest = Math.max(strongest, this.#sample(onPlane, decay, s, ts[j] + baseline, next));
      }
      for (let at = 0; at < terms.s * terms.t * depth; at += 6)
        squares[(at % depth) / 6] += vectorLength(heap, samples / 8 + at) ** 2;
      return { series: seriesOf(samples, terms.s, terms.t, depth), strength: strongest };
    });
    // A node on an edge: the pixels decide.
    if (Number.isNaN(squares[0])) {
      this.#sampleAll(patch);
      return [];
    }
    // Below this, coefficients are the noise of the field sums, and no halving would shrink them.
    const noise = TYPICAL_ERROR * strength * Math.exp(-decay);
    const rough = new Set<Direction>();
    const darkest = [0, 0].fill(this.#noiseFloor(strength));
    for (let offset = 0; offset < depth; offset += 6) {
      const typical = Math.sqrt(squares[offset / 6] / (terms.s * terms.t));
      for (const direction of ['s', 't'] as const) {
        const tail = tailOf(series, offset, direction) - noise;
        if (tail > (typical * tolerance) / 10) rough.add(direction);
        darkest[offset / 6] = Math.max(darkest[offset / 6], tail / tolerance);
      }
    }
    if (rough.size > 0) return [...rough];
    this.#sumSeries(patch, series, strength, darkest);
    return [];
  }

  /** Each column's dark pixels are looked for at once, while it is still in the processor's cache. */
  #sumSeries(patch: Patch, series: Series, strength: number, darkest: number[]): void {
    const { block, depth } = this.#request;
    const step = patch.t[1] > patch.t[0] ? (2 * block.step) / (patch.t[1] - patch.t[0]) : 0;
    withScratch(() => {
      let terms = seriesByColumn(series, patch.s, block.columns, patch.columns);
      for (let column = patch.columns[0]; column < patch.columns[1]; column++, terms += 8 * series.t * depth) {
        const rows = this.#geometry.rowsOf(patch, column);
        if (rows[1] <= rows[0]) continue;
        const start = localIn(patch.t, block.rows[rows[0]] - this.#geometry.baseline(patch, block.columns[column]));
        for (let offset = 0; offset < depth; offset += 6)
          kernels.sumChebyshevColumn(
            8 * (this.#indexOf(column, rows[0]) + offset),
            terms + 8 * offset,
            8 * depth,
            series.t,
            start,
            step,
            rows[1] - rows[0],
          );
        this.#sampleDark(column, rows, strength, darkest[0], darkest[1]);
      }
    });
  }
}

/** Fills `out` with `depth` numbers for each pixel, column by column. */
export function paintBlock(request: BlockRequest, out: Address): void {
  const { columns, rows } = request.block;
  new BlockPainter(request, out).paint({
    columns: [0, columns.length],
    rows: [0, rows.length],
    bounds: [-Infinity, Infinity],
    curve: null,
  });
}
