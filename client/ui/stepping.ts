// Stepping the number in a field up and down.
import { parseNumber } from '../../shared/text/quantities.ts';
import { attempt } from './attempt.ts';
import { editable } from './format.ts';

/** A number, and a unit that holds no digit. A list of numbers does not match. */
const NUMBER_AND_UNIT = /^\s*([-+−]?[\d.,]+(?:e[-+]?\d+)?)(\D*)$/i;
const STEPPED_BY_ONE = /^(°|dB|%)/;

export interface Written {
  value: number;
  /** What follows the number, with its space. */
  suffix: string;
}

/** The largest power of ten that is at most `size`. */
export const decadeUnder = (size: number): number => Number(`1e${Math.floor(Math.log10(size) + 1e-9)}`);

export function readWritten(text: string): Written | null {
  const match = NUMBER_AND_UNIT.exec(text);
  let written: Written | null = null;
  if (match) attempt(() => (written = { value: parseNumber(match[1]), suffix: match[2] }), String);
  return written;
}

/** The second digit's. Angles, levels and counts go by at least one. `unit` is the field's own. */
export function usualStep({ value, suffix }: Written, unit: string): number {
  const named = suffix.trim() || unit;
  if (STEPPED_BY_ONE.test(named)) return 1;
  const step = value === 0 ? 0.1 : decadeUnder(Math.abs(value) / 10);
  return named === '' && Number.isInteger(value) && value > 1 ? Math.max(1, step) : step;
}

export function stepped({ value, suffix }: Written, step: number): string {
  const sum = value + step;
  // Rounding leaves a trace where the sum should be zero.
  return editable(Math.abs(sum) < 1e-9 * Math.abs(step) ? 0 : sum) + suffix;
}
