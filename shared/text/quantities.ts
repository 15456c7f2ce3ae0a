// Numbers, frequencies and lengths as people type them. What could mean two things is refused.
import { InputError } from '../errors.ts';
import { INPUT_LIMITS } from '../input-limits.ts';
import type { Scene, Units, Vector } from '../scene/scene.ts';
import { metresPerUnit, wavelengthInUnits } from '../units.ts';
import { isSceneUnit, LENGTH_UNITS, lengthUnitNamed, metresIn, type LengthUnit } from './length-units.ts';
import { counted, listed, quote, rounded } from './wording.ts';

export type Scale = Pick<Scene, 'units' | 'frequency'>;

/** Known from a number's neighbours; it settles what 1,234 and 1.234 mean. */
export type DecimalMark = ',' | '.';

const LONGEST_QUANTITY = 100;
const QUANTITY = /^([+-]?) ?([.,]?\d(?:[\d.,'_]| (?=\d))*)(?:e([+-]?\d+)| ?[x×*·] ?10\^?([+-]?\d+))? ?(.*)$/i;
const GROUPED = /^([1-9]\d{0,2}([.,'_ ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;
const THOUSANDS_OR_DECIMALS = /^[1-9]\d{0,2}([.,])\d{3}$/;

/** Plain digits, signs and spaces in place of their typographic forms. */
export const plainText = (text: string): string =>
  text
    .replace(/10([⁺⁻]?[⁰¹²³⁴-⁹]+)/g, (_, power: string) => `10^${power.normalize('NFKC')}`)
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/[\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g, '')
    .replace(/’/g, "'")
    .replace(/\s+/g, ' ')
    .trim();

/** The digits with a decimal point and no grouping, or undefined if they make no number. */
function plainDigits(digits: string, text: string, mark: DecimalMark): string | undefined {
  const separator = THOUSANDS_OR_DECIMALS.exec(digits)?.[1];
  if (separator !== undefined && separator !== mark) {
    const [whole, rest] = digits.split(separator);
    const decimal = `${whole}${mark}${rest}`;
    throw new InputError(`${quote(text)} is ambiguous: write ${decimal} for decimals or ${whole}${rest} for thousands`);
  }
  if (/^\d*[.,]?\d*$/.test(digits)) return digits.replace(',', '.');
  const grouped = GROUPED.exec(digits);
  return grouped ? `${grouped[1].replace(/\D/g, '')}.${grouped.at(3) ?? ''}` : undefined;
}

interface Quantity {
  /** The number times a power of ten, rounded once. */
  scaled: (power: number) => number;
  unit: string;
}

function splitQuantity(text: string, mark: DecimalMark = '.'): Quantity | undefined {
  const match = text.length > LONGEST_QUANTITY ? null : QUANTITY.exec(plainText(text));
  const digits = match && plainDigits(match[2], text, mark);
  if (!match || !digits) return undefined;
  const exponent = Number(match.at(3) ?? match.at(4) ?? 0);
  const scaled = (power: number): number => Number(`${match[1]}${digits}e${exponent + power}`) + 0;
  return Number.isFinite(scaled(0)) ? { scaled, unit: match[5] } : undefined;
}

/** A reader of one kind of quantity. `powers` gives each unit's power of ten. */
function decimalQuantity(kind: string, powers: Record<string, number>): (text: string) => number {
  const units = Object.keys(powers);
  return (text) => {
    const quantity = splitQuantity(text);
    if (quantity?.unit === '') return quantity.scaled(0);
    // Letter case is free, except that a capital M never means milli.
    const typed = quantity?.unit ?? '';
    const unit = units.find((u) => u.toLowerCase() === typed.toLowerCase() && !(u[0] === 'm' && typed[0] === 'M'));
    if (quantity && unit !== undefined) return quantity.scaled(powers[unit]);
    const hint = units.length > 0 ? `: write a number, alone or with ${listed(units)}` : '';
    throw new InputError(`${quote(text)} is not ${kind}${hint}`);
  };
}

const HERTZ = { Hz: 0, kHz: 3, MHz: 6, GHz: 9, THz: 12 };

export const parseNumber = decimalQuantity('a number', {});
export const parseFrequency = decimalQuantity('a frequency', HERTZ);
export const parseAngle = decimalQuantity('an angle', { '°': 0, deg: 0, degrees: 0 });
export const parseVoltage = decimalQuantity('a voltage', { mV: -3, V: 0, kV: 3 });
export const parseFieldStrength = decimalQuantity('a field strength', { 'mV/m': -3, 'V/m': 0, 'kV/m': 3 });
export const parseDecibels = decimalQuantity('a level', { dB: 0 });
export const parseResistance = decimalQuantity('a resistance', { Ω: 0, ohm: 0, ohms: 0 });
export const parseShare = decimalQuantity('a share', { '%': -2 });

const readDensity = decimalQuantity('a power density', { 'W/m2': 0, 'mW/m2': -3, 'mW/cm2': 1, 'uW/cm2': -2 });

/** In W/m². */
export const parseDensity = (text: string): number =>
  readDensity(text.replace(/(²|\^2)\s*$/, '2').replace(/[µμ]/, 'u'));

/** The power of ten of each one's 0 dB. */
const DECIBEL_WATTS = { dBm: -3, dBW: 0 };
const readPower = decimalQuantity('a power', { mW: -3, W: 0, kW: 3, MW: 6, ...DECIBEL_WATTS });

/** In watts. */
export function parsePower(text: string): number {
  const quantity = splitQuantity(text);
  const level = Object.entries(DECIBEL_WATTS).find(([unit]) => unit.toLowerCase() === quantity?.unit.toLowerCase());
  return quantity && level ? Number((10 ** (quantity.scaled(-1) + level[1])).toPrecision(15)) : readPower(text);
}

export function formatFrequency(hertz: number, digits = 9): string {
  const [unit, power] = Object.entries(HERTZ).findLast(([, exponent]) => hertz >= 10 ** exponent) ?? ['Hz', 0];
  return `${rounded(hertz / 10 ** power, digits)} ${unit}`;
}

/** The units that a scene may have. */
export const UNITS = LENGTH_UNITS.filter(isSceneUnit);

export const unitsNamed = (text: string): Units | undefined => UNITS.find((units) => units === lengthUnitNamed(text));

export const unitSymbol = (unit: LengthUnit): string => (unit === 'wavelength' ? 'λ' : unit);

export function convertLength(value: number, from: LengthUnit, scale: Scale): number {
  if (from === scale.units) return value;
  // Rounding drops the conversion's last-bit noise, so that 12 cm is exactly 120 mm.
  return Number(((value * metresIn(from, scale)) / metresPerUnit(scale)).toPrecision(15));
}

/** A length in the scene's units. A bare number is in `bare`, by default the scene's units too. */
export function parseLength(
  text: string,
  scale: Scale,
  options: { mark?: DecimalMark; bare?: LengthUnit } = {},
): number {
  const quantity = splitQuantity(text, options.mark);
  const units = quantity && (quantity.unit === '' ? (options.bare ?? scale.units) : lengthUnitNamed(quantity.unit));
  if (!quantity || !units) {
    throw new InputError(
      `${quote(text)} is not a length: write a number, alone or with ${listed(LENGTH_UNITS.map(unitSymbol))}`,
    );
  }
  return convertLength(quantity.scaled(0), units, scale);
}

const unitAfterNumber = (text: string): string | undefined => splitQuantity(text, text.includes(',') ? ',' : '.')?.unit;

/** Whether text has the form of a length, with either decimal mark. */
export function isLength(text: string): boolean {
  const unit = unitAfterNumber(text);
  return unit === '' || lengthUnitNamed(unit ?? '') !== undefined;
}

/** What follows the number; nothing for a bare number, or for text that is no number. */
export const unitWrittenIn = (text: string): string => (/\d$/.test(text) ? '' : (unitAfterNumber(text) ?? ''));

/** Values apart by commas, or by semicolons or spaces, which leave the comma free for decimals. */
export function splitList(text: string, names: readonly string[]): string[] {
  const list = plainText(text).replace(/^[([](.*)[)\]]$/, '$1');
  const atSpaces = list.replace(/([^,]) (?=[-+.\d])/g, '$1\n').split('\n');
  const parts = [list.split(';'), list.split(', '), atSpaces, list.split(',')].find(
    (split) => split.length === names.length,
  );
  if (!parts) throw new InputError(`${quote(text)} must be ${names.length} numbers: ${names.join(',')}`);
  return parts;
}

export function parseLengths(text: string, names: readonly string[], scale: Scale): number[] {
  const mark = text.includes(';') && !text.includes('.') ? ',' : '.';
  return splitList(text, names).map((part) => parseLength(part, scale, { mark }));
}

export function parseVector(text: string, scale: Scale): Vector {
  const [x, y, z] = parseLengths(text, ['X', 'Y', 'Z'], scale);
  return [x, y, z];
}

export function checkReach(coordinates: readonly number[], scale: Scale): void {
  const reach = INPUT_LIMITS.farthestPoint * wavelengthInUnits(scale);
  const stray = coordinates.findIndex((value) => !(Number.isFinite(value) && Math.abs(value) <= reach));
  if (stray < 0) return;
  const limit = INPUT_LIMITS.farthestPoint.toExponential();
  throw new InputError(`The coordinate ${quote(coordinates[stray])} must be a number within ${limit} λ of the origin`);
}

/** One value, or `start:stop:step` with `stop` included when a step lands on it. */
export function parseRange(text: string, parseValue: (text: string) => number, limit: number): number[] {
  const parts = text.split(':');
  if (parts.length === 1) return [parseValue(text)];
  if (parts.length !== 3) throw new InputError(`${quote(text)} must be one value, or start:stop:step`);
  const [start, stop, step] = parts.map((part) => parseValue(part));
  if (start === stop) return [start];
  const steps = (stop - start) / step;
  if (step === 0 || steps < 0) throw new InputError(`${quote(text)} has a step that never leads from start to stop`);
  const count = Math.floor(steps + 1e-6) + 1;
  if (count > limit) {
    throw new InputError(`${quote(text)} has ${counted(count)} values; the limit is ${counted(limit)}`);
  }
  // Rounding to the ends' precision makes the fourth value of 0:1:0.1 exactly 0.3.
  const decimals = Math.min(100, Math.max(0, 13 - Math.floor(Math.log10(Math.max(Math.abs(start), Math.abs(stop))))));
  return Array.from({ length: count }, (_, i) => Number((start + i * step).toFixed(decimals)) + 0);
}
