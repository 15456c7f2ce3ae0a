// Feeds as the ports of a network.
import { InputError } from '../errors.ts';
import { quote } from '../text/wording.ts';
import type { Complex } from './results.ts';

/** Ohms. */
export const REFERENCE_IMPEDANCE = 50;
export const REFERENCE_RANGE = [1e-3, 1e6] as const;

export function checkReference(ohms: number): number {
  const [least, most] = REFERENCE_RANGE;
  if (Number.isFinite(ohms) && ohms >= least && ohms <= most) return ohms;
  throw new InputError(`The reference impedance is ${quote(ohms)}; it must be from ${least} to ${most} Ω.`);
}

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const minus = ([a, b]: Complex, [c, d]: Complex): Complex => [a - c, b - d];
const over = (top: Complex, [c, d]: Complex): Complex => times(top, [c / (c * c + d * d), -d / (c * c + d * d)]);

/** Γ = (Z − Z₀)/(Z + Z₀). */
export const reflection = ([r, x]: Complex, reference = REFERENCE_IMPEDANCE): Complex =>
  over([r - reference, x], [r + reference, x]);

/** Null for a feed that takes no power: a shorted strip, or one that its neighbours drive backwards. */
export function standingWaveRatio([r, x]: Complex, reference = REFERENCE_IMPEDANCE): number | null {
  // (1 + |Γ|)/(1 − |Γ|), in a form that keeps its digits for a tiny antenna.
  const ratio = (Math.hypot(r + reference, x) + Math.hypot(r - reference, x)) ** 2 / (4 * r * reference);
  return ratio > 0 && ratio < Infinity ? ratio : null;
}

/** S = (1 + Z₀Y)⁻¹(1 − Z₀Y), by Gauss–Jordan. A passive Y makes 1 + Z₀Y accretive, so no pivot vanishes. */
export function scatteringMatrix(admittance: Complex[][], reference = REFERENCE_IMPEDANCE): Complex[][] {
  const side = (row: Complex[], i: number, scale: number): Complex[] =>
    row.map(([g, b], j) => [Number(i === j) + scale * g, scale * b]);
  let rows = admittance.map((row, i) => [...side(row, i, reference), ...side(row, i, -reference)]);
  for (let k = 0; k < rows.length; k++) {
    const pivot = rows[k][k];
    const unit = rows[k].map((value) => over(value, pivot));
    rows = rows.map((row, i) => (i === k ? unit : row.map((value, j) => minus(value, times(row[k], unit[j])))));
  }
  return rows.map((row) => row.slice(rows.length));
}
