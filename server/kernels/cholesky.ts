// A = L·Lᵀ for a complex symmetric matrix, in place, tile by tile. Diagonal tiles end up holding their own inverse.
// There is no pivoting, so the factor of any leading block of A is the same block of L.
import {
  addProduct,
  block,
  type ComplexMatrix,
  from,
  operandAt,
  setBlock,
  transposed,
  viewOf,
  zerosInScratch,
} from './matrix.ts';
import { tileAt, type TiledMatrix } from './tiles.ts';
import { type Address, heap, kernels, scratch, view, withScratch } from './wasm.ts';

/**
 * Sums products A·Bᵀ of complex tiles with three real products each:
 * Re = ArBr − AiBi, Im = (Ar + Ai)(Br + Bi) − ArBr − AiBi.
 */
function tileProducts(tile: number) {
  const area = tile * tile;
  const plane = 8 * area;
  const sums = scratch.zeros(3 * area);
  const [a, b] = [scratch.reserve(3 * area), scratch.reserve(3 * area)];
  const fetch = (to: Address, source: Float64Array): void => {
    heap.set(source, to / 8);
    kernels.addVectors(to + 2 * plane, to, to + plane, 1, area);
  };
  return {
    add(left: Float64Array, right: Float64Array): void {
      fetch(a, left);
      fetch(b, right);
      for (let at = 0; at < 3 * plane; at += plane) {
        kernels.multiplyAdd(tile, tile, tile, 1, a + at, tile, 1, b + at, 1, tile, sums + at, tile);
      }
    },
    /** Adds sign times the sum to the tile at `target`, and starts a new sum. */
    flush(target: Address, sign: number): void {
      kernels.addVectors(target, target, sums, sign, area);
      kernels.addVectors(target, target, sums + plane, -sign, area);
      for (let part = 0; part < 3; part++) {
        kernels.addVectors(target + plane, target + plane, sums + part * plane, part === 2 ? sign : -sign, area);
      }
      view(sums, 3 * area).fill(0);
    },
  };
}

/** Turns tile (i, j) of A into that of L. `ready(row, column)` must return only once that tile of L is finished. */
export function factorTile(a: TiledMatrix, i: number, j: number, ready: (row: number, column: number) => void): void {
  withScratch(() => {
    const own = tileAt(a, i, j);
    const address = scratch.copy(own);
    const work = view(address, own.length);
    const products = tileProducts(a.tile);
    for (let k = 0; k < j; k++) {
      ready(i, k);
      ready(j, k);
      products.add(tileAt(a, i, k), tileAt(a, j, k));
    }
    products.flush(address, -1);
    if (i === j) {
      kernels.invertCholeskyFactor(address, a.tile);
    } else {
      ready(j, j);
      products.add(work, tileAt(a, j, j));
      work.fill(0);
      products.flush(address, 1);
    }
    own.set(work);
  });
}

function substituteInScratch(factor: TiledMatrix, right: ComplexMatrix, forward: boolean): ComplexMatrix {
  const { tile, count } = factor;
  const { columns } = right;
  const rest = zerosInScratch(tile * count, columns);
  const x = zerosInScratch(tile * count, columns);
  setBlock(viewOf(rest), right);
  const stored = operandAt(scratch.reserve(2 * tile * tile), tile, tile, true);
  const l = forward ? stored : transposed(stored);
  for (let step = 0; step < count; step++) {
    const i = forward ? step : count - 1 - step;
    for (let earlier = 0; earlier <= step; earlier++) {
      const j = forward ? earlier : count - 1 - earlier;
      heap.set(tileAt(factor, Math.max(i, j), Math.min(i, j)), stored.address / 8);
      if (j === i) addProduct(tile, columns, tile, 1, l, from(rest, i * tile, 0), from(x, i * tile, 0));
      else addProduct(tile, columns, tile, -1, l, from(x, j * tile, 0), from(rest, i * tile, 0));
    }
  }
  return block(viewOf(x), 0, 0, right.rows, columns);
}

/** L⁻¹·right going `forward`, L⁻ᵀ·right going `backward`. */
export const substitute = (
  factor: TiledMatrix,
  right: ComplexMatrix,
  direction: 'forward' | 'backward',
): ComplexMatrix => withScratch(() => substituteInScratch(factor, right, direction === 'forward'));
