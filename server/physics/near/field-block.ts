// The complex field at every pixel of a block. Each patch is sampled at Chebyshev nodes and interpolated; one whose
// last coefficients are large is halved, and a pixel too dark for the interpolant's error is sampled itself.
import { type Address, heap, kernels, scratch, withScratch } from '../../kernels/wasm.ts';
import { mergedFeatures, pointOnTraceAxes } from '../bodies/features.ts';
import { chebyshevNodes, localIn, type Series, seriesByColumn, seriesOf, tailOf } from '../numerics/chebyshev.ts';
import { type NearField, vectorLength } from './near-field.ts';
import { type Direction, type Patch, PatchGeometry, type Pixels, type Region } from './patches.ts';
import { planeSampler, type Sampling } from './plane-field.ts';
import { planePoints, type PlanePoints } from './plane-points.ts';

export interface BlockRequest extends Omit<Sampling, 'density'> {
  field: NearField;
  block: Pixels;
  /** The error allowed in a pixel, as a share of its own field. */
  tolerance: number;
  /** A pixel that is lost in the noise of the map's own sums is summed as a probe is, at this decay; 0 leaves it. */
  probeDecay: number;
}

/** About the samples that patches take in a square wavelength. */
const DENSITY = 20;
/** The sums' error is nearly always under this share of exp(−decay), which is their bound. */
const TYPICAL_ERROR = 0.4;

class BlockPainter {
  readonly #request: BlockRequest;
  readonly #geometry: PatchGeometry;
  readonly #sample: (points: PlanePoints, out: Address) => number;
  readonly #out: Address;

  constructor(request: BlockRequest, out: Address) {
    const { field, block, plane } = request;
    const columnStep = block.columns.length > 1 ? block.columns[1] - block.columns[0] : block.step;
    this.#request = request;
    this.#geometry = new PatchGeometry(block, mergedFeatures(field.radiators.map(({ features }) => features(plane))));
    this.#sample = planeSampler(field, { ...request, density: Math.min(DENSITY, 1 / (block.step * columnStep)) });
    this.#out = out;
  }

  paint(region: Region, parent?: Patch): void {
    const geometry = this.#geometry;
    const patch = geometry.enclose(region);
    if (!patch) return;
    const terms = geometry.terms(patch, -Math.log(this.#request.tolerance / 10));
    // Rounding can leave every pixel on one side of a split.
    const stuck = parent?.pixels === patch.pixels && parent.curve === patch.curve;
    if (stuck || geometry.tooSmall(patch, terms))
      return this.#probeNoise(
        patch,
        this.#sampleWhere(patch, () => true),
      );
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

  /** For each of the patch's columns, the rows that are wanted. */
  #rowsWhere(patch: Patch, wanted: (at: number) => boolean): number[][] {
    const { depth } = this.#request;
    const found: number[][] = [];
    for (let column = patch.columns[0]; column < patch.columns[1]; column++) {
      const [from, to] = this.#geometry.rowsOf(patch, column);
      const rows: number[] = [];
      for (let row = from, at = this.#indexOf(column, from); row < to; row++, at += depth)
        if (wanted(at)) rows.push(row);
      found.push(rows);
    }
    return found;
  }

  /** Returns the strongest radiator's field among them. */
  #sampleRows(patch: Patch, found: number[][]): number {
    const { block, depth } = this.#request;
    const columns = found.flatMap((rows, i) => (rows.length > 0 ? [patch.columns[0] + i] : []));
    const rowsOf = (i: number): number[] => found[columns[i] - patch.columns[0]];
    return withScratch(() => {
      const points = planePoints(
        columns.map((column) => block.columns[column]),
        (i) => rowsOf(i).map((row) => block.rows[row]),
      );
      let at = scratch.reserve(points.starts[columns.length] * depth) / 8;
      const strength = this.#sample(points, 8 * at);
      columns.forEach((column, i) =>
        rowsOf(i).forEach((row) => heap.copyWithin(this.#indexOf(column, row), at, (at += depth))),
      );
      return strength;
    });
  }

  #sampleWhere(patch: Patch, wanted: (at: number) => boolean): number {
    return this.#sampleRows(patch, this.#rowsWhere(patch, wanted));
  }

  /** Below this, a pixel beside a radiator of that strength is lost in the noise. */
  #noiseFloor(strength: number): number {
    const { decay, tolerance, probeDecay } = this.#request;
    return probeDecay && (TYPICAL_ERROR * strength * Math.exp(-decay)) / tolerance;
  }

  #isDarker(electric: number, magnetic: number): (at: number) => boolean {
    const hasBoth = this.#request.depth > 6;
    return (at) => vectorLength(heap, at) < electric || (hasBoth && vectorLength(heap, at + 6) < magnetic);
  }

