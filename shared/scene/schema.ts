// From what a user wrote to a Scene. The first fault stops the reading, with a message that names its key.
import { InputError } from '../errors.ts';
import { INPUT_LIMITS } from '../input-limits.ts';
import {
  convertLength,
  parseAngle,
  parseFieldStrength,
  parseFrequency,
  parseLength,
  parsePower,
  parseVector,
  parseVoltage,
  UNITS,
  unitsNamed,
  unitSymbol,
  type Scale,
} from '../text/quantities.ts';
import { checkScene } from './checks.ts';
import {
  ACCURACIES,
  FAINTEST_SOURCE,
  FEED_DEFAULTS,
  METHODS,
  POLARIZATIONS,
  RANGES,
  SCENE_KEYS,
  SHAPES,
} from './keys.ts';
import type { Feed, Mirror, PlaneWave, Scene, Units, Vector } from './scene.ts';
import { SPEED_OF_LIGHT, wavelengthInUnits } from '../units.ts';
import { frequencySlip, sizeSlip } from '../text/unit-slips.ts';
import { listed, quote, rounded, roundedApart, suggestion } from '../text/wording.ts';

/** A value as it was written, and the key that leads to it. */
interface Entry {
  key: string;
  value: unknown;
}

function refuse({ key, value }: Entry, allowed: string, advice?: string): never {
  const found = value === undefined ? 'missing' : value === null ? 'empty' : quote(value);
  const fault = `${key || 'The scene'} is ${found}; it must be ${allowed}.`;
  throw new InputError(advice ? `${fault} ${advice}` : fault, key || undefined);
}

const given = ({ value }: Entry): boolean => value !== undefined && value !== null;

/** Only a key that is left out takes its default: an empty one is more likely a slip. */
const or = (entry: Entry, fallback: unknown): Entry =>
  entry.value === undefined ? { ...entry, value: fallback } : entry;

