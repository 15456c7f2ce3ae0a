// The table A of galerkin-tables.ts, as an integral over θ of one over θ'. The inner one takes each function once, so
// products of two functions are formed only at the outer nodes.
// Only θ < θ' < π − θ is listed. The rest follows by swapping the two points and by u → −u.
import { type Address, heap, kernels, scratch, withScratch } from '../../../kernels/wasm.ts';
import type { DistanceGrid } from '../../numerics/distance-grid.ts';
import { lagrangeTable } from '../../numerics/lagrange.ts';
import { gaussLegendre, PANEL_ORDER } from '../../numerics/quadrature.ts';
import { waveRule } from '../../numerics/wave-rule.ts';
import type { AxisBasis } from './basis.ts';
import type { AxisRules } from './lines.ts';
import { functionCount, ofParity, pairCount, type Table } from './pair-sums.ts';
import type { Profile } from './profile.ts';
import { basisTables, type Kind, KINDS } from './tables.ts';

/** Outer nodes in one matrix product. */
const BATCH = 96;
/** The inner range closes at θ = π/2, where its integral has a logarithm. This much of the way there is not graded. */
const CLOSING = 1e-6;

/** An outer node. For each inner one, `inner` has ln(chord), cos θ', sin θ', the weight, and the weight times t·t'. */
interface Fan {
  cos: number;
  sin: number;
  inner: Float64Array;
}
const [LOG, COS, SIN, WEIGHT, TANGENTS, ENTRIES] = [0, 1, 2, 3, 4, 5];

/** The chord of a bent profile vanishes for complex points that are twice as far off as its branch points. */
const bendNearness = ({ branchPoints }: Profile): number => Math.max(0, ...branchPoints.map(([, im]) => 1 / (2 * im)));

export function outerRule(profile: Profile, { resolution, phase, finest, refinement }: AxisRules) {
  const [first, bend] = [Math.sqrt(2 * finest) / 5, 2 * bendNearness(profile)];
  const frequency = (theta: number): number => 2 * (resolution.frequency(theta) + phase * Math.sin(theta));
  const nearness = (theta: number): number =>
    Math.max(resolution.nearness(theta), 1.3 / (theta + first), 1 / (Math.PI / 2 - theta + CLOSING), bend);
  return waveRule(0, Math.PI / 2, { frequency, nearness }, refinement);
}

/** In t = θ' − θ. On a first, very short panel, t is a square, which tames the logarithm at 0. */
function innerRule(profile: Profile, { resolution, phase, finest, refinement }: AxisRules, theta: number) {
  const [sin, length, bend] = [Math.sin(theta), Math.PI - 2 * theta, bendNearness(profile)];
  const first = 0.1 * Math.min((2 * finest) / (sin + Math.sqrt(sin * sin + 2 * finest)), 10 * theta, length);
  const frequency = (t: number): number => resolution.frequency(theta + t) + phase * Math.sin(theta + t);
  const nearness = (t: number): number => Math.max(resolution.nearness(theta + t), 1 / t, bend);
  const rule = waveRule(first, length, { frequency, nearness }, refinement);
  const { nodes, weights } = gaussLegendre(PANEL_ORDER);
  nodes.forEach((node, i) => {
    rule.nodes.push((first * (1 + node) ** 2) / 4);
    rule.weights.push((first * (1 + node) * weights[i]) / 2);
  });
  return rule;
}

/** An offset mirror also needs each pair's image under u → −u, which has another chord. */
export function profileFans(profile: Profile, axis: AxisRules): Fan[] {
  const outer = outerRule(profile, axis);
  const signs = profile.symmetric ? [1] : [1, -1];
  return outer.nodes.flatMap((theta, i) => {
    const { nodes, weights } = innerRule(profile, axis, theta);
    return signs.map((sign) => {
      const u = sign * Math.cos(theta);
      const inner = new Float64Array(ENTRIES * nodes.length);
      for (let j = 0, at = 0; j < nodes.length; j++, at += ENTRIES) {
        const t = nodes[j];
        const other = (inner[at + COS] = sign * Math.cos(theta + t));
        const weight = (inner[at + WEIGHT] = (2 / signs.length) * outer.weights[i] * weights[j]);
        const delta = 2 * Math.sin(theta + t / 2) * Math.sin(t / 2);
        inner[at + LOG] = Math.log(profile.halfWidth * delta * Math.sqrt(1 + profile.slope(u, other) ** 2));
        inner[at + SIN] = Math.sin(theta + t);
        inner[at + TANGENTS] =
          weight * profile.halfWidth ** 2 * (1 + profile.slope(u, u) * profile.slope(other, other));
      }
      return { cos: u, sin: Math.sin(theta), inner };
    });
  });
}

/** The places in `inner` of the nodes whose chords lie in a panel. The first panel takes any that are shorter. */
function placesIn({ inner }: Fan, { breaks }: DistanceGrid, panel: number): number[] {
  const [from, to] = [panel === 0 ? -Infinity : breaks[panel], breaks[panel + 1]];
  const places: number[] = [];
  for (let at = 0; at < inner.length; at += ENTRIES)
    if (inner[at + LOG] >= from && inner[at + LOG] < to) places.push(at);
  return places;
}

/** At some inner nodes: the functions, and the panel's polynomials times the weights. A node of no weight may pad them. */
function tabulate(basis: AxisBasis, { inner }: Fan, places: number[], from: number, to: number) {
  const count = places.length + (places.length & 1);
  const [local, cos, sin, weights, tangents] = [0, 1, 2, 3, 4].map(() => scratch.zeros(count));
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
      const [pairs, target] = [pairCount(basis, table.parity), table[kind]];
      const packed = scratch.reserve(PANEL_ORDER * pairs);
      kernels.packSymmetricParts(packed, squares, PANEL_ORDER, size);
      for (let pair = 0, at = panel * PANEL_ORDER; pair < pairs; pair++, at += chords.nodes.length)
        for (let i = 0; i < PANEL_ORDER; i++) target[at + i] = heap[packed / 8 + i * pairs + pair];
    }
  });
}
