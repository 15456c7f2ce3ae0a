// From what a user wrote to a Scene. The first fault stops the reading, with a message that names its key.
import { INPUT_LIMITS } from '../input-limits.ts';
import { parseFrequency, parsePower, UNITS, unitsNamed } from '../text/quantities.ts';
import { frequencySlip } from '../text/unit-slips.ts';
import { listed } from '../text/wording.ts';
import { SPEED_OF_LIGHT } from '../units.ts';
import { checkScene } from './checks.ts';
import { type Entry, given, or, readChoice, readKeys, readList, readNumber, refuse } from './entries.ts';
import { mirrorShape, mirrorsOf, resizedScene } from './geometry.ts';
import { ACCURACIES, METHODS, RANGES, SCENE_KEYS } from './keys.ts';
import { readMirror } from './read-mirror.ts';
import { readFeed, readHorn, readPlaneWave } from './read-sources.ts';
import type { Scene, Units } from './scene.ts';

const readUnits = (entry: Entry): Units =>
  (typeof entry.value === 'string' ? unitsNamed(entry.value) : undefined) ?? refuse(entry, listed(UNITS));

function readName(entry: Entry): string {
  if (typeof entry.value === 'string' && entry.value.length <= INPUT_LIMITS.nameLength) return entry.value;
  return refuse(entry, `text of at most ${INPUT_LIMITS.nameLength} characters`);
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
  const mirrors = {
    mirror: given(keys.mirror) ? readMirror(keys.mirror, scale) : null,
    ...(given(keys.subreflector) && { subreflector: readMirror(keys.subreflector, scale) }),
  };
  const feeds = readList(keys.feeds, INPUT_LIMITS.feeds, (feed) => readFeed(feed, scale));
  const shapes = mirrorsOf(mirrors).map(({ mirror }) => mirrorShape(mirror));
  const horns = readList(keys.horns, INPUT_LIMITS.horns, (horn) => readHorn(horn, scale, shapes));
  const scene: Scene = {
    version: 1,
    ...(given(keys.name) && { name: readName(keys.name) }),
    ...scale,
    ...mirrors,
    feeds,
    ...(horns.length > 0 && { horns }),
    ...(given(keys.planeWave) && { planeWave: readPlaneWave(keys.planeWave) }),
    ...(given(keys.power) && { power: readNumber(keys.power, parsePower, RANGES.power, 'W') }),
    solver: readSolver(keys.solver),
  };
  checkScene(scene);
  return scene;
}

/** The same metal at another frequency: sizes in wavelengths change, physical sizes do not. A horn keeps its beam. */
export function sceneAtFrequency(scene: Scene, hertz: number): Scene {
  const ratio = scene.units === 'wavelength' ? hertz / scene.frequency : 1;
  return parseScene({ ...resizedScene(scene, (length) => length * ratio), frequency: hertz });
}
