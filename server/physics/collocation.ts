// The paper's method: Chebyshev series, with tangential E set to zero at Gauss–Legendre nodes.
// Each component has as many nodes on an axis as it has functions there. A block of one parity keeps half of them.
import type { Sheet } from '../../shared/geometry.ts';
import { solveDense } from '../kernels/lu.ts';
import { addBlock, block, type ComplexMatrix, complexMatrix, matrix, multiply, setEntry } from '../kernels/matrix.ts';
import { type AxisBasis, basisSize, functionsAt, sineBasis } from './basis.ts';
import { K_ETA, WAVENUMBER } from './constants.ts';
import { type DistanceGrid, distanceGrid, interpolationAt } from './distance-grid.ts';
import { longestChord, type Profile, profileOf } from './profile.ts';
import { centredRule, gaussLegendre, PANEL_ORDER } from './quadrature.ts';
import { splitKernel } from './split-kernel.ts';
import { widthRule } from './strip.ts';
import { type Discretized, listUnknowns, type Parity } from './unknowns.ts';

/** The equations for one component of E: every pair of nodes, u slowest. The signs are those of E under u → −u, v → −v. */
export interface Equations {
  component: 'profile' | 'axial';
  us: number[];
  vs: number[];
  signs: [u: number | null, v: number];
}

export function equationsOf({ u, v }: Discretized, parity: Parity): Equations[] {
  const signOf = (index: number, current: boolean): number => ((index === 1) === current ? 1 : -1);
  const nodes = (basis: AxisBasis, current: boolean, sign: number | null): number[] =>
    [...gaussLegendre(basis.sines + (current ? 0 : 1)).nodes].filter((node) => sign === null || node > -sign * 1e-9);
  return (['profile', 'axial'] as const).map((component) => {
    const across = component === 'profile';
    const signs: Equations['signs'] = [parity.u === null ? null : signOf(parity.u, across), signOf(parity.v, !across)];
    return { component, us: nodes(u, across, signs[0]), vs: nodes(v, !across, signs[1]), signs };
  });
}

/** ∫ Lᵢ(ρ)·f_m dθ' for the point u, as chords × functions: with t·t' for currents, and with t·(r − r')/ρ² for `radial`. */
function profileIntegrals(profile: Profile, basis: AxisBasis, chords: DistanceGrid, u: number, finest: number) {
  const rule = centredRule(Math.acos(u), finest, basis.sines + WAVENUMBER * profile.speed(-1, 1));
  const [tangential, plain, radial] = [0, 1, 2].map(() => matrix(rule.angles.length, chords.nodes.length));
  const lagrange = new Float64Array(PANEL_ORDER);
  const slope = profile.slope(u, u);
  rule.offsets.forEach((offset, p) => {
    const secant = profile.slope(u, u - offset);
    const chord = profile.halfWidth * Math.abs(offset) * Math.hypot(1, secant);
    const first = p * chords.nodes.length + interpolationAt(chords, chord, lagrange);
    const tangents = profile.halfWidth ** 2 * (1 + slope * profile.slope(u - offset, u - offset));
    lagrange.forEach((share, i) => {
      const weight = (plain.data[first + i] = share * rule.weights[p]);
      tangential.data[first + i] = weight * tangents;
      radial.data[first + i] = (weight * (1 + slope * secant)) / (offset * (1 + secant * secant));
    });
  });
  const { current, charge } = functionsAt(basis, rule.angles);
  return {
    tangential: multiply(tangential, current, 'AtB'),
    plain: multiply(plain, charge, 'AtB'),
    radial: multiply(radial, charge, 'AtB'),
  };
}

/** Fills `target` with E/(−jkη) of each unknown: along t = dr/du for the first equations, along b·ẑ for the second. */
export function fillCollocationBlock(
  mirror: Discretized,
  parity: Parity,
  target: ComplexMatrix,
  report: (done: number) => void,
): void {
  const { sheet, u, v } = mirror;
  const profile = profileOf(sheet);
  const unknowns = listUnknowns(mirror, parity);
  const feature = Math.min(sheet.halfWidth / u.sines ** 2, sheet.halfHeight / v.sines ** 2);
  const finest = 1e-4 * feature;
  const chords = distanceGrid((3e-2 * finest) / u.sines, feature / 10, longestChord(profile), 1.3);
  const cells = basisSize(u) * basisSize(v);
  let first = 0;
  for (const { component, us, vs } of equationsOf(mirror, parity)) {
    const across = us.map((node) => profileIntegrals(profile, u, chords, node, finest / sheet.halfWidth));
    const alongProfile = component === 'profile';
    const [currentScale, chargeScale] = alongProfile ? [1, 1] : [sheet.halfHeight ** 2, sheet.halfHeight];
    vs.forEach((node, b) => {
      const kernel = splitKernel(v, sheet.halfHeight, Math.acos(node), chords.nodes, chords.nodes[0] / 2);
      const vector = multiply(kernel.green, alongProfile ? kernel.charge : kernel.current);
      const scalar = multiply(alongProfile ? kernel.radial : kernel.axial, kernel.charge);
      across.forEach(({ tangential, plain, radial }, a) => {
        const currents = multiply(alongProfile ? tangential : plain, vector, 'AtB').data;
        const charges = multiply(alongProfile ? radial : plain, scalar, 'AtB').data;
        unknowns.cell.forEach((cell, j) => {
          const c = currentScale * unknowns[component][j];
          const q = (chargeScale * unknowns.charge[j]) / WAVENUMBER ** 2;
          const [re, im] = [
            c * currents[cell] + q * charges[cell],
            c * currents[cells + cell] + q * charges[cells + cell],
          ];
          setEntry(target, first + a * vs.length + b, j, re, im);
        });
      });
      report((first + (b + 1) * us.length) / unknowns.count);
    });
    first += us.length * vs.length;
  }
}

