// The names of the mirrors and their foci, on the map.
import { mirrorShape, mirrorsOf, type MirrorKey } from '../../shared/scene/geometry.ts';
import type { MirrorShape } from '../../shared/scene/shapes/shape.ts';
import { addText, type Svg } from '../ui/dom.ts';
import { addCasedPath, onScreen, type Stage } from './annotations.ts';
import { apart, type Point } from './space.ts';

export const MIRROR_NAMES: Record<MirrorKey, string> = { mirror: 'Mirror', subreflector: 'Second mirror' };

/** Behind a mirror, or under it. From the top a second mirror has its name beside it, clear of the focus. */
function nameAt(stage: Stage, key: MirrorKey, shape: MirrorShape): { at: Point; anchor: string } {
  const { plane, em } = stage;
  if (plane.axis !== 'z') {
    const [low, high] = shape.bounds.map((corner) => onScreen(stage, corner));
    return { at: [(low[0] + high[0]) / 2, low[1] + 1.5 * em], anchor: 'middle' };
  }
  if (key === 'subreflector') {
    const [x, y] = onScreen(stage, shape.pointAt([-1, 0]));
    return { at: [x - 0.7 * em, y + 0.1 * em], anchor: 'end' };
  }
  const middle = shape.pointAt([0, 0]);
  const [x, y] = onScreen(stage, middle);
  const normal = shape.normalAt(middle);
  return { at: [x, y + (1.5 + 1.7 * Math.min(Math.abs(normal[0] / normal[1]), 2)) * em], anchor: 'middle' };
}

export function drawMirrorNames(group: Svg, stage: Stage): void {
  const { scene, plane, camera, em } = stage;
  const taken = [...scene.feeds, ...(scene.horns ?? [])].map(({ position }) => onScreen(stage, position));
  for (const { key, mirror } of mirrorsOf(scene)) {
    const shape = mirrorShape(mirror);
    const { at, anchor } = nameAt(stage, key, shape);
    if (camera.sees(at, em)) addText(group, MIRROR_NAMES[key], at, `name ${anchor}`);

    // From the side, a cylinder's focus is a line; from the front, every focus hides behind the others.
    if (plane.axis === 'y' || (plane.axis === 'x' && shape.cornered)) continue;
    for (const [x, y] of shape.foci.map((focus) => onScreen(stage, focus))) {
      if (!camera.sees([x, y]) || taken.some((other) => apart(other, [x, y]) < 1.2 * em)) continue;
      taken.push([x, y]);
      addCasedPath(group, `M${x - 0.4 * em},${y}h${0.8 * em}m${-0.4 * em},${-0.4 * em}v${0.8 * em}`, 'thin');
      if (scene.subreflector) addText(group, 'Focus', [x + 0.7 * em, y - 0.3 * em], 'name');
      else addText(group, 'Focus', [x, y + 1.5 * em], 'name middle');
    }
  }
}
