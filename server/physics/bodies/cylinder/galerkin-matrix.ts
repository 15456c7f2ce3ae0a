// One block of the mirror's Galerkin matrix, S = ∫∫ J·J' G − ∫∫ div J div J' G/k², from its Kronecker tables.
import { addProduct, complexMatrix, load, matrix, operandAt } from '../../../kernels/matrix.ts';
import { columnOffset, packedIndex, rowOffset, type TiledMatrix } from '../../../kernels/tiles.ts';
import { heap, scratch, view, withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { basisSize, indicesOf } from './basis.ts';
import { pairCount, type Table } from './pair-sums.ts';
import type { Component } from './sheet-current.ts';
import { KINDS } from './tables.ts';
import { type Discretized, listUnknowns, type Parity } from './unknowns.ts';

/** A and K of galerkin-tables.ts, for one parity. */
interface BlockTables {
  /** Pairs (m, m') × chords. */
  across: Table;
  /** Chords × pairs (n, n'): the real plane, then the imaginary one. */
  kernel: Table;
}

/** Σ A ⊗ K for each component, as a run of pairs (m, m') × all pairs (n, n'): the real plane, then the imaginary one. */
type Sums = Record<Component, Float64Array>;

/** For each unknown: its weights, its place among the functions along z, and its offsets in the tiles. */
interface Placed extends Record<Component | 'rowAt' | 'columnAt', Float64Array> {
  place: Int32Array;
}

/** The entries between the unknowns of two functions across, whose row of the sums begins at `start`. */
function scatter(
  { data, tile }: TiledMatrix,
  { profile, axial, charge, place, rowAt, columnAt }: Placed,
  rows: number[],
  others: number[],
  start: number,
  { profile: tt, axial: zz, charge: qq }: Sums,
): void {
  const plane = tile * tile;
  const imaginary = tt.length / 2;
  for (const i of rows) {
    const p = profile[i];
    const z = axial[i];
    const q = charge[i];
    const n = place[i];
    for (const j of others) {
      const other = place[j];
      const re = start + (n > other ? ((n * (n + 1)) >> 1) + other : ((other * (other + 1)) >> 1) + n);
      const im = re + imaginary;
      const pp = p * profile[j];
      const az = z * axial[j];
      const cq = q * charge[j];
      const at = i > j ? rowAt[i] + columnAt[j] : rowAt[j] + columnAt[i];
      data[at] = pp * tt[re] + az * zz[re] + cq * qq[re];
      data[at + plane] = pp * tt[im] + az * zz[im] + cq * qq[im];
    }
  }
}

/** Returns a function that fills the entries of the packed pairs (m, m') from `from` to `to`. */
export function blockFiller(mirror: Discretized, parity: Parity, { across, kernel }: BlockTables, target: TiledMatrix) {
  const { count, cell, profile, axial, charge } = listUnknowns(mirror, parity);
  const columns = basisSize(mirror.v);
  const ms = indicesOf(mirror.u, parity.u);
  const pairs = pairCount(mirror.v, parity.v);
  const chords = kernel.charge.length / (2 * pairs);
  const rowAt = Float64Array.from({ length: count }, (_, i) => rowOffset(target, i));
  const columnAt = Float64Array.from({ length: count }, (_, i) => columnOffset(target, i));
  const place = cell.map((index) => (index % columns) >> 1);
  const unknownsOf = ms.map((): number[] => []);
  cell.forEach((index, i) => unknownsOf[ms.indexOf(Math.floor(index / columns))].push(i));
  const placed = { profile, axial, charge, place, rowAt, columnAt };

  return (from: number, to: number): void =>
    withScratch(() => {
      const rows = to - from;
      const [charges, currents] = KINDS.map((kind) =>
        load(matrix(rows, chords, across[kind].subarray(from * chords, to * chords))),
      );
      const [tt, zz, qq] = [0, 1, 2].map(() => operandAt(scratch.zeros(2 * rows * pairs), rows, pairs, true));
      const right = load(complexMatrix(chords, pairs, kernel.charge));
      addProduct(rows, pairs, chords, 1, currents, right, tt);
      addProduct(rows, pairs, chords, -1 / WAVENUMBER ** 2, charges, right, qq);
      heap.set(kernel.current, right.address / 8);
      addProduct(rows, pairs, chords, mirror.sheet.halfHeight ** 2, charges, right, zz);
      const valuesOf = ({ address }: typeof tt): Float64Array => view(address, 2 * rows * pairs);
      const sums = { profile: valuesOf(tt), axial: valuesOf(zz), charge: valuesOf(qq) };
      for (let pair = from, m = 0; pair < to; pair++) {
        while (packedIndex(m + 1, 0) <= pair) m++;
        scatter(target, placed, unknownsOf[m], unknownsOf[pair - packedIndex(m, 0)], (pair - from) * pairs, sums);
      }
    });
}
