// The table A of galerkin-tables.ts, as an integral over θ of one over θ'. The inner one takes each function once, so
// products of two functions are formed only at the outer nodes.
import { type Address, heap, kernels, scratch, withScratch } from '../../../kernels/wasm.ts';
import type { DistanceGrid } from '../../numerics/distance-grid.ts';
import { lagrangeTable } from '../../numerics/lagrange.ts';
import { gaussLegendre, PANEL_ORDER } from '../../numerics/quadrature.ts';
import type { AxisBasis } from './basis.ts';
import { COS, ENTRIES, type Fan, LOG, SIN, TANGENTS, WEIGHT } from './fans.ts';
import { functionCount, ofParity, pairCount, type Table } from './pair-sums.ts';
import { basisTables, type Kind, KINDS } from './tables.ts';

/** Outer nodes in one matrix product. */
const BATCH = 96;

/** The places in `inner` of the nodes whose chords lie in a panel. The first panel takes any that are shorter. */
function placesIn({ inner }: Fan, { breaks }: DistanceGrid, panel: number): number[] {
  const from = panel === 0 ? -Infinity : breaks[panel];
  const to = breaks[panel + 1];
  const places: number[] = [];
  for (let at = 0; at < inner.length; at += ENTRIES)
    if (inner[at + LOG] >= from && inner[at + LOG] < to) places.push(at);
  return places;
}

/** At some inner nodes: the functions, and the panel's polynomials times the weights. A node of no weight may pad them. */
function tabulate(basis: AxisBasis, { inner }: Fan, places: number[], from: number, to: number) {
  const count = places.length + (places.length & 1);
  const local = scratch.zeros(5 * count);
  const cos = local + 8 * count;
  const sin = cos + 8 * count;
  const weights = sin + 8 * count;
  const tangents = weights + 8 * count;
  for (let p = 0; p < count; p++) {
    const at = places[Math.min(p, places.length - 1)];
    heap[local / 8 + p] = Math.max(-1, (2 * (inner[at + LOG] - from)) / (to - from) - 1);
    heap[cos / 8 + p] = inner[at + COS];
    heap[sin / 8 + p] = inner[at + SIN];
    if (p === places.length) break;
    heap[weights / 8 + p] = inner[at + WEIGHT];
    heap[tangents / 8 + p] = inner[at + TANGENTS];
  }
  const polynomials = {
    charge: lagrangeTable(gaussLegendre(PANEL_ORDER), local, weights, count),
    current: lagrangeTable(gaussLegendre(PANEL_ORDER), local, tangents, count),
  };
  return { count, polynomials, functions: basisTables(basis, cos, sin, count) };
}

/** One kind of one table. `squares` is polynomials × inner functions × outer functions. */
interface Sum {
  table: Table;
  kind: Kind;
  size: number;
  squares: Address;
}

function addBatch(basis: AxisBasis, batch: { fan: Fan; places: number[] }[], range: number[], sums: Sum[]): void {
  const inners = sums.map(({ size }) => scratch.zeros(batch.length * PANEL_ORDER * size));
  batch.forEach(({ fan, places }, i) =>
    withScratch(() => {
      const { count, polynomials, functions } = tabulate(basis, fan, places, range[0], range[1]);
      sums.forEach(({ table, kind, size }, s) => {
        const [own, stride] = ofParity(functions[kind], table, count);
        const row = inners[s] + 8 * i * PANEL_ORDER * size;
        kernels.multiplyAdd(PANEL_ORDER, size, count, 1, polynomials[kind], count, 1, own, 1, stride, row, size);
      });
    }),
  );
  const padded = batch.length & 1 ? [...batch, batch[0]] : batch;
  const [cos, sin] = (['cos', 'sin'] as const).map((key) => scratch.copy(padded.map(({ fan }) => fan[key])));
  const functions = basisTables(basis, cos, sin, padded.length);
  sums.forEach(({ table, kind, size, squares }, s) => {
    const [own, stride] = ofParity(functions[kind], table, padded.length);
    const rows = PANEL_ORDER * size;
    kernels.multiplyAdd(rows, size, batch.length, 1, inners[s], 1, rows, own, 1, stride, squares, size);
  });
}

/** From a panel's polynomials × pairs to the first columns of a table whose rows are `length` long. */
function pasteTransposed(table: Float64Array, length: number, packed: Address, pairs: number): void {
  for (let pair = 0, at = 0; pair < pairs; pair++, at += length)
    for (let i = 0; i < PANEL_ORDER; i++) table[at + i] = heap[packed / 8 + i * pairs + pair];
}

/** Fills one panel's columns of A, which is pairs × chords. */
export function fillProfilePanel(
  basis: AxisBasis,
  fans: Fan[],
  chords: DistanceGrid,
  panel: number,
  tables: Table[],
): void {
  const reaching = fans
    .map((fan) => ({ fan, places: placesIn(fan, chords, panel) }))
    .filter(({ places }) => places.length > 0);
  withScratch(() => {
    const sums = tables.flatMap((table) => {
      const size = functionCount(basis, table.parity);
      return KINDS.map((kind): Sum => ({ table, kind, size, squares: scratch.zeros(PANEL_ORDER * size * size) }));
    });
    for (let first = 0; first < reaching.length; first += BATCH)
      withScratch(() => addBatch(basis, reaching.slice(first, first + BATCH), chords.breaks.slice(panel), sums));
    for (const { table, kind, size, squares } of sums) {
      const pairs = pairCount(basis, table.parity);
      const packed = scratch.reserve(PANEL_ORDER * pairs);
      kernels.packSymmetricParts(packed, squares, PANEL_ORDER, size);
      pasteTransposed(table[kind].subarray(panel * PANEL_ORDER), chords.nodes.length, packed, pairs);
    }
  });
}