  #probeNoise(patch: Patch, strength: number): void {
    const { field, plane, block, depth, probeDecay, checkpoint } = this.#request;
    const floor = this.#noiseFloor(strength);
    this.#rowsWhere(patch, this.#isDarker(floor, floor)).forEach((rows, i) => {
      for (const row of rows) {
        checkpoint();
        const column = patch.columns[0] + i;
        field.evaluate(...pointOnTraceAxes(plane, block.columns[column], block.rows[row]), depth > 6, probeDecay);
        heap.set(field.values.subarray(0, depth), this.#indexOf(column, row));
      }
    });
  }

  /** Paints the patch and returns nothing, or returns the directions in which it is not yet resolved. */
  #interpolate(patch: Patch, terms: Record<Direction, number>): Direction[] {
    const { depth, decay, tolerance } = this.#request;
    const [ss, ts] = [chebyshevNodes(patch.s, terms.s), chebyshevNodes(patch.t, terms.t)];
    const squares = [0, 0];
    const { series, strength } = withScratch(() => {
      const samples = scratch.reserve(terms.s * terms.t * depth);
      const points = planePoints(ss, (i) => {
        const baseline = this.#geometry.baseline(patch, ss[i]);
        return ts.map((t) => t + baseline);
      });
      const strongest = this.#sample(points, samples);
      for (let at = 0; at < terms.s * terms.t * depth; at += 6)
        squares[(at % depth) / 6] += vectorLength(heap, samples / 8 + at) ** 2;
      return { series: seriesOf(samples, terms.s, terms.t, depth), strength: strongest };
    });
    // A node on an edge: the pixels decide.
    if (Number.isNaN(squares[0])) {
      this.#probeNoise(
        patch,
        this.#sampleWhere(patch, () => true),
      );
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
    this.#sumSeries(patch, series);
    const dark = this.#rowsWhere(patch, this.#isDarker(darkest[0], darkest[1]));
    if (dark.some(({ length }) => length > 0))
      this.#probeNoise(patch, Math.max(strength, this.#sampleRows(patch, dark)));
    return [];
  }

  #sumSeries(patch: Patch, series: Series): void {
    const { block, depth } = this.#request;
    const step = patch.t[1] > patch.t[0] ? (2 * block.step) / (patch.t[1] - patch.t[0]) : 0;
    withScratch(() => {
      let terms = seriesByColumn(series, patch.s, block.columns, patch.columns);
      for (let column = patch.columns[0]; column < patch.columns[1]; column++, terms += 8 * series.t * depth) {
        const [from, to] = this.#geometry.rowsOf(patch, column);
        if (to <= from) continue;
        const start = localIn(patch.t, block.rows[from] - this.#geometry.baseline(patch, block.columns[column]));
        for (let offset = 0; offset < depth; offset += 6)
          kernels.sumChebyshevColumn(
            8 * (this.#indexOf(column, from) + offset),
            terms + 8 * offset,
            8 * depth,
            series.t,
            start,
            step,
            to - from,
          );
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
