// Ticks that stay short at any zoom: far in, they count from an edge or a round reference, in a power of ten.
import { ticks, tickStep } from 'd3';
import { fixed, powerOfTen, roundTo } from '../ui/format.ts';

export interface AxisTicks {
  /** As in `x (λ)`, `x − 2.5 λ, in 10⁻⁶ λ` or `x from the edge (10⁻⁶ λ)`. */
  title: string;
  ticks: { value: number; label: string }[];
}

const decimalsOf = (step: number): number => Math.max(0, -Math.floor(Math.log10(step) + 1e-9));

function scaledUnit(unit: string, exponent: number): string {
  if (exponent === 0) return unit;
  return unit === 'mm' && exponent === 3 ? 'm' : `${powerOfTen(exponent)} ${unit}`;
}

/** Labels are plain up to `longest` characters, besides their sign. Longer ones count from `edge`, if it is given. */
export function axisTicks(
  name: string,
  unit: string,
  [from, to]: [number, number],
  count: number,
  longest = 4,
  edge?: number,
): AxisTicks {
  const step = tickStep(from, to, count);
  const farthest = Math.max(Math.abs(from), Math.abs(to));
  const plain = fixed(farthest, decimalsOf(step)).length <= longest;
  const coarse = 10 ** Math.ceil(Math.log10(to - from) + 0.5);
  const reference = plain ? 0 : (edge ?? roundTo((from + to) / 2, 1.5 * coarse));
  const exponent = plain ? 0 : 3 * Math.floor(Math.log10(step * 10.1) / 3);
  const size = 10 ** exponent;

  const scaled = scaledUnit(unit, exponent);
  const shift = `${reference > 0 ? '−' : '+'} ${Math.abs(reference)}`;
  const shifted = exponent === 0 ? `${name} ${shift} (${unit})` : `${name} ${shift} ${unit}, in ${scaled}`;
  const counted = edge === undefined ? shifted : `${name} from the edge (${scaled})`;
  return {
    title: reference === 0 ? `${name} (${scaled})` : counted,
    ticks: ticks((from - reference) / size, (to - reference) / size, count).map((tick) => ({
      value: reference + tick * size,
      label: fixed(tick, decimalsOf(step / size)),
    })),
  };
}

/** The longest of 1, 2 and 5 times a power of ten that is at most `length`. */
export function roundLength(length: number): number {
  const exponent = Math.floor(Math.log10(length));
  return (
    [5, 2].map((step) => Number(`${step}e${exponent}`)).find((round) => round <= length) ?? Number(`1e${exponent}`)
  );
}
