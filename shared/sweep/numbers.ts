// The numbers of a scene by their keys, as in `feeds[0].position[1]`: which there are, their units, and setting one.
import { InputError } from '../errors.ts';
import { mirrorsOf } from '../scene/geometry.ts';
import { SCENE_KEYS } from '../scene/keys.ts';
import { measuresIn } from '../scene/measure-keys.ts';
import type { Scene } from '../scene/scene.ts';
import { kindOf } from '../scene/shapes/mirrors.ts';
import {
  parseAngle,
  parseDecibels,
  parseFieldStrength,
  parseFrequency,
  parseLength,
  parseNumber,
  parsePower,
  parseVoltage,
} from '../text/quantities.ts';
import { listed, nearestWord, quote } from '../text/wording.ts';

export interface SceneNumber {
  key: string;
  /** Undefined for `power`, where the scene sets none. */
  value: number | undefined;
  /** In plain ASCII, for a column's title; empty for a pure number. */
  unit: string;
  /** Reads a value as it is typed, alone or with a unit. */
  parse: (text: string) => number;
}

type Measure = Pick<SceneNumber, 'unit' | 'parse'>;

const ANGLE = { unit: 'deg', parse: parseAngle };
const PURE = { unit: '', parse: parseNumber };

/** By the last name in a key. Every other number is a length. */
const MEASURES: Partial<Record<string, Measure>> = {
  frequency: { unit: 'Hz', parse: parseFrequency },
  power: { unit: 'W', parse: parsePower },
  voltage: { unit: 'V', parse: parseVoltage },
  amplitude: { unit: 'V/m', parse: parseFieldStrength },
  taper: { unit: 'dB', parse: parseDecibels },
  ...{ phase: ANGLE, theta: ANGLE, phi: ANGLE, taperAngle: ANGLE },
  ...{ eccentricity: PURE, focalRatio: PURE, direction: PURE, aim: PURE, polarization: PURE },
};

/** The vectors that a checked scene leaves out at their defaults. */
const OMITTED: Partial<Record<string, number[]>> = { position: [0, 0, 0], direction: [0, 0, 1] };

const pathOf = (key: string): string[] => key.split(/[.[\]]+/).filter(Boolean);
const childOf = (parent: unknown, name: string): unknown => (parent as Record<string, unknown> | undefined)?.[name];
const valueIn = (parent: unknown, name: string): unknown => childOf(parent, name) ?? OMITTED[name];

/** The last name in a key: `position` in `feeds[0].position[1]`. */
export const propertyOf = (key: string): string => pathOf(key).findLast((name) => !/^\d/.test(name)) ?? key;

export const isLengthKey = (key: string): boolean => !MEASURES[propertyOf(key)];

const measureOf = (scene: Scene, key: string): Measure =>
  MEASURES[propertyOf(key)] ?? { unit: scene.units, parse: (text) => parseLength(text, scene) };

/** Every number that the scene has, written or not. */
export function sceneNumbers(scene: Scene): SceneNumber[] {
  const numbersOf = (prefix: string, owner: object, names: readonly string[]): SceneNumber[] =>
    names.flatMap((name) => {
      const [value, measure] = [valueIn(owner, name), measureOf(scene, name)];
      if (!Array.isArray(value)) return { key: prefix + name, value: value as number | undefined, ...measure };
      return value.map((part: number, i) => ({ key: `${prefix}${name}[${i}]`, value: part, ...measure }));
    });
  return [
    ...numbersOf('', scene, scene.feeds.length > 0 ? ['frequency', 'power'] : ['frequency']),
    ...mirrorsOf(scene).flatMap(({ key, mirror }) =>
      numbersOf(`${key}.`, mirror, [...kindOf(mirror.shape).sizes, 'offset', 'position']),
    ),
    ...scene.feeds.flatMap((feed, i) => numbersOf(`feeds[${i}].`, feed, SCENE_KEYS.feed)),
    ...(scene.horns ?? []).flatMap((horn, i) => numbersOf(`horns[${i}].`, horn, SCENE_KEYS.horn)),
    ...(scene.planeWave ? numbersOf('planeWave.', scene.planeWave, ['theta', 'phi', 'amplitude']) : []),
  ];
}

/** The scene's numbers, and then the measures that follow from them, such as a dish's depth. */
export const variableNumbers = (scene: Scene): SceneNumber[] => [
  ...sceneNumbers(scene),
  ...measuresIn(scene).map(({ key, value }) => ({ key, value, ...measureOf(scene, key) })),
];

/** A key as it may have been meant: `Feeds.0.position.y` is `feeds[0].position[1]`. */
const respelled = (key: string): string =>
  pathOf(key.replace(/\s/g, '').toLowerCase())
    .map((name) => (/^[xyz]$/.test(name) ? String('xyz'.indexOf(name)) : name))
    .join('.');

const ownerOf = (key: string): string => key.slice(0, Math.max(0, key.indexOf('.')));

function adviceOn(key: string, keys: string[]): string {
  const spelled = keys.find((known) => `.${respelled(known)}`.endsWith(`.${respelled(key)}`));
  if (spelled) return `Did you mean "${spelled}"?`;
  if (keys.includes(`${key}[0]`)) return `It is a vector: add [0], [1] or [2], for x, y or z.`;
  const owners = [...new Set(keys.map((known) => ownerOf(known) || known))];
  const owner = ownerOf(key) || key;
  const names = keys.filter((known) => ownerOf(known) === owner).map((known) => known.slice(owner.length + 1));
  if (names.length === 0) return `A key of this scene starts with ${listed(owners)}.`;
  const typed = key.slice(owner.length + 1);
  const distinct = [...new Set(names.map((name) => name.replace(/\[\d\]/, '[0 to 2]')))];
  const meant = nearestWord(typed, names);
  return `${meant && typed ? `Did you mean "${owner}.${meant}"? ` : ''}${owner} has ${listed(distinct, 'and')}.`;
}

export function sceneNumber(scene: Scene, key: string): SceneNumber {
  const numbers = variableNumbers(scene);
  const found = numbers.find((number) => number.key === key);
  if (found) return found;
  const keys = numbers.map((number) => number.key);
  throw new InputError(`${quote(key)} is not a number of this scene. ${adviceOn(key, keys)}`);
}

/** Only the path is copied, since two keys of a YAML file may share one value. */
function withValue(written: unknown, checked: unknown, [name, ...rest]: string[], value: number): object {
  const child = rest.length > 0 ? withValue(childOf(written, name), valueIn(checked, name), rest, value) : value;
  if (!Array.isArray(checked)) return { ...(written as object), [name]: child };
  return ((Array.isArray(written) ? written : checked) as unknown[]).with(Number(name), child);
}

/**
 * `written`, which gives `scene`, with these keys of `sceneNumbers` set. The result is not checked.
 * A vector that is left out, or written as text, takes its other two parts from `scene`.
 */
export const withNumbers = (written: object, scene: Scene, values: Readonly<Record<string, number>>): object =>
  Object.entries(values).reduce((edited, [key, value]) => withValue(edited, scene, pathOf(key), value), written);