function readKeys<Key extends string>(entry: Entry, known: readonly Key[]): Record<Key, Entry> {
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

function readNumber(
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
  const allowed = `a ${low > 0 ? 'positive ' : ''}number, from ${brief(low)} to ${brief(high)} ${unit}${remark}`;
  return refuse(entry, allowed, slipOf?.(number));
}

function readLength(entry: Entry, scale: Scale, range: readonly number[]): number {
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

const readAngle = (entry: Entry, range: readonly number[] = RANGES.angle): number =>
  readNumber(entry, parseAngle, range, 'degrees');

function readChoice<Choice extends string>(entry: Entry, choices: readonly Choice[]): Choice {
  const typed = typeof entry.value === 'string' ? entry.value.trim().toLowerCase() : undefined;
  return choices.find((choice) => choice === typed) ?? refuse(entry, listed(choices));
}

const readUnits = (entry: Entry): Units =>
  (typeof entry.value === 'string' ? unitsNamed(entry.value) : undefined) ?? refuse(entry, listed(UNITS));

function readName(entry: Entry): string {
  if (typeof entry.value === 'string' && entry.value.length <= INPUT_LIMITS.nameLength) return entry.value;
  return refuse(entry, `text of at most ${INPUT_LIMITS.nameLength} characters`);
}

function readPosition(entry: Entry, scale: Scale): Vector {
  const { key, value } = entry;
  const list = typeof value === 'string' ? readText(entry, value, (text) => parseVector(text, scale)) : value;
  if (!Array.isArray(list) || list.length !== 3) refuse(entry, 'three numbers, [x, y, z]');
  const coordinate = (i: number): number =>
    readLength({ key: `${key}[${i}]`, value: list[i] }, scale, RANGES.coordinate);
  return [coordinate(0), coordinate(1), coordinate(2)];
}

function readMirror(entry: Entry, scale: Scale): Mirror {
  const keys = readKeys(entry, SCENE_KEYS.mirror);
  const shape = readChoice(or(keys.shape, 'parabolic'), SHAPES);
  const outline = {
    width: readLength(keys.width, scale, RANGES.size),
    height: readLength(keys.height, scale, RANGES.size),
    offset: readLength(or(keys.offset, 0), scale, RANGES.coordinate),
  };
  if (shape === 'flat') return { shape, ...outline };
  return { shape, focalLength: readLength(keys.focalLength, scale, RANGES.focalLength), ...outline };
}

function readVoltage(entry: Entry): number {
  const volts = readNumber(entry, parseVoltage, RANGES.voltage, 'V');
  return volts === 0 || Math.abs(volts) >= FAINTEST_SOURCE
    ? volts
    : refuse(entry, `0, or at least ${FAINTEST_SOURCE} V`);
}

function readFeed(entry: Entry, scale: Scale): Feed {
  const keys = readKeys(entry, SCENE_KEYS.feed);
  const size = (key: keyof typeof FEED_DEFAULTS): number =>
    readLength(or(keys[key], convertLength(FEED_DEFAULTS[key], 'wavelength', scale)), scale, RANGES.size);
  return {
    length: size('length'),
    width: size('width'),
    gap: size('gap'),
    position: readPosition(or(keys.position, [0, 0, 0]), scale),
    voltage: readVoltage(or(keys.voltage, 1)),
    phase: readAngle(or(keys.phase, 0)),
  };
}

function readFeeds(entry: Entry, scale: Scale): Feed[] {
  const { value } = entry;
  if (!Array.isArray(value) || value.length > INPUT_LIMITS.feeds)
    refuse(entry, `a list of at most ${INPUT_LIMITS.feeds} feeds`);
  return Array.from(value, (feed: unknown, i) => readFeed({ key: `feeds[${i}]`, value: feed }, scale));
}

function readPlaneWave(entry: Entry): PlaneWave {
  const keys = readKeys(entry, SCENE_KEYS.planeWave);
  return {
    theta: readAngle(keys.theta, RANGES.theta),
    phi: readAngle(keys.phi),
    polarization: readChoice(or(keys.polarization, 'theta'), POLARIZATIONS),
    amplitude: readNumber(or(keys.amplitude, 1), parseFieldStrength, RANGES.amplitude, 'V/m'),
  };
}

function readSolver(entry: Entry): Scene['solver'] {
  const keys = readKeys(given(entry) ? entry : { ...entry, value: {} }, SCENE_KEYS.solver);
  return {
    method: readChoice(or(keys.method, 'galerkin'), METHODS),
    accuracy: readChoice(or(keys.accuracy, 'standard'), ACCURACIES),
  };
}

/** Comes before the other keys, since a later version's keys would only look like slips. */
function checkVersion(input: unknown): void {
  const value = typeof input === 'object' && input !== null && 'version' in input ? input.version : undefined;
  if (value === undefined || value === 1 || value === '1') return;
  const newer = typeof value === 'number' && value > 1;
  refuse({ key: 'version', value }, newer ? '1: this scene needs a newer mirrorfield' : '1');
}

/** Checks a scene and fills in its defaults. Throws an InputError whose `key` is the key at fault. */
export function parseScene(input: unknown): Scene {
  checkVersion(input);
  const keys = readKeys({ key: '', value: input }, SCENE_KEYS.scene);
  const scale = {
    frequency: readNumber(
      or(keys.frequency, SPEED_OF_LIGHT),
      parseFrequency,
      RANGES.frequency,
      'Hz',
      '',
      frequencySlip,
    ),
    units: readUnits(or(keys.units, 'wavelength')),
  };
  const scene: Scene = {
    version: 1,
    ...(given(keys.name) && { name: readName(keys.name) }),
    ...scale,
    mirror: given(keys.mirror) ? readMirror(keys.mirror, scale) : null,
    feeds: given(keys.feeds) ? readFeeds(keys.feeds, scale) : [],
    ...(given(keys.planeWave) && { planeWave: readPlaneWave(keys.planeWave) }),
    ...(given(keys.power) && { power: readNumber(keys.power, parsePower, RANGES.power, 'W') }),
    solver: readSolver(keys.solver),
  };
  checkScene(scene);
  return scene;
}

/** The same metal at another frequency: sizes in wavelengths change, physical sizes do not. */
export function sceneAtFrequency(scene: Scene, hertz: number): Scene {
  const ratio = scene.units === 'wavelength' ? hertz / scene.frequency : 1;
  const { mirror } = scene;
  return parseScene({
    ...scene,
    frequency: hertz,
    mirror: mirror && {
      shape: mirror.shape,
      ...(mirror.shape === 'parabolic' && { focalLength: mirror.focalLength * ratio }),
      width: mirror.width * ratio,
      height: mirror.height * ratio,
      offset: mirror.offset * ratio,
    },
    feeds: scene.feeds.map((feed) => ({
      ...feed,
      length: feed.length * ratio,
      width: feed.width * ratio,
      gap: feed.gap * ratio,
      position: feed.position.map((coordinate) => coordinate * ratio),
    })),
  });
}
