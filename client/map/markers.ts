// The marks on the map that a workbench lets the user move: feeds, horns, probes, a cut's ends and points of the rim.
import { select } from 'd3';
import { mirrorShape, mirrorsOf } from '../../shared/scene/geometry.ts';
import type { Vector } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { minus, unit } from '../../shared/vectors.ts';
import type { ViewSettings } from '../state/view-settings.ts';
import { addCircle, addText, polyline, type Svg } from '../ui/dom.ts';
import { addCasedPath, onScreen, type Stage } from './annotations.ts';
import { hornRings, LEAST_HORN_EM } from './horn-body.ts';
import { sourceNames } from './source-names.ts';
import { apart, depthOf, project, type Point } from './space.ts';

export interface Marker {
  kind: 'feed' | 'horn' | 'probe' | 'end' | 'rim';
  index: number;
  position: Vector;
  /** Inside the mark, beside it, and for assistive technology. */
  sign: string;
  name: string;
  description: string;
  /** What a rim marker chooses. */
  edge?: Pick<ViewSettings, 'edge' | 'edgeOf'>;
  chosen?: boolean;
  /** A feed's handle is a ring once it would hide the gap. */
  solid?: boolean;
  /** To leave the focus in sight. */
  nameOnLeft?: boolean;
  /** Pixels that the name keeps clear beside the mark, if more than its radius. */
  nameGap?: number;
}

/** With more probes than this, they are plain dots. */
const MOST_NUMBERED = 40;
/** On one mirror: four in the plane, and the chosen one. */
const MOST_RINGS = 5;
const RADIUS_EM = { feed: 0.45, horn: 0.3, probe: 0.72, end: 0.72, rim: 0.62 };

export const isSource = ({ kind }: Marker): boolean => kind === 'feed' || kind === 'horn';

export function markersOf(stage: Stage, view: ViewSettings): Marker[] {
  const { scene, plane, camera, em } = stage;
  const { feeds, horns = [] } = scene;
  const markers: Marker[] = [];
  const add = (kind: Marker['kind'], index: number, position: Vector, rest: Partial<Marker>): void =>
    void markers.push({ kind, index, position, sign: '', name: '', description: '', ...rest });

  const namesOf = (word: string, sources: { position: Vector }[]): string[] =>
    sourceNames(
      word,
      sources.map(({ position }) => onScreen(stage, position)),
      em,
    );
  const [feedNames, hornNames] = [namesOf('Feed', feeds), namesOf('Horn', horns)];

  feeds.forEach(({ position, gap }, index) => {
    const solid = gap < em * camera.pixel;
    const name = feedNames[index];
    add('feed', index, position, {
      name,
      solid,
      nameOnLeft: plane.axis === 'z' && feeds.every((feed) => feed.position[0] < 0),
      description: `Feed ${index + 1}`,
    });
  });
  horns.forEach(({ position, aim }, index) => {
    const name = hornNames[index];
    // The name stands clear of the flare, on the side to which the beam does not go.
    const [rightward, upward] = project(plane, unit(aim));
    const nameOnLeft = rightward > 0.3;
    const [mouth, throat, tail] = hornRings(horns[index], wavelengthInUnits(scene), LEAST_HORN_EM * em * camera.pixel);
    const sideways = [...mouth, ...throat, ...(Math.abs(upward) < 0.3 ? tail : [])].map(
      (point) => (nameOnLeft ? -1 : 1) * project(plane, minus(point, position))[0],
    );
    const nameGap = Math.min(Math.max(...sideways) / camera.pixel, 8 * em);
    add('horn', index, position, { name, nameOnLeft, nameGap, solid: true, description: `Horn ${index + 1}` });
  });
  const numbered = view.probes.length <= MOST_NUMBERED;
  view.probes.forEach(({ position, name = '' }, index) => {
    const short = name.length > 24 ? `${name.slice(0, 23)}…` : name;
    add('probe', index, position, {
      ...(numbered && { sign: String(index + 1), name: short }),
      description: `Probe ${index + 1}`,
    });
  });
  if (view.panel === 'cut') {
    view.cut?.forEach((end, index) =>
      add('end', index, end, { sign: 'AB'[index], description: `End ${'AB'[index]} of the cut` }),
    );
  }
  if (view.panel === 'edge') {
    const rings = mirrorsOf(scene).flatMap(({ key, mirror }, order) => {
      const shape = mirrorShape(mirror);
      const isChosen = (place: Point): boolean => key === view.edgeOf && apart(place, view.edge) <= 1e-9;
      const ring = (edge: Point, index: number) => ({
        index: MOST_RINGS * order + index,
        position: shape.pointAt(edge),
        edge: { edge, edgeOf: key },
        chosen: isChosen(edge),
      });
      const places = shape.rimPlaces(plane);
      // A press chooses a ring. It keeps its index, and so its element, or the click would fall through to the map.
      return [...(key === view.edgeOf && !places.some(isChosen) ? [ring(view.edge, -1)] : []), ...places.map(ring)];
    });
    for (const { index, position, ...rest } of rings) {
      add('rim', index, position, { ...rest, description: rest.chosen ? 'The chosen edge' : 'Choose this edge' });
    }
  }
  return markers;
}

