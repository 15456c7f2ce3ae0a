// The one-dimensional tables from which the mirror's Galerkin matrix is Σᵢ Aᵢ ⊗ Kᵢ. G depends only on the chord ρ
// between two points of the profile and on s = |z − z'|, so with Lagrange polynomials Lᵢ in ρ:
//   Aᵢ[m, m'] = ∫∫ f_m f_m' Lᵢ(ρ)        Bⱼ[n, n'] = ∫ f_n f_n' along the line sⱼ        Kᵢ = Σⱼ G(ρᵢ, sⱼ)·Bⱼ
import { greenSums } from '../../../kernels/green.ts';
import { matrix, multiply } from '../../../kernels/matrix.ts';
import { type Address, heap, kernels, scratch, view, withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { convergenceRate, termsNeeded } from '../../numerics/convergence.ts';
import { distanceGrid, type DistanceGrid } from '../../numerics/distance-grid.ts';
import { lagrangeTable } from '../../numerics/lagrange.ts';
import { gaussLegendre, lagrangeAt, PANEL_ORDER, type Rule } from '../../numerics/quadrature.ts';
import { type AxisBasis, Resolution } from './basis.ts';
import { type LineAxis, linePoints, type LinePoints, separationRule } from './lines.ts';
import { pairCount, sumPairs, type Table } from './pair-sums.ts';
import { longestChord, type Profile, profileOf } from './profile.ts';
import { type Kind, KINDS } from './tables.ts';
import { type CylinderBasis, type Discretized, finestDetail } from './unknowns.ts';

export interface GalerkinRules {
  profile: Profile;
  axes: Record<'u' | 'v', LineAxis>;
  chords: DistanceGrid;
  /** The lines across the profile, and along z. */
  separations: Rule;
  lines: Rule;
}

export function galerkinRules(basis: CylinderBasis): GalerkinRules {
  const { sheet, u, v, refinement } = basis;
  const profile = profileOf(sheet);
  const [across, along] = [new Resolution(u), new Resolution(v)];
  const speed = profile.speed(-1, 1);
  const feature = finestDetail(basis);
  const finest = feature * 1e-2 ** refinement;
  const axis = (resolution: Resolution, most: number, least: number): LineAxis => ({
    resolution,
    phase: WAVENUMBER * most,
    bend: (WAVENUMBER + 1 / least) * (most - least),
    finest: finest / most,
    refinement,
  });
  const axes = { u: axis(across, speed, sheet.halfWidth), v: axis(along, sheet.halfHeight, sheet.halfHeight) };
  const separations = separationRule(axes.u);
  const shortest = 0.99 * separations.nodes[0] * sheet.halfWidth;
  const chords = distanceGrid(shortest, feature, longestChord(profile), 0.8 * refinement);
  return { profile, axes, chords, separations, lines: separationRule(axes.v) };
}

/** The points of a line whose chords lie in one panel, with ln(chord) and the weight times t·t' for each. */
interface PanelPoints extends LinePoints {
  logs: Address;
  tangents: Address;
  least: number;
  most: number;
}

/** An offset mirror also needs each pair's image under u → −u, which has another chord. */
function pointsInPanel(profile: Profile, line: LinePoints, delta: number, from: number, to: number): PanelPoints {
  const [cos, sin, otherCos, otherSin, weights, logs, tangents] = [0, 1, 2, 3, 4, 5, 6].map(() =>
    scratch.zeros(2 * line.count),
  );
  const base = Math.log(profile.halfWidth * delta);
  let count = 0;
  let least = Infinity;
  let most = -Infinity;
  for (let sign = 1; sign >= (profile.symmetric ? 1 : -1); sign -= 2) {
    for (let p = 0; p < line.count; p++) {
      const u = sign * heap[line.cos / 8 + p];
      const other = sign * heap[line.otherCos / 8 + p];
      const log = base + Math.log(1 + profile.slope(u, other) ** 2) / 2;
      if (log < from || log >= to) continue;
      least = Math.min(least, log);
      most = Math.max(most, log);
      heap[cos / 8 + count] = u;
      heap[sin / 8 + count] = heap[line.sin / 8 + p];
      heap[otherCos / 8 + count] = other;
      heap[otherSin / 8 + count] = heap[line.otherSin / 8 + p];
      heap[logs / 8 + count] = log;
      const weight = (heap[weights / 8 + count] = heap[line.weights / 8 + p]);
      heap[tangents / 8 + count++] =
        weight * profile.halfWidth ** 2 * (1 + profile.slope(u, u) * profile.slope(other, other));
    }
  }
  // A last point of no weight makes the count even.
  if (count & 1) heap[logs / 8 + count++] = least;
  return { count, cos, sin, otherCos, otherSin, weights, logs, tangents, least, most };
}

/**
 * Along one line the chord changes little, so a few nodes of its own stand in for the panel's.
 * Returns the points' weights on those nodes, and `spread`, the panel's polynomials at them.
 */
function condense(points: PanelPoints, from: number, to: number, decay: number) {
  const { least, most, count, logs } = points;
  const half = (most - least) / 2;
  const phase = WAVENUMBER * Math.exp(most) * half;
  const rate = convergenceRate(least, most, least + half, Math.PI / 2);
  const order = half < 1e-12 ? 1 : Math.min(PANEL_ORDER, Math.ceil(termsNeeded(phase, rate, decay)));
  for (let p = logs / 8; p < logs / 8 + count; p++) heap[p] = order === 1 ? 0 : (heap[p] - least) / half - 1;
  const spread = scratch.reserve(order * PANEL_ORDER);
  gaussLegendre(order).nodes.forEach((node, i) =>
    lagrangeAt(
      gaussLegendre(PANEL_ORDER),
      (2 * (least + half * (1 + node) - from)) / (to - from) - 1,
      heap,
      spread / 8 + i * PANEL_ORDER,
    ),
  );
  const weights = {
    charge: lagrangeTable(gaussLegendre(order), logs, points.weights, count),
    current: lagrangeTable(gaussLegendre(order), logs, points.tangents, count),
  };
  return { order, weights, spread };
}

/** Fills one panel's columns of A, which is pairs × chords. */
export function fillProfilePanel(basis: AxisBasis, rules: GalerkinRules, panel: number, tables: Table[]): void {
  const { profile, axes, chords, separations } = rules;
  const [from, to] = chords.breaks.slice(panel, panel + 2);
  const counts = tables.map(({ parity }) => pairCount(basis, parity));
  const steepest = profile.speed(-1, 1);
  withScratch(() => {
    const totals = counts.map((pairs): Record<Kind, Address> => ({
      charge: scratch.zeros(pairs * PANEL_ORDER),
      current: scratch.zeros(pairs * PANEL_ORDER),
    }));
    const addLine = (delta: number, weight: number): void => {
      const line = linePoints(axes.u, delta, (profile.symmetric ? 2 : 1) * weight);
      const points = pointsInPanel(profile, line, delta, from, to);
      if (points.count === 0) return;
      const { order, weights, spread } = condense(points, from, to, 15 * axes.u.refinement);
      sumPairs(basis, points, weights, order, tables, (sums, t, kind) =>
        kernels.multiplyAdd(
          counts[t],
          PANEL_ORDER,
          order,
          1,
          sums,
          1,
          counts[t],
          spread,
          PANEL_ORDER,
          1,
          totals[t][kind],
          PANEL_ORDER,
        ),
      );
    };
    separations.nodes.forEach((delta, line) => {
      const reaches = Math.log(delta * profile.halfWidth) <= to + 1e-9 && Math.log(delta * steepest) >= from - 1e-9;
      if (reaches) withScratch(() => addLine(delta, separations.weights[line]));
    });
    tables.forEach((table, t) => {
      for (const kind of KINDS) {
        for (let pair = 0; pair < counts[t]; pair++) {
          table[kind].set(
            view(totals[t][kind] + 8 * pair * PANEL_ORDER, PANEL_ORDER),
            pair * chords.nodes.length + panel * PANEL_ORDER,
          );
        }
      }
    });
  });
}

/** Fills one row of B, which is lines × pairs. */
export function fillLine({ v }: Discretized, { axes, lines }: GalerkinRules, line: number, tables: Table[]): void {
  withScratch(() => {
    const points = linePoints(axes.v, lines.nodes[line], 2 * lines.weights[line]);
    sumPairs(v, points, { charge: points.weights, current: points.weights }, 1, tables, (sums, t, kind) => {
      const pairs = pairCount(v, tables[t].parity);
      tables[t][kind].set(view(sums, pairs), line * pairs);
    });
  });
}

/** Fills the rows `from` to `to` of K, which is complex, chords × pairs. */
export function fillKernelRows(
  halfHeight: number,
  rules: GalerkinRules,
  from: number,
  to: number,
  lines: Table,
  kernel: Table,
): void {
  const offsets = rules.lines.nodes.map((delta) => delta * halfHeight);
  const green = greenSums(
    Array.from(rules.chords.nodes.subarray(from, to), (rho) => [rho]),
    [1],
    offsets,
  );
  for (const kind of KINDS) {
    const pairs = lines[kind].length / offsets.length;
    const { data } = multiply(green, matrix(offsets.length, pairs, lines[kind]));
    kernel[kind].set(data.subarray(0, data.length / 2), from * pairs);
    kernel[kind].set(data.subarray(data.length / 2), kernel[kind].length / 2 + from * pairs);
  }
}
