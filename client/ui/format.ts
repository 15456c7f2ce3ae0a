// Numbers as the page prints and reads them.
import { format } from 'd3';
import { InputError } from '../../shared/errors.ts';
import { parseNumber, unitSymbol } from '../../shared/text/quantities.ts';
import type { Complex } from '../../shared/results/results.ts';
import type { Units, Vector } from '../../shared/scene/scene.ts';
import { quote } from '../../shared/text/wording.ts';

const NO_BREAK = '\u00a0';
const PREFIXES = ['p', 'n', 'µ', 'm', '', 'k', 'M', 'G'];

export const powerOfTen = (exponent: number): string =>
  `10${String(exponent).replace(/./g, (character) => '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'['-0123456789'.indexOf(character)])}`;

export const fixed = (value: number, decimals: number): string => format(`.${decimals}f`)(value);

/** With `trim`, trailing zeros are left out. */
export function significant(value: number, digits = 4, trim = false): string {
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size >= 1e-3 && size < 1e6) return format(`.${digits}${trim ? '~' : ''}r`)(value);
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
  const factor = significant(Number(mantissa), digits, trim);
  return `${factor === '1' ? '' : `${factor}×`}${powerOfTen(Number(exponent))}`;
}

export const withUnit = (number: string, unit: string): string => `${number}${unit === '°' ? '' : NO_BREAK}${unit}`;

/** The SI prefix that suits a value, and its size. */
export function prefixFor(value: number): { prefix: string; size: number } {
  const thousands = Math.floor(Math.log10(Math.abs(value)) / 3);
  const prefix = PREFIXES[thousands + 4] as string | undefined;
  return prefix === undefined ? { prefix: '', size: 1 } : { prefix, size: 1000 ** thousands };
}

/** As in 12.3 mV/m. */
export function prefixed(value: number, unit: string, digits = 4, trim = false): string {
  const { prefix, size } = prefixFor(Number(value.toPrecision(digits)));
  return withUnit(significant(value / size, digits, trim), prefix + unit);
}

export const lengthText = (value: number, units: Units, digits = 3): string =>
  withUnit(significant(value, digits, true), unitSymbol(units));

/** For a field that the user may edit: it reads back as the same number, to twelve digits. */
export const editable = (value: number, digits = 12): string => String(Number(value.toPrecision(digits)));

export const pointText = (point: Vector, units: Units): string =>
  withUnit(`(${point.map((value) => editable(value, 10).replace(/^-/, '−')).join(', ')})`, unitSymbol(units));

export const modulus = ([re, im]: Complex): number => Math.hypot(re, im);
export const vectorLength = (vector: readonly Complex[]): number => Math.hypot(...vector.flat());
export const degrees = ([re, im]: Complex): number => (Math.atan2(im, re) * 180) / Math.PI;

export function complexText([re, im]: Complex, digits = 4): string {
  return `${significant(re, digits)} ${im < 0 ? '−' : '+'} j${significant(Math.abs(im), digits)}`;
}

export function durationText(seconds: number): string {
  if (seconds < 1) return 'under 1 s';
  return `about ${seconds < 90 ? `${Math.round(seconds)} s` : `${Math.round(seconds / 60)} min`}`;
}

/** The shortest decimal within half of `resolution` of a value. */
export function roundTo(value: number, resolution: number): number {
  const exponent = Math.floor(Math.log10(resolution));
  return Number(`${Math.round(value / 10 ** exponent)}e${exponent}`) + 0;
}

export function parseCount(text: string, least: number, most: number): number {
  const count = parseNumber(text);
  if (Number.isInteger(count) && count >= least && count <= most) return count;
  throw new InputError(`${quote(text)} must be a whole number from ${least} to ${most}.`);
}
