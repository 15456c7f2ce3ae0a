// Changes to a scene. Each gives a checked scene, or throws an InputError that names the key at fault.
import { convertLength } from '../../shared/text/quantities.ts';
import { resizedScene } from '../../shared/scene/geometry.ts';
import { sizesOf } from '../../shared/scene/shapes/mirrors.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import type { Feed, Mirror, Scene, Units } from '../../shared/scene/scene.ts';
import { wavelengthInMetres, wavelengthInUnits } from '../../shared/units.ts';
import { convertView, type Setup } from './view-settings.ts';

type Tree = Record<string, unknown>;

const pathOf = (key: string): string[] => key.match(/\w+/g) ?? [];
const descend = (root: unknown, path: string[]): unknown =>
  path.reduce((node, name) => (node as Tree | null | undefined)?.[name], root);

/** The value at a key such as `feeds[0].position[1]`. */
export const valueAt = (scene: Scene, key: string): unknown => descend(scene, pathOf(key));

/** Values may be text, as typed. Undefined removes a key. */
export function withValues(scene: Scene, values: Iterable<[key: string, value: unknown]>): Scene {
  const copy = structuredClone(scene);
  for (const [key, value] of values) {
    const path = pathOf(key);
    const parent = descend(copy, path.slice(0, -1)) as Tree | null | undefined;
    if (parent) parent[path[path.length - 1]] = value;
  }
  return parseScene(copy);
}

const tidy = (value: number): number => Number(value.toPrecision(4));

export function withShape(scene: Scene, shape: Mirror['shape'] | 'none'): Scene {
  if (shape === 'none') return parseScene({ ...scene, mirror: null });
  const wavelength = wavelengthInUnits(scene);
  const { width = tidy(5 * wavelength), height = width } = scene.mirror ? sizesOf(scene.mirror) : {};
  const offset = scene.mirror?.offset;
  if (shape === 'parabolic') {
    return parseScene({ ...scene, mirror: { shape, focalLength: tidy(0.6 * width), width, height, offset } });
  }
  // A flat mirror lies in y = 0, so a feed there steps a quarter wave in front of it.
  const feeds = scene.feeds.map(({ position: [x, y, z], ...feed }) => ({
    ...feed,
    position: [x, y === 0 ? tidy(wavelength / 4) : y, z],
  }));
  return parseScene({ ...scene, mirror: { shape, width, height, offset }, feeds });
}

/** A copy of the last feed, beside all the others; or a first feed, at the focus or before a flat mirror. */
export function withAnotherFeed(scene: Scene): Scene {
  const wavelength = wavelengthInUnits(scene);
  const last = scene.feeds.at(-1);
  const beside = (feed: Feed): number => feed.position[0] + feed.width + 0.45 * wavelength;
  const feed = last
    ? { ...last, position: [tidy(Math.max(...scene.feeds.map(beside))), last.position[1], last.position[2]] }
    : { position: [0, scene.mirror?.shape === 'flat' ? tidy(wavelength / 4) : 0, 0] };
  return parseScene({ ...scene, feeds: [...scene.feeds, feed] });
}

export function withoutFeed(scene: Scene, index: number): Scene {
  const feeds = scene.feeds.filter((_, other) => other !== index);
  return parseScene({ ...scene, feeds, power: feeds.length > 0 ? scene.power : undefined });
}

/** The same antenna and the same picture, measured in other units. */
export function inUnits({ scene, view }: Setup, units: Units): Setup {
  const convert = (length: number): number => convertLength(length, scene.units, { ...scene, units });
  return { scene: parseScene({ ...resizedScene(scene, convert), units }), view: convertView(view, convert) };
}

/** Another frequency on the same metal. Sizes in wavelengths would shift with it, so they become physical. */
export function tunedTo(setup: Setup, frequency: number): Setup {
  const physical = wavelengthInMetres(setup.scene) >= 0.3 ? 'm' : 'mm';
  const { scene, view } = setup.scene.units === 'wavelength' ? inUnits(setup, physical) : setup;
  return { scene: parseScene({ ...scene, frequency }), view };
}
