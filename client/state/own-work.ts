// What a user has made on a page, as against how they look at it. A room must never take it away unasked.
import type { Scene, Vector } from '../../shared/scene/scene.ts';
import { convertLength } from '../../shared/text/quantities.ts';
import { sameJson } from './store.ts';
import { MOST_PROBES, type Setup, type ViewSettings } from './view-settings.ts';

type Probes = ViewSettings['probes'];

const probeKey = ({ position, name = '' }: Probes[number]): string => `${position.join()} ${name}`;
const workOf = ({ scene, view }: Setup): unknown => [scene, view.probes.map(probeKey), view.cut];

export const sameWork = (a: Setup, b: Setup): boolean => sameJson(workOf(a), workOf(b));

function without(probes: Probes, others: Probes): Probes {
  const keys = new Set(others.map(probeKey));
  return probes.filter((probe) => !keys.has(probeKey(probe)));
}

/**
 * The presenter's probes, which keep their numbers, and then those that a viewer has pinned.
 * `borrowed` are the ones that the viewer last took from the presenter.
 */
export function withOwnProbes(presented: Setup, viewer: Setup, borrowed: Probes): Probes {
  const moved = (position: Vector, scene: Scene): Vector =>
    position.map((length) => convertLength(length, viewer.scene.units, scene)) as Vector;
  const pinned = without(viewer.view.probes, borrowed).map((probe) => ({
    ...probe,
    position: moved(probe.position, presented.scene),
  }));
  const own = without(pinned, presented.view.probes);
  return [...presented.view.probes.slice(0, MOST_PROBES - own.length), ...own];
}
