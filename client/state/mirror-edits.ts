// Changing a mirror's shape. The sources follow, so that the antenna still works.
import { mirrorShape } from '../../shared/scene/geometry.ts';
import type { Feed, Scene } from '../../shared/scene/scene.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import { secondMirror, startingMirror } from '../../shared/scene/shapes/designs.ts';
import type { ShapeName } from '../../shared/scene/shapes/mirrors.ts';
import { liesIn } from '../../shared/scene/shapes/shape.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import type { Vector } from '../../shared/vectors.ts';
import {
  dipolePlace,
  isNear,
  mainStation,
  secondStation,
  usualStation,
  withFirstHorn,
  withHornsAt,
} from './source-edits.ts';

/** The horn that stood at the old mirrors' station goes to that of the new ones. */
function withHornFollowing(before: Scene, after: Scene): Scene {
  const old = usualStation(before).position;
  const index = before.horns?.findIndex(({ position }) => isNear(before, position, old)) ?? -1;
  return withHornsAt(after, new Map([[index, usualStation(after)]]));
}

/** A feed in the plane of a flat mirror steps in front of it. */
function clearOfMirror(scene: Scene, feed: Feed): Feed {
  const met = scene.mirror && liesIn(mirrorShape(scene.mirror), { axis: 'y', position: feed.position[1] });
  return met ? { ...feed, position: feed.position.with(1, dipolePlace(scene)[1]) as Vector } : feed;
}

export function withShape(scene: Scene, shape: ShapeName | 'none'): Scene {
  if (shape === 'none') return parseScene({ ...scene, mirror: null, subreflector: undefined });
  const wavelength = wavelengthInUnits(scene);
  const mirror = startingMirror(shape, scene.mirror, wavelength);
  // A second mirror was made for the old focus. If that is gone, it is made anew.
  const stranded = scene.subreflector && !isNear(scene, mainStation(scene).position, mainStation({ mirror }).position);
  const subreflector =
    stranded && scene.subreflector
      ? secondMirror(scene.subreflector.shape, mirrorShape(mirror), wavelength)
      : scene.subreflector;
  const next = { ...scene, mirror, subreflector };
  return withHornFollowing(scene, { ...next, feeds: scene.feeds.map((feed) => clearOfMirror(next, feed)) });
}

export function withSecondShape(scene: Scene, shape: ShapeName | 'none'): Scene {
  const main = scene.mirror && mirrorShape(scene.mirror);
  const subreflector = shape === 'none' || !main ? undefined : secondMirror(shape, main, wavelengthInUnits(scene));
  const next = { ...scene, subreflector };
  const station = secondStation(next);
  // A feed at the main focus cannot light a mirror that has two.
  const needsHorn = station && !scene.horns && scene.feeds.some(({ voltage }) => voltage !== 0);
  return needsHorn ? withFirstHorn(next, station, mainStation(scene).position) : withHornFollowing(scene, next);
}
