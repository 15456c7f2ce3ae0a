// The one-dimensional tables from which the mirror's Galerkin matrix is Σᵢ Aᵢ ⊗ Kᵢ. G depends only on the chord ρ
// between two points of the profile and on s = |z − z'|, so with Lagrange polynomials Lᵢ in ρ:
//   Aᵢ[m, m'] = ∫∫ f_m f_m' Lᵢ(ρ)        Bⱼ[n, n'] = ∫ f_n f_n' along the line sⱼ        Kᵢ = Σⱼ G(ρᵢ, sⱼ)·Bⱼ
import { LRUCache } from 'lru-cache';
import { greenSums } from '../../../kernels/green.ts';
import { matrix, multiply } from '../../../kernels/matrix.ts';
import { withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { distanceGrid, type DistanceGrid } from '../../numerics/distance-grid.ts';
import type { Rule } from '../../numerics/quadrature.ts';
import { type AxisBasis, Resolution } from './basis.ts';
import { Fans } from './fans.ts';
import { type AxisRules, linePoints, separationRule } from './lines.ts';
import { sumPairs, type Table } from './pair-sums.ts';
import { longestChord, type Profile, profileOf } from './profile.ts';
import { KINDS } from './tables.ts';
import { type CylinderBasis, type Discretized, finestDetail } from './unknowns.ts';

export interface GalerkinRules {
  profile: Profile;
  axes: Record<'u' | 'v', AxisRules>;
  chords: DistanceGrid;
  fans: Fans;
  /** Along z. */
  lines: Rule;
}

/** The shortest chord that is told from others, as a share of the distance at which the grading stops. */
const SHORTEST = 1e-5;
/** Each outer node of A meets the error of the interpolation differently, and the finest functions see that as noise. */
const GRADING = 1.4;

function rulesFor(basis: CylinderBasis): GalerkinRules {
  const { sheet, u, v, refinement } = basis;
  const profile = profileOf(sheet);
  const feature = finestDetail(basis);
  const finest = feature * 1e-2 ** refinement;
  const axis = (functions: AxisBasis, speed: number): AxisRules => ({
    resolution: new Resolution(functions),
    phase: WAVENUMBER * speed,
    finest: finest / speed,
    refinement,
  });
  const axes = { u: axis(u, profile.speed(-1, 1)), v: axis(v, sheet.halfHeight) };
  const chords = distanceGrid(SHORTEST * finest, feature, longestChord(profile), 0.8 * refinement, GRADING);
  return { profile, axes, chords, fans: new Fans(profile, axes.u), lines: separationRule(axes.v) };
}

const recentRules = new LRUCache<string, GalerkinRules>({ max: 8 });

/** An estimate asks for them several times. */
export function galerkinRules(basis: CylinderBasis): GalerkinRules {
  const key = JSON.stringify([basis.sheet, basis.u, basis.v, basis.refinement]);
  const rules = recentRules.get(key) ?? rulesFor(basis);
  recentRules.set(key, rules);
  return rules;
}

/** Fills one row of B, which is lines × pairs. */
export function fillLine({ v }: Discretized, { axes, lines }: GalerkinRules, line: number, tables: Table[]): void {
  withScratch(() => sumPairs(v, linePoints(axes.v, lines.nodes[line], 2 * lines.weights[line]), tables, line));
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
