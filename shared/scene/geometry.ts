// The pieces of a scene as shapes, in the scene's units. Code that draws or checks a scene starts here.
import { wavelengthInUnits } from '../units.ts';
import { boundsOf, type Box, cross, norm, unit, type Vector } from '../vectors.ts';
import { hornMouth } from './horn.ts';
import type { Feed, Mirror, Scene } from './scene.ts';
import { type Flat, flatShape } from './shapes/flat.ts';
import { resizedMirror, surfaceOf, surfaceShape } from './shapes/mirrors.ts';
import { distanceTo, type MirrorShape, type Shape, sizeOf } from './shapes/shape.ts';

export const MIRROR_KEYS = ['mirror', 'subreflector'] as const;
export type MirrorKey = (typeof MIRROR_KEYS)[number];

export interface Piece {
  /** As in a scene file: `mirror`, `feeds[0]`. */
  key: string;
  role: MirrorKey | 'feed' | 'horn';
  /** Among the feeds, or among the horns. */
  index: number;
  /** For a horn, its mouth, which is not metal. */
  shape: Shape;
}

export const mirrorShape = (mirror: Mirror): MirrorShape => surfaceShape(surfaceOf(mirror));

/** A strip's own z is along it, and its own y on its +y side. */
export function feedStrip({ position, width, length, direction = [0, 0, 1] }: Feed): Flat {
  const along = unit(direction);
  const sideways = cross([0, 1, 0], along);
  const wide: Vector = norm(sideways) > 0 ? unit(sideways) : [1, 0, 0];
  const axes: Flat['axes'] = [wide, cross(along, wide), along];
  return { origin: position, axes, halfWidth: width / 2, halfHeight: length / 2, round: false };
}

export const mirrorsOf = (scene: Pick<Scene, MirrorKey>): { key: MirrorKey; mirror: Mirror }[] =>
  MIRROR_KEYS.flatMap((key) => (scene[key] ? [{ key, mirror: scene[key] }] : []));

/** The same scene with every length passed through `convert`. It is not checked again. */
export function resizedScene(scene: Scene, convert: (length: number) => number): Scene {
  const moved = (position: Vector): Vector => position.map(convert) as Vector;
  return {
    ...scene,
    ...Object.fromEntries(mirrorsOf(scene).map(({ key, mirror }) => [key, resizedMirror(mirror, convert)])),
    feeds: scene.feeds.map((feed) => ({
      ...feed,
      length: convert(feed.length),
      width: convert(feed.width),
      gap: convert(feed.gap),
      position: moved(feed.position),
    })),
    ...(scene.horns && { horns: scene.horns.map((horn) => ({ ...horn, position: moved(horn.position) })) }),
  };
}

/** The mirrors, the feeds, then the horns. */
export function scenePieces(scene: Scene): Piece[] {
  const listed = (role: 'feed' | 'horn', flats: Flat[]): Piece[] =>
    flats.map((flat, index) => ({ key: `${role}s[${index}]`, role, index, shape: flatShape(flat) }));
  return [
    ...mirrorsOf(scene).map(({ key, mirror }) => ({ key, role: key, index: 0, shape: mirrorShape(mirror) })),
    ...listed('feed', scene.feeds.map(feedStrip)),
    ...listed(
      'horn',
      (scene.horns ?? []).map((horn) => hornMouth(horn, wavelengthInUnits(scene))),
    ),
  ];
}

/** The box around every piece, and around a mirror's focus unless that is far away. */
export function sceneBounds(scene: Scene): Box {
  const corners = scenePieces(scene).flatMap(({ shape }) => shape.bounds);
  const shape = scene.mirror && mirrorShape(scene.mirror);
  const focus = shape?.foci.at(0);
  if (shape && focus && distanceTo(shape, focus) < 1.5 * sizeOf(shape)) corners.push(focus);
  const reach = wavelengthInUnits(scene);
  if (corners.length === 0) corners.push([-reach, -reach, -reach], [reach, reach, reach]);
  return boundsOf(corners);
}
