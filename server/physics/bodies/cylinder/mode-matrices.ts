// Each mode's matrix with itself: Σ_r (x·K_r·xᵀ)·A_r for its shape x along z, in the terms of kronecker.ts.
// The callers free the scratch memory.
import { sum } from 'd3-array';
import type { Range } from '../../../../shared/vectors.ts';
import type { Matrix } from '../../../kernels/matrix.ts';
import { columnOffset, packedIndex, rowOffset, type TiledMatrix } from '../../../kernels/tiles.ts';
import { heap, kernels, scratch, withScratch } from '../../../kernels/wasm.ts';
import { sizeOf, tilesOf } from '../blocks.ts';
import { componentTerms, unpackInto } from './kronecker.ts';
import type { Weights } from './modes.ts';
import { COMPONENTS } from './sheet-current.ts';
import type { Kind } from './tables.ts';
import { type BlockOrder, termCount, type UnformedBlock } from './unformed-block.ts';

/** Terms of A that are in the kernels' memory at once. */
const TERMS_AT_ONCE = 32;

/** Writes x·K_r·xᵀ for each mode x. `diagonal` is terms × (real, imaginary) × modes. */
export function fillDiagonal(along: Matrix, shapes: Matrix, diagonal: Float64Array, from: number, to: number): void {
  const n = shapes.rows;
  const [x, k, product] = [scratch.copy(shapes.data), scratch.reserve(n * n), scratch.reserve(n * n)];
  for (let plane = 2 * from; plane < 2 * to; plane++) {
    unpackInto(k, along, (plane * along.columns) / 2, n);
    heap.fill(0, product / 8, product / 8 + n * n);
    kernels.multiplyAdd(n, n, n, 1, x, n, 1, k, n, 1, product, n);
    for (let mode = 0; mode < n; mode++) {
      let sum = 0;
      for (let at = mode * n; at < (mode + 1) * n; at++) sum += heap[product / 8 + at] * shapes.data[at];
      diagonal[plane * n + mode] = sum;
    }
  }
}

/** Σ_r diagonal_r·A_r in the heap, as some modes × (real, imaginary) × the first `pairs` of A. */
function sumTerms(
  { data, columns }: Matrix,
  pairs: number,
  diagonal: Float64Array,
  modes: number,
  [from, to]: Range,
  scale: number,
): number {
  const count = diagonal.length / (2 * modes);
  const sums = scratch.zeros(2 * (to - from) * pairs);
  withScratch(() => {
    const [weights, rows] = [scratch.copy(diagonal), scratch.reserve(TERMS_AT_ONCE * pairs)];
    for (let first = 0; first < count; first += TERMS_AT_ONCE) {
      const depth = Math.min(TERMS_AT_ONCE, count - first);
      for (let i = 0, at = first * columns; i < depth; i++, at += columns)
        heap.set(data.subarray(at, at + pairs), rows / 8 + i * pairs);
      for (let part = 0; part < 2; part++) {
        const [own, out] = [weights + 8 * ((2 * first + part) * modes + from), sums + 8 * part * pairs];
        kernels.multiplyAdd(to - from, pairs, depth, scale, own, 1, 2 * modes, rows, pairs, 1, out, 2 * pairs);
      }
    }
  });
  return sums / 8;
}

/** A row's entries up to the diagonal, between the unknowns `first` to `last` and the last. `starts` is by component. */
function fillRow(
  target: TiledMatrix,
  row: number,
  { cell, profile, axial, charge }: Weights,
  first: number,
  last: number,
  starts: number[],
): void {
  const { data, tile } = target;
  const p = profile[last];
  const z = axial[last];
  const q = charge[last];
  for (let j = first, to = row, left = tile; j <= last; j++, to++) {
    data[to] =
      p * profile[j] * heap[starts[0] + cell[j]] +
      z * axial[j] * heap[starts[1] + cell[j]] +
      q * charge[j] * heap[starts[2] + cell[j]];
    if (--left > 0) continue;
    to += columnOffset(target, tile) - tile;
    left = tile;
  }
}

export function fillModes(
  halfHeight: number,
  block: UnformedBlock,
  { unknowns, factors }: BlockOrder,
  diagonals: Record<Kind, Float64Array>,
  [from, to]: Range,
): void {
  const meets = componentTerms(halfHeight);
  const places = unknowns.indices.u.length;
  const pairs = packedIndex(places, 0);
  const weights = unknowns.weights();
  const sums = COMPONENTS.map((component) => {
    const { across, along, scale } = meets[component];
    const diagonal = diagonals[along].subarray(0, 2 * termCount(block) * factors.length);
    return sumTerms(block.terms.across[across], pairs, diagonal, factors.length, [from, to], scale);
  });
  const starts = [0, 0, 0];
  for (let mode = from, first = sum(factors.slice(0, from), sizeOf); mode < to; first += sizeOf(factors[mode++])) {
    const target = tilesOf(factors[mode]);
    for (let i = 0; i < target.size; i++) {
      for (let part = 0; part < 2; part++) {
        const start =
          (2 * (mode - from) + part) * pairs + packedIndex(weights.cell[first + i] % places, 0) - mode * places;
        for (let c = 0; c < 3; c++) starts[c] = sums[c] + start;
        fillRow(target, rowOffset(target, i) + part * target.tile ** 2, weights, first, first + i, starts);
      }
    }
  }
}
