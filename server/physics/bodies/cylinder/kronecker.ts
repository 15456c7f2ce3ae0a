// A block's matrix as Σ_r A_r ⊗ K_r with few terms, and its product with a current. It is never formed.
// G(ρ, s) is a short sum of products a_r(ρ)·g_r(s), which shortens the sum over chords of galerkin-tables.ts.
import { greenSums } from '../../../kernels/green.ts';
import { type Matrix, type Operand, operandAt, viewOf } from '../../../kernels/matrix.ts';
import { packedIndex } from '../../../kernels/tiles.ts';
import { type Address, heap, kernels, scratch, withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { crossApproximation, weightedInScratch } from '../../numerics/cross-approximation.ts';
import { Unsettled } from '../../numerics/unsettled.ts';
import type { GalerkinRules } from './galerkin-tables.ts';
import { longestChord, profileOf } from './profile.ts';
import { type Component, COMPONENTS } from './sheet-current.ts';
import { type Kind, KINDS } from './tables.ts';
import { type CylinderBasis, finestDetail } from './unknowns.ts';

/** Of G's relative error, for each unit of the basis's refinement. */
const DECAY = 13;

/** Each row is a term, over the packed pairs of a parity. A row of K is its real part, then its imaginary part. */
export interface Terms {
  across: Record<Kind, Matrix>;
  along: Record<Kind, Matrix>;
}

/** The kinds of table that each component meets, and its factor in the matrix. */
export const componentTerms = (
  halfHeight: number,
): Record<Component, { across: Kind; along: Kind; scale: number }> => ({
  profile: { across: 'current', along: 'charge', scale: 1 },
  axial: { across: 'charge', along: 'current', scale: halfHeight ** 2 },
  charge: { across: 'charge', along: 'charge', scale: -1 / WAVENUMBER ** 2 },
});

/** A few for each scale of the singularity, and two for each wave that G's phase gains from s = 0 to the full height. */
export function expectedTerms(basis: CylinderBasis): number {
  const [width, height] = [longestChord(profileOf(basis.sheet)), 2 * basis.sheet.halfHeight];
  const scales = Math.log(Math.min(width, height) / finestDetail(basis)) + 6;
  return Math.ceil(0.3 * DECAY * basis.refinement * scales + 2 * (width + height - Math.hypot(width, height)));
}

/** What there is room for. */
export const mostTerms = (basis: CylinderBasis): number => Math.ceil(1.5 * expectedTerms(basis)) + 10;

/**
 * Writes a_r at the chords to `left`, and Re g_r and Im g_r at the lines to `right`. Returns the relative error before
 * each term. The caller frees the scratch memory.
 */
export function separateGreen(
  basis: CylinderBasis,
  { chords, lines }: GalerkinRules,
  factors: Record<'left' | 'right', Matrix>,
  report: (done: number) => void,
): number[] {
  const offsets = lines.nodes.map((delta) => delta * basis.sheet.halfHeight);
  const detail = finestDetail(basis);
  const scale = 4 * Math.PI * Math.exp(DECAY * basis.refinement);
  const green = weightedInScratch(chords.nodes.length, 2 * offsets.length);
  const { weights } = green;
  chords.nodes.forEach((rho, i) => {
    green.data.set(greenSums([[rho]], [1], offsets).data, i * green.columns);
    // The error is relative to G. It counts for less at distances that are too short for any function to tell apart.
    for (let j = 0, at = i * green.columns; j < offsets.length; j++, at++) {
      const s = offsets[j];
      weights[at] = weights[at + offsets.length] =
        scale * Math.max(rho, s, detail) * Math.min(1, rho / detail) * Math.min(1, s / detail);
    }
  });
  const errors = crossApproximation(green, factors, (terms) => report(terms / factors.left.rows));
  if (!errors) throw new Unsettled(`its matrix needs more than ${factors.left.rows} terms`);
  return errors.slice(0, -1).map((error) => error * Math.exp(-DECAY * basis.refinement));
}

/** Unpacks the leading n × n of the symmetric matrix that starts at `from` in a table. */
export function unpackInto(out: Address, { data }: Matrix, from: number, n: number): void {
  withScratch(() => kernels.unpackSymmetric(out, scratch.copy(data.subarray(from, from + packedIndex(n, 0))), n));
}

/**
 * Σ K_r·X·A_r over some terms, for each component's X: functions along z × functions across, the leading ones of a parity.
 * A complex product takes three real ones: of the real parts, of the imaginary parts, and of their sums.
 * The caller frees the scratch memory.
 */
export function applyTerms(
  terms: Terms,
  [from, to]: [number, number],
  halfHeight: number,
  currents: Record<Component, Operand>,
  receive: (component: Component, field: Operand) => void,
): void {
  const { rows, columns } = viewOf(currents.charge);
  const area = rows * columns;
  const meets = componentTerms(halfHeight);
  const planes = (length: number): Address[] => [0, 1, 2].map(() => scratch.zeros(length));
  const across = { charge: scratch.reserve(columns ** 2), current: scratch.reserve(columns ** 2) };
  const along = { charge: planes(rows ** 2), current: planes(rows ** 2) };
  const half = scratch.reserve(3 * area + 1);
  const work = COMPONENTS.map((component) => ({
    ...meets[component],
    component,
    current: currents[component].address,
    sums: planes(area),
  }));
  for (let term = from; term < to; term++) {
    for (const kind of KINDS) {
      const [re, im, both] = along[kind];
      const { columns: length } = terms.along[kind];
      unpackInto(across[kind], terms.across[kind], term * terms.across[kind].columns, columns);
      unpackInto(re, terms.along[kind], term * length, rows);
      unpackInto(im, terms.along[kind], (term + 0.5) * length, rows);
      kernels.addVectors(both, re, im, 1, rows ** 2);
    }
    for (const each of work) {
      heap.fill(0, half / 8, half / 8 + 2 * area);
      const [x, a] = [each.current, across[each.across]];
      kernels.multiplyAdd(2 * rows, columns, columns, each.scale, x, columns, 1, a, columns, 1, half, columns);
      kernels.addVectors(half + 16 * area, half, half + 8 * area, 1, area);
      along[each.along].forEach((k, part) => {
        const plane = half + 8 * part * area;
        kernels.multiplyAdd(rows, columns, rows, 1, k, rows, 1, plane, columns, 1, each.sums[part], columns);
      });
    }
  }
  const field = operandAt(half, rows, columns, true);
  for (const { component, sums } of work) {
    const [re, im, both] = sums;
    kernels.addVectors(half, re, im, -1, area);
    kernels.addVectors(half + field.plane, both, re, -1, area);
    kernels.addVectors(half + field.plane, half + field.plane, im, -1, area);
    receive(component, field);
  }
}
