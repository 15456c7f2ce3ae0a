// The one-dimensional tables from which the mirror's Galerkin matrix is Σᵢ Aᵢ ⊗ Kᵢ. G depends only on the chord ρ
// between two points of the profile and on s = |z − z'|, so with Lagrange polynomials Lᵢ in ρ:
//   Aᵢ[m, m'] = ∫∫ f_m f_m' Lᵢ(ρ)        Bⱼ[n, n'] = ∫ f_n f_n' along the line sⱼ        Kᵢ = Σⱼ G(ρᵢ, sⱼ)·Bⱼ
import { greenSums } from '../kernels/green.ts';
import { matrix, multiply } from '../kernels/matrix.ts';
import { packedIndex } from '../kernels/tiles.ts';
import { type AxisBasis, indicesOf, Resolution } from './basis.ts';
import { WAVENUMBER } from './constants.ts';
import { type DistanceGrid, distanceGrid, interpolationAt, panelOf } from './distance-grid.ts';
import { type LineAxis, linePoints, POINT_LENGTH, separationRule } from './lines.ts';
import { KINDS, type PairPoints, sumPairs, type Table } from './pair-sums.ts';
import { longestChord, type Profile, profileOf } from './profile.ts';
import { PANEL_ORDER, type Rule } from './quadrature.ts';
import type { Discretized } from './unknowns.ts';

export interface GalerkinRules {
  profile: Profile;
  axes: Record<'u' | 'v', LineAxis>;
  chords: DistanceGrid;
  /** The lines along z. */
  lines: Rule;
}

export const pairCount = (basis: AxisBasis, parity: number | null): number =>
  packedIndex(indicesOf(basis, parity).length, 0);

export function galerkinRules({ sheet, u, v }: Discretized, refinement: number): GalerkinRules {
  const profile = profileOf(sheet);
  const [across, along] = [new Resolution(u), new Resolution(v)];
  const speed = profile.speed(-1, 1);
  const feature = Math.min(across.finest * sheet.halfWidth, along.finest * sheet.halfHeight);
  const finest = feature * 1e-2 ** refinement;
  const axis = (resolution: Resolution, most: number, least: number): LineAxis => ({
    resolution,
    phase: WAVENUMBER * most,
    bend: (WAVENUMBER + 1 / least) * (most - least),
    finest: finest / most,
    refinement,
  });
  const axes = { u: axis(across, speed, sheet.halfWidth), v: axis(along, sheet.halfHeight, sheet.halfHeight) };
  const chords = distanceGrid(finest * 1e-3, feature, longestChord(profile), 0.8 * refinement);
  return { profile, axes, chords, lines: separationRule(axes.v) };
}

const CHORD_POINT_LENGTH = POINT_LENGTH + 1;

/** The profile's pairs of points, each followed by its chord, sorted into the chord's panels. */
export function pointsByChord({ profile, axes, chords }: GalerkinRules): number[][] {
  const panels = chords.breaks.slice(1).map((): number[] => []);
  const separations = separationRule(axes.u);
  const signs = profile.symmetric ? [1] : [1, -1];
  separations.nodes.forEach((delta, line) => {
    const points = linePoints(axes.u, delta, (2 / signs.length) * separations.weights[line]);
    for (const sign of signs) {
      for (let at = 0; at < points.length; at += POINT_LENGTH) {
        const u = sign * points[at];
        const other = sign * points[at + 2];
        const chord = profile.halfWidth * delta * Math.sqrt(1 + profile.slope(u, other) ** 2);
        panels[panelOf(chords, Math.log(chord))].push(u, points[at + 1], other, points[at + 3], points[at + 4], chord);
      }
    }
  });
  return panels;
}

/** Fills one panel's columns of A, which is pairs × chords. */
export function fillProfilePanel(
  basis: AxisBasis,
  rules: GalerkinRules,
  panel: number,
  points: number[],
  tables: Table[],
): void {
  const { profile, chords } = rules;
  const weigh: PairPoints['weigh'] = (from, out, charge, current) => {
    interpolationAt(chords, points[from + POINT_LENGTH], out, charge);
    const slopes = profile.slope(points[from], points[from]) * profile.slope(points[from + 2], points[from + 2]);
    const tangents = profile.halfWidth ** 2 * (1 + slopes);
    for (let i = 0; i < PANEL_ORDER; i++) out[current + i] = tangents * (out[charge + i] *= points[from + 4]);
  };
  const placeOf = (node: number, pair: number): number => pair * chords.nodes.length + panel * PANEL_ORDER + node;
  sumPairs(basis, { values: points, stride: CHORD_POINT_LENGTH, weightCount: PANEL_ORDER, weigh }, tables, placeOf);
}

/** Fills one row of B, which is lines × pairs. */
export function fillLine(
  { sheet, v }: Discretized,
  { axes, lines }: GalerkinRules,
  line: number,
  tables: Table[],
): void {
  const points = linePoints(axes.v, lines.nodes[line], 2 * lines.weights[line]);
  const weigh: PairPoints['weigh'] = (from, out, charge, current) => {
    out[current] = sheet.halfHeight ** 2 * (out[charge] = points[from + 4]);
  };
  sumPairs(
    v,
    { values: points, stride: POINT_LENGTH, weightCount: 1, weigh },
    tables,
    (_, pair, pairs) => line * pairs + pair,
  );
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
