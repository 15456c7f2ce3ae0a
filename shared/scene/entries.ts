// Reading one value of a scene. A fault stops the reading, with a message that names its key.
import { InputError } from '../errors.ts';
import {
  parseAngle,
  parseLength,
  parseNumber,
  parseVector,
  type Scale,
  splitList,
  unitSymbol,
} from '../text/quantities.ts';
import { sizeSlip } from '../text/unit-slips.ts';
import { listed, quote, rounded, roundedApart, suggestion } from '../text/wording.ts';
import { wavelengthInUnits } from '../units.ts';
import { RANGES } from './keys.ts';
import type { Vector } from './scene.ts';

/** A value as it was written, and the key that leads to it. */
export interface Entry {
  key: string;
  value: unknown;
}

export function refuse({ key, value }: Entry, allowed: string, advice?: string): never {
  const found = value === undefined ? 'missing' : value === null ? 'empty' : quote(value);
  const fault = `${key || 'The scene'} is ${found}; it must be ${allowed}.`;
  throw new InputError(advice ? `${fault} ${advice}` : fault, key || undefined);
}

export const given = ({ value }: Entry): boolean => value !== undefined && value !== null;

/** Only a key that is left out takes its default: an empty one is more likely a slip. */
export const or = (entry: Entry, fallback: unknown): Entry =>
  entry.value === undefined ? { ...entry, value: fallback } : entry;

export function readKeys<Key extends string>(entry: Entry, known: readonly Key[]): Record<Key, Entry> {
  const { key, value } = entry;
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    refuse(entry, `a set of keys (${known.join(', ')})`);
  }
  const path = (name: string): string => (key ? `${key}.${name}` : name);
  const written = new Map<string, unknown>(Object.entries(value));
  const unknown = [...written.keys()].find((name) => !known.some((candidate) => candidate === name));
  if (unknown !== undefined) {
    const advice = /^\d/.test(unknown)
      ? 'If a decimal comma split a number in two, write it with a point.'
      : `${suggestion(unknown, known)}The keys there are ${listed(
          known.filter((name) => name !== '$schema'),
          'and',
        )}.`;
    const where = ` in ${key || 'the scene'}`;
    throw new InputError(`Unknown key ${quote(unknown)}${where}. ${advice}`, path(unknown.slice(0, 60)));
  }
  const entries = known.map((name) => [name, { key: path(name), value: written.get(name) }]);
  return Object.fromEntries(entries) as Record<Key, Entry>;
}

function readText<Value>({ key }: Entry, text: string, parse: (text: string) => Value): Value {
  try {
    return parse(text);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${key}: ${error.message}.`, key) : error;
  }
}

export function readNumber(
  entry: Entry,
  parse: (text: string) => number,
  [low, high]: readonly number[],
  unit: string,
  remark = '',
  slipOf?: (value: number) => string | undefined,
): number {
  const value = typeof entry.value === 'string' ? readText(entry, entry.value, parse) : entry.value;
  if (typeof value === 'number' && value >= low && value <= high) return value + 0;
  const number = typeof value === 'number' ? value : NaN;
  const brief = (bound: number): string => {
    const [, shown] = roundedApart(number, bound);
    return Math.abs(bound) < 1e6 ? shown : Number(shown).toExponential();
  };
  const allowed = `a ${low > 0 ? 'positive ' : ''}number, from ${brief(low)} to ${brief(high)}${unit && ` ${unit}`}${remark}`;
  return refuse(entry, allowed, slipOf?.(number));
}

export function readLength(entry: Entry, scale: Scale, range: readonly number[]): number {
  const wavelength = wavelengthInUnits(scale);
  const bounds = range.map((bound) => bound * wavelength);
  const unit = unitSymbol(scale.units);
  const remark = unit === 'λ' ? '' : ` (at this frequency, λ is ${rounded(wavelength)} ${unit})`;
  return readNumber(
    entry,
    (text) => parseLength(text, scale),
    bounds,
    unit,
    remark,
    (size) => sizeSlip(size, scale),
  );
}

export const readAngle = (entry: Entry, range: readonly number[] = RANGES.angle): number =>
  readNumber(entry, parseAngle, range, 'degrees');

export function readChoice<Choice extends string>(entry: Entry, choices: readonly Choice[]): Choice {
  const typed = typeof entry.value === 'string' ? entry.value.trim().toLowerCase() : undefined;
  return choices.find((choice) => choice === typed) ?? refuse(entry, listed(choices));
}

export function readPosition(entry: Entry, scale: Scale): Vector {
  const { key, value } = entry;
  const list = typeof value === 'string' ? readText(entry, value, (text) => parseVector(text, scale)) : value;
  if (!Array.isArray(list) || list.length !== 3) refuse(entry, 'three numbers, [x, y, z]');
  const coordinate = (i: number): number =>
    readLength({ key: `${key}[${i}]`, value: list[i] }, scale, RANGES.coordinate);
  return [coordinate(0), coordinate(1), coordinate(2)];
}

/** Its length does not matter. */
export function readDirection(entry: Entry): Vector {
  const { key, value } = entry;
  const list = typeof value === 'string' ? readText(entry, value, (text) => splitList(text, ['X', 'Y', 'Z'])) : value;
  if (!Array.isArray(list) || list.length !== 3) refuse(entry, 'three numbers, [x, y, z]');
  const part = (i: number): number =>
    readNumber({ key: `${key}[${i}]`, value: list[i] }, parseNumber, RANGES.direction, '');
  const direction: Vector = [part(0), part(1), part(2)];
  return Math.hypot(...direction) > 1e-12 ? direction : refuse(entry, 'a direction, which cannot be zero');
}

export function readList<Item>(entry: Entry, most: number, read: (item: Entry) => Item): Item[] {
  const { key, value } = entry;
  if (!given(entry)) return [];
  if (!Array.isArray(value) || value.length > most) refuse(entry, `a list of at most ${most} ${key}`);
  return Array.from(value, (item: unknown, i) => read({ key: `${key}[${i}]`, value: item }));
}