export function drawCutLine(group: Svg, stage: Stage, { panel, cut }: ViewSettings): void {
  if (panel === 'cut' && cut) addCasedPath(group, polyline(cut.map((end) => onScreen(stage, end))), 'thin');
}

/** Elements are kept from one drawing to the next, since one may be held or have the focus. */
export function drawMarkers(group: Svg, stage: Stage, markers: Marker[], prepare?: (element: SVGGElement) => void) {
  const { camera, plane, em } = stage;
  group
    .selectChildren<SVGGElement, Marker>('g')
    .data(markers, ({ kind, index }) => `${kind}${index}`)
    .join((enter) =>
      enter.append('g').each(function () {
        const body = select<SVGGElement, undefined>(this);
        addCircle(body, [0, 0], 0, 'reach');
        addCircle(body, [0, 0], 0, 'casing');
        addCircle(body, [0, 0], 0, 'core');
        addText(body, '', [0, 0], 'sign middle').attr('y', null);
        addText(body, '', [0, 0], 'name');
        prepare?.(this);
      }),
    )
    .each(function (marker) {
      const [x, y] = onScreen(stage, marker.position);
      const offPlane = !isSource(marker) && Math.abs(depthOf(plane, marker.position)) > 2 * camera.pixel;
      const radius = em * (marker.kind === 'probe' && !marker.sign ? 0.25 : RADIUS_EM[marker.kind]);
      const body = select(this)
        .attr('class', `marker ${marker.kind}`)
        .classed('off-plane', offPlane)
        .classed('solid', marker.solid === true)
        .classed('chosen', marker.chosen === true)
        .attr('aria-label', marker.description)
        .attr('display', camera.sees([x, y], 10 * em) ? null : 'none')
        .attr('transform', `translate(${x},${y})`);
      body.selectAll('.casing, .core').attr('r', radius);
      body.select('.reach').attr('r', radius + 0.7 * em);
      body
        .select('.sign')
        .attr('y', 0.29 * em)
        .text(marker.sign);
      // A bare number belongs to a row of sources, whose neighbours stand beside it.
      const above = isSource(marker) && /^\d/.test(marker.name);
      const aside = (marker.nameOnLeft ? -1 : 1) * (Math.max(radius, marker.nameGap ?? 0) + 0.45 * em);
      body
        .select('.name')
        .classed('middle', above)
        .classed('end', !above && marker.nameOnLeft === true)
        .attr('x', above ? 0 : aside)
        .attr('y', above ? -radius - 0.45 * em : 0.32 * em)
        .text(marker.name);
    });
}
