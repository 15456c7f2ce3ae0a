// Changes to a scene. Each gives a checked scene, or throws an InputError that names the key at fault.
import { InputError } from '../../shared/errors.ts';
import type { Entry } from '../../shared/scene/entries.ts';
import { mirrorsOf, resizedScene } from '../../shared/scene/geometry.ts';
import { measureAt, sizesMeeting } from '../../shared/scene/measure-keys.ts';
import type { Scene, Units } from '../../shared/scene/scene.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import { convertLength } from '../../shared/text/quantities.ts';
import { wavelengthInMetres } from '../../shared/units.ts';
import { convertView, type Setup } from './view-settings.ts';

type Tree = Record<string, unknown>;

const pathOf = (key: string): string[] => key.match(/\w+/g) ?? [];
const descend = (root: unknown, path: string[]): unknown =>
  path.reduce((node, name) => (node as Tree | null | undefined)?.[name], root);

/** The scene with the keys that it leaves out at their defaults, since a field may edit one number of them. */
function spelledOut(scene: Scene): Scene {
  const mirrors = mirrorsOf(scene).map(({ key, mirror }) => [key, { position: [0, 0, 0], ...mirror }] as const);
  return {
    ...scene,
    ...Object.fromEntries(mirrors),
    feeds: scene.feeds.map((feed) => ({ direction: [0, 0, 1], ...feed })),
  };
}

/** The value at a key such as `feeds[0].position[1]`. */
export const valueAt = (scene: Scene, key: string): unknown =>
  measureAt(scene, key)?.value ?? descend(spelledOut(scene), pathOf(key));

function withMeasure(scene: Scene, entry: Entry): Scene {
  const sizes = sizesMeeting(scene, entry);
  try {
    return sizes.length > 0 ? withValues(scene, sizes) : scene;
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, entry.key) : error;
  }
}

/** Values may be text, as typed. Undefined removes a key. A measure is met last, with the other sizes in place. */
export function withValues(scene: Scene, values: Iterable<[key: string, value: unknown]>): Scene {
  const entries = Array.from(values, ([key, value]) => ({ key, value }));
  const copy = structuredClone(spelledOut(scene));
  for (const { key, value } of entries.filter((entry) => !measureAt(scene, entry.key))) {
    const path = pathOf(key);
    const parent = descend(copy, path.slice(0, -1)) as Tree | null | undefined;
    if (parent) parent[path[path.length - 1]] = value;
  }
  return entries.reduce(withMeasure, parseScene(copy));
}

/** The same antenna and the same picture, measured in other units. */
export function inUnits({ scene, view }: Setup, units: Units): Setup {
  const convert = (length: number): number => convertLength(length, scene.units, { ...scene, units });
  return { scene: parseScene({ ...resizedScene(scene, convert), units }), view: convertView(view, convert) };
}

/** Another frequency, with every length scaled so that the antenna and the picture are the same in wavelengths. */
export function scaledTo({ scene, view }: Setup, frequency: number): Setup {
  const ratio = scene.units === 'wavelength' ? 1 : scene.frequency / frequency;
  const convert = (length: number): number => Number((length * ratio).toPrecision(15));
  return { scene: parseScene({ ...resizedScene(scene, convert), frequency }), view: convertView(view, convert) };
}

/** Units that do not shift with the frequency: the scene's own, unless those are wavelengths. */
export function physicalUnits(scene: Scene): Units {
  if (scene.units !== 'wavelength') return scene.units;
  return wavelengthInMetres(scene) >= 0.3 ? 'm' : 'mm';
}

/** Another frequency on the same metal. Sizes in wavelengths would shift with it, so they become physical. */
export function tunedTo(setup: Setup, frequency: number): Setup {
  const { scene, view } = setup.scene.units === 'wavelength' ? inUnits(setup, physicalUnits(setup.scene)) : setup;
  return { scene: parseScene({ ...scene, frequency }), view };
}
