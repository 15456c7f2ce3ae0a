// The paper's method on the mirror: Chebyshev series, and tangential E sampled at Gauss–Legendre nodes through the
// split kernel. Each component has as many nodes on an axis as it has functions there.
//
// The samples are recombined into the Chebyshev coefficients of their interpolant, so that rows are loops and stars as
// the unknowns are. That alone changes nothing. It then lets the loops' rows leave out the field of the charge, which
// has no curl: its samples do have one near the corners, and would drive false loops there at any order.
import { addBlock, complexMatrix, type ComplexMatrix, matrix, type Matrix, multiply } from '../../../kernels/matrix.ts';
import { WAVENUMBER } from '../../constants.ts';
import { distanceGrid, type DistanceGrid, interpolationAt } from '../../numerics/distance-grid.ts';
import { centredRule, PANEL_ORDER } from '../../numerics/quadrature.ts';
import { type AxisBasis, basisSize } from './basis.ts';
import { rootInterval } from './moments.ts';
import { longestChord, type Profile, profileOf } from './profile.ts';
import { splitKernel } from './split-kernel.ts';
import { functionsAt } from './tables.ts';
import { type Discretized, listUnknowns, type Parity } from './unknowns.ts';

type Direction = 'profile' | 'axial';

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

interface Integrals {
  /** For the field along t = dr/du, or along b·ẑ. Each term of a field is acrossᵀ·along, functions of u × of v. */
  across: (direction: Direction, u: number) => [currents: Matrix, charges: Matrix];
  along: (direction: Direction, v: number) => [currents: ComplexMatrix, charges: ComplexMatrix];
}

/** The two factors of E/(−jkη) at a point of the mirror, for every cell's current and for its charge. */
export function collocationIntegrals({ sheet, u, v }: Discretized): Integrals {
  const profile = profileOf(sheet);
  const feature = Math.min(sheet.halfWidth / u.sines ** 2, sheet.halfHeight / v.sines ** 2);
  const finest = 1e-4 * feature;
  const chords = distanceGrid((3e-2 * finest) / u.sines, feature / 10, longestChord(profile));
  const scaled = (source: ComplexMatrix, scale: number): ComplexMatrix =>
    addBlock(complexMatrix(source.rows, source.columns), source, 0, 0, scale);
  return {
    across(direction, node) {
      const { tangential, plain, radial } = profileIntegrals(profile, u, chords, node, finest / sheet.halfWidth);
      return direction === 'profile' ? [tangential, radial] : [plain, plain];
    },
    along(direction, node) {
      const b = sheet.halfHeight;
      const { green, radial, axial, current, charge } = splitKernel(
        v,
        b,
        Math.acos(node),
        chords.nodes,
        chords.nodes[0] / 2,
      );
      return direction === 'profile'
        ? [multiply(green, charge), scaled(multiply(radial, charge), 1 / WAVENUMBER ** 2)]
        : [scaled(multiply(green, current), b * b), scaled(multiply(axial, charge), b / WAVENUMBER ** 2)];
    },
  };
}

/**
 * Samples both factors at the nodes of one axis, and returns them for each function of the basis, tested with that
 * function through their interpolant. Where there is a parity, half of the nodes are enough.
 */
function recombined<Factor extends Matrix>(
  basis: AxisBasis,
  kind: 'current' | 'charge',
  parity: number | null,
  sample: (node: number) => Factor[],
): Factor[][] {
  const size = basisSize(basis);
  const moments = rootInterval(basis).moments(kind === 'current' ? size - 1 : size);
  const count = moments.nodes.length;
  const kept = parity === null ? count : Math.ceil(count / 2);
  const tests = matrix(kept, size, moments[kind].data.slice(0, kept * size));
  if (parity !== null) for (let at = 0; at < (count - kept) * size; at++) tests.data[at] *= 2;
  const samples = Array.from(moments.nodes.subarray(0, kept), sample);
  return samples[0].map((shape, term) => {
    const { length } = shape.data;
    const stacked = matrix(kept, length);
    samples.forEach((factors, node) => stacked.data.set(factors[term].data, node * length));
    const { data } = multiply(tests, stacked, 'AtB');
    return Array.from({ length: size }, (_, c) => ({ ...shape, data: data.subarray(c * length, (c + 1) * length) }));
  });
}

export function fillCollocationBlock(
  mirror: Discretized,
  parity: Parity,
  target: ComplexMatrix,
  report: (done: number) => void,
): void {
  const { u, v } = mirror;
  const unknowns = listUnknowns(mirror, parity);
  const { across, along } = collocationIntegrals(mirror);
  const columns = basisSize(v);
  const cells = basisSize(u) * columns;
  const { count } = unknowns;
  (['profile', 'axial'] as const).forEach((direction, half) => {
    const [uKind, vKind] =
      direction === 'profile' ? (['current', 'charge'] as const) : (['charge', 'current'] as const);
    const left = recombined(u, uKind, parity.u, (node) => across(direction, node));
    const right = recombined(
      v,
      vKind,
      parity.v,
      (node) => (report((half + (1 + node) / 2) / 2), along(direction, node)),
    );
    let terms: Float64Array[] = [];
    unknowns.cell.forEach((cell, i) => {
      if (cell !== unknowns.cell[i - 1]) {
        report((half + 0.5 + i / count / 2) / 2);
        terms = [0, 1].map(
          (term) => multiply(left[term][Math.floor(cell / columns)], right[term][cell % columns], 'AtB').data,
        );
      }
      const [currents, charges] = terms;
      const weight = unknowns[direction][i];
      for (let j = 0; j < count; j++) {
        const c = weight * unknowns[direction][j];
        const q = weight * unknowns.charge[i] * unknowns.charge[j];
        const source = unknowns.cell[j];
        target.data[i * count + j] += c * currents[source] + q * charges[source];
        target.data[(count + i) * count + j] += c * currents[cells + source] + q * charges[cells + source];
      }
    });
  });
}
