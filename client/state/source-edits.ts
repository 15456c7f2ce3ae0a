// Adding, placing and aiming feeds and horns. Each edit gives a checked scene, or throws an InputError.
import { InputError } from '../../shared/errors.ts';
import { type MirrorKey, mirrorShape } from '../../shared/scene/geometry.ts';
import { aimAt, leastTaper, rimAngleFrom } from '../../shared/scene/horn.ts';
import type { Feed, Horn, Mirror, Scene } from '../../shared/scene/scene.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import { feedPoint, tidy } from '../../shared/scene/shapes/designs.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { cross, norm, plus, separation, unit, type Vector } from '../../shared/vectors.ts';

/** A scene on its way to the reader, which fills in what its horns leave out. */
export type Draft = Omit<Scene, 'horns'> & { horns?: Partial<Horn>[] };

/** Where a horn stands, and the mirror that it lights from there. */
export interface Station {
  position: Vector;
  lit: Mirror | null;
}

/** Degrees. A broader beam has a smaller mouth, which a small antenna may need. */
const BROADER_BEAMS = [60, 90];

export const mainStation = ({ mirror }: Pick<Scene, MirrorKey>): Station => ({
  position: mirror ? feedPoint(mirrorShape(mirror)) : [0, 0, 0],
  lit: mirror,
});

/** At the second mirror's second focus, if it has one. */
export function secondStation({ subreflector }: Pick<Scene, MirrorKey>): Station | undefined {
  const focus = subreflector && mirrorShape(subreflector).foci.at(1);
  return focus && { position: focus.map((part) => Number(part.toPrecision(12))) as Vector, lit: subreflector };
}

export const usualStation = (scene: Pick<Scene, MirrorKey>): Station => secondStation(scene) ?? mainStation(scene);

/** The horn keeps its taper at the rim, and its polarization, unless the new aim forbids them. */
function stationed(
  { polarization, taper, ...horn }: Partial<Horn>,
  { position, lit }: Station,
  leastAngle: number,
): Partial<Horn> {
  const shape = lit ? mirrorShape(lit) : undefined;
  const aim = aimAt(shape, position);
  const taperAngle = Math.max(rimAngleFrom(shape, position, aim), leastAngle);
  return {
    ...horn,
    position,
    aim,
    taperAngle,
    ...(polarization && norm(cross(unit(polarization), aim)) > 0.1 && { polarization }),
    ...(taper !== undefined && taper >= leastTaper(taperAngle) && { taper }),
  };
}

/** Puts the horns with these indices at their stations. */
export function withHornsAt(scene: Draft, stations: Map<number, Station>, leastAngles = [0, ...BROADER_BEAMS]): Scene {
  const horns = scene.horns?.map((horn, index) => {
    const station = stations.get(index);
    return station ? stationed(horn, station, leastAngles[0]) : horn;
  });
  try {
    return parseScene({ ...scene, horns });
  } catch (error) {
    const cramped = error instanceof InputError && error.key?.startsWith('horns');
    if (!cramped || leastAngles.length === 1) throw error;
    return withHornsAt(scene, stations, leastAngles.slice(1));
  }
}

export const isNear = (scene: Scene, a: Vector, b: Vector): boolean => separation(a, b) < wavelengthInUnits(scene) / 2;

function withFeeds(scene: Scene, feeds: Feed[]): Scene {
  return { ...scene, feeds, power: feeds.some(({ voltage }) => voltage !== 0) ? scene.power : undefined };
}

/** A first horn, in the stead of the feeds that stand at `vacated`. It takes over their polarization and power. */
export function withFirstHorn(scene: Scene, station: Station, vacated: Vector): Scene {
  const gone = scene.feeds.filter(({ position }) => isNear(scene, position, vacated));
  const rest = withFeeds(
    scene,
    scene.feeds.filter((feed) => !gone.includes(feed)),
  );
  const horn = { polarization: gone.at(0)?.direction, power: rest.power === undefined ? scene.power : undefined };
  return withHornsAt({ ...rest, horns: [horn] }, new Map([[0, station]]));
}

/** A copy of the last horn, beside all the others; or a first horn. */
export function withAnotherHorn(scene: Scene): Scene {
  const { horns } = scene;
  const station = usualStation(scene);
  if (!horns) return withFirstHorn(scene, station, station.position);
  const last = horns[horns.length - 1];
  const x = tidy(Math.max(...horns.map(({ position }) => position[0])) + wavelengthInUnits(scene) / 2);
  const beside = { ...station, position: last.position.with(0, x) as Vector };
  return withHornsAt({ ...scene, horns: [...horns, last] }, new Map([[horns.length, beside]]));
}

export const withoutHorn = (scene: Scene, index: number): Scene =>
  parseScene({ ...scene, horns: scene.horns?.toSpliced(index, 1) });

/** At the focus, or a quarter wave before a mirror that has none. */
export function dipolePlace({ mirror, ...scale }: Scene): Vector {
  if (!mirror) return [0, 0, 0];
  const shape = mirrorShape(mirror);
  return shape.foci.at(0) ?? (plus(shape.pointAt([0, 0]), [0, wavelengthInUnits(scale) / 4, 0]).map(tidy) as Vector);
}

/** A copy of the last feed, beside all the others; or a first feed, in the stead of any horn at its place. */
export function withAnotherFeed(scene: Scene): Scene {
  const last = scene.feeds.at(-1);
  if (!last) {
    const position = dipolePlace(scene);
    const horns = scene.horns?.filter((horn) => !isNear(scene, horn.position, position));
    return parseScene({ ...scene, feeds: [{ position }], horns });
  }
  // A feed that lies along x has its neighbours above it.
  const [x, , z] = unit(last.direction ?? [0, 0, 1]).map(Math.abs);
  const axis = x > z ? 2 : 0;
  const beside = (feed: Feed): number => feed.position[axis] + feed.width + 0.45 * wavelengthInUnits(scene);
  const position = last.position.with(axis, tidy(Math.max(...scene.feeds.map(beside))));
  return parseScene({ ...scene, feeds: [...scene.feeds, { ...last, position }] });
}

export const withoutFeed = (scene: Scene, index: number): Scene =>
  parseScene(withFeeds(scene, scene.feeds.toSpliced(index, 1)));

/** What to tell the user when an edit has put one kind of source in the stead of the other. */
export function replacementNotice(before: Scene, after: Scene): string | undefined {
  const gained = (key: 'feeds' | 'horns'): number => (after[key]?.length ?? 0) - (before[key]?.length ?? 0);
  if (gained('feeds') * gained('horns') >= 0) return undefined;
  const [come, gone] = gained('horns') > 0 ? ['horn', 'feed'] : ['feed', 'horn'];
  return `A ${come} has replaced the ${gone} at the focus. Undo brings the ${gone} back.`;
}