/** Writes E at a point: Re Ex, Im Ex, … Im Ez. */
export type FieldSampler = (x: number, y: number, z: number) => Float64Array;

/** The right-hand sides of every block, as equations × sources: each field's part of the block's parity. */
export function sampleSources(mirror: Discretized, parity: Parity, sources: FieldSampler[]): ComplexMatrix {
  const { sheet } = mirror;
  const profile = profileOf(sheet);
  const equations = equationsOf(mirror, parity);
  const result = complexMatrix(
    equations.reduce((count, { us, vs }) => count + us.length * vs.length, 0),
    sources.length,
  );
  sources.forEach((fieldAt, column) => {
    let row = 0;
    for (const { component, us, vs, signs } of equations) {
      const images = (signs[0] === null ? [1] : [1, -1]).flatMap((su) =>
        [1, -1].map((sv) => ({ su, sv, sign: (su < 0 ? (signs[0] ?? 1) : 1) * (sv < 0 ? signs[1] : 1) })),
      );
      for (const [u, v] of us.flatMap((u) => vs.map((v) => [u, v]))) {
        const sum = [0, 0];
        for (const { su, sv, sign } of images) {
          const field = fieldAt(profile.x(su * u), profile.y(su * u), sv * v * sheet.halfHeight);
          for (const part of [0, 1]) {
            const across = profile.halfWidth * (field[part] + profile.slope(su * u, su * u) * field[2 + part]);
            sum[part] +=
              (sign * (component === 'profile' ? across : sheet.halfHeight * field[4 + part])) / images.length;
          }
        }
        setEntry(result, row++, column, -sum[1] / K_ETA, sum[0] / K_ETA);
      }
    }
  });
  return result;
}

/** Ez/(−jkη) of the terms 1, 2, … of a strip at z = half·cos(centre), summed across the width in θ. */
export function stripFieldRow({ halfWidth, halfHeight }: Sheet, terms: number, centre: number): ComplexMatrix {
  const finest = 1e-5 * Math.min(halfWidth, halfHeight / terms);
  const across = widthRule(halfWidth, finest);
  const kernel = splitKernel(sineBasis(terms), halfHeight, centre, across.nodes, across.nodes[0]);
  const weights = matrix(1, across.weights.length, across.weights);
  const row = complexMatrix(1, terms + 1);
  addBlock(row, multiply(multiply(weights, kernel.green), kernel.current), 0, 0, halfHeight);
  addBlock(row, multiply(multiply(weights, kernel.axial), kernel.charge), 0, 0, 1 / WAVENUMBER ** 2);
  return block(row, 0, 1, 1, terms);
}

/**
 * The strip's equations at its nodes, recombined into coefficients of U_n. The gap's step cannot be sampled, only
 * projected on the U_n; in this form the right-hand sides are those of the Galerkin matrix.
 */
export function collocationStripMatrix(sheet: Sheet, terms: number): ComplexMatrix {
  const [fields, chebyshev] = [complexMatrix(terms, terms), complexMatrix(terms, terms)];
  const { nodes } = gaussLegendre(terms);
  for (let b = 0; b < terms / 2; b++) {
    const angle = Math.acos(nodes[b]);
    const { data } = stripFieldRow(sheet, terms, angle);
    for (let n = 0; n < terms; n++) {
      const value = (2 * Math.sin((n + 1) * angle)) / (Math.sin(angle) * Math.PI * sheet.halfHeight);
      for (const [row, sign] of [
        [b, 1],
        [terms - 1 - b, n % 2 ? -1 : 1],
      ]) {
        setEntry(fields, row, n, sign * data[n], sign * data[terms + n]);
        setEntry(chebyshev, row, n, sign * value, 0);
      }
    }
  }
  return solveDense(chebyshev, fields);
}
