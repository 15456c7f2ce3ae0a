// The mirror's unknowns. The pair of indices (m, n), a cell, has two currents with the same divergence q_m·q_n:
//   along the profile   t·w_m(θ) sin θ · q_n(ψ)        along z   b·q_m(θ) · w_n(ψ) sin ψ
// The unknowns are their difference, a loop without charge, and a weighted mean, a star. Keeping the two apart keeps
// the matrix well conditioned for the tiny loops of the corner functions and of electrically small mirrors.
import type { Method } from '../../../../shared/scene/scene.ts';
import type { Cylinder, Sheet } from '../../../../shared/scene/shapes/cylinder.ts';
import { type AxisBasis, basisSize, indicesOf, Resolution, typicalFrequencies } from './basis.ts';
import { profileOf } from './profile.ts';

/** A sheet with its bases. */
export interface Discretized {
  sheet: Sheet;
  u: AxisBasis;
  v: AxisBasis;
}

export interface CylinderBasis extends Discretized {
  kind: 'cylinder';
  sheet: Cylinder;
  method: Method;
  /** Scales the number of quadrature panels. */
  refinement: number;
  /** For the iterative solve. */
  unformed?: true;
}

/** In wavelengths. */
export const finestDetail = ({ sheet, u, v }: Discretized): number =>
  Math.min(new Resolution(u).finest * sheet.halfWidth, new Resolution(v).finest * sheet.halfHeight);

/** The parities of m and n in one independent block of the matrix. An offset mirror has no parity in m. */
export interface Parity {
  u: number | null;
  v: number;
}

/** Unknown i is profile[i] of its cell's first current plus axial[i] of the second. Its charge is charge[i]·q_m·q_n. */
export interface Unknowns {
  count: number;
  /** The unknowns of the coarse bases come first. */
  coarse: number;
  /** m·(size of the v basis) + n */
  cell: Int32Array;
  profile: Float64Array;
  axial: Float64Array;
  charge: Float64Array;
}

export function countUnknowns({ u, v }: Discretized, parity: Parity): number {
  const [ms, ns] = [indicesOf(u, parity.u), indicesOf(v, parity.v)];
  return ms.filter(Boolean).length * ns.length + ms.length * ns.filter(Boolean).length;
}

export function listUnknowns(mirror: Discretized, parity: Parity): Unknowns {
  const { sheet, u, v } = mirror;
  const count = countUnknowns(mirror, parity);
  const cell = new Int32Array(count);
  const [profile, axial, charge] = [0, 1, 2].map(() => new Float64Array(count));
  const across = typicalFrequencies(u).map((frequency) => (frequency / sheet.halfWidth) ** 2);
  const along = typicalFrequencies(v).map((frequency) => (frequency / sheet.halfHeight) ** 2);
  const ns = indicesOf(v, parity.v);
  const columns = basisSize(v);
  const ms = indicesOf(u, parity.u);
  let [next, coarse] = [0, 0];
  for (const isCoarse of [true, false]) {
    for (const m of ms) {
      for (const n of ns) {
        if ((m < u.coarse && n < v.coarse) !== isCoarse || m + n === 0) continue;
        // The star leans to the direction in which its charge needs less current.
        cell[next] = m * columns + n;
        profile[next] = across[m] / (across[m] + along[n]);
        axial[next] = 1 - profile[next];
        charge[next++] = 1;
        if (m === 0 || n === 0) continue;
        cell[next] = m * columns + n;
        profile[next] = 1;
        axial[next++] = -1;
      }
    }
    if (isCoarse) coarse = next;
  }
  return { count, coarse, cell, profile, axial, charge };
}

export function allParities(sheet: Sheet): Parity[] {
  return (profileOf(sheet).symmetric ? [0, 1] : [null]).flatMap((u) => [1, 0].map((v) => ({ u, v })));
}
