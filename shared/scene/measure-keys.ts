// Keys such as `mirror.depth`, which a scene does not hold: each stands for the sizes that give that measure.
import { InputError } from '../errors.ts';
import { parseNumber, unitSymbol } from '../text/quantities.ts';
import { type Entry, readLength, readNumber } from './entries.ts';
import { mirrorsOf } from './geometry.ts';
import { RANGES } from './keys.ts';
import type { Scene } from './scene.ts';
import { type MeasureKey, MEASURES, measuresOf } from './shapes/measures.ts';

const RATIOS = [1e-3, 1e6];

export const measuresIn = (scene: Scene) =>
  mirrorsOf(scene).flatMap(({ key: owner, mirror }) =>
    Object.entries(measuresOf(mirror)).map(([name, measure]) => ({
      ...measure,
      ...MEASURES[name as MeasureKey],
      owner,
      key: `${owner}.${name}`,
    })),
  );

/** Undefined for a key that is no measure of this scene. */
export const measureAt = (scene: Scene, key: string) => measuresIn(scene).find((measure) => measure.key === key);

/** The keys of the scene that setting `key` changes. */
export function keysSetBy(scene: Scene, key: string): string[] {
  const measure = measureAt(scene, key);
  return measure ? Object.keys(measure.sizesFor(measure.value, '')).map((size) => `${measure.owner}.${size}`) : [key];
}

/** The sizes, by their keys, that give a measure the entry's value. None if the entry is no measure. */
export function sizesMeeting(scene: Scene, entry: Entry): [key: string, size: number][] {
  const measure = measureAt(scene, entry.key);
  if (!measure) return [];
  const value = measure.isLength ? readLength(entry, scene, RANGES.size) : readNumber(entry, parseNumber, RATIOS, '');
  try {
    const sizes = Object.entries(measure.sizesFor(value, unitSymbol(scene.units)));
    return sizes.map(([name, size]) => [`${measure.owner}.${name}`, Number(size.toPrecision(12))]);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, entry.key) : error;
  }
}
