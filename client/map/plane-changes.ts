// What the map frames after its plane is turned or slid. A close view stays with what it was looking at.
import { least } from 'd3';
import { pointOnPlane, type Axis, type Plane } from '../../shared/results/grid.ts';
import { AXIS_INDEX } from '../../shared/scene/shapes/shape.ts';
import { separation } from '../../shared/vectors.ts';
import { presetOf, wholeScene, type Setup, type ViewSettings } from '../state/view-settings.ts';
import { roundTo } from '../ui/format.ts';
import { edgeNear, type Edge } from './edges.ts';
import { project } from './space.ts';

/** A view is close if it spans less than this share of the whole scene's. */
const CLOSE = 1 / 5;
/** About a pixel, as a share of the span. */
const GRAIN = 1e-3;

const isClose = ({ scene, view }: Setup): boolean => view.span < CLOSE * wholeScene(scene, view.plane).span;

const edgeOnShow = ({ scene, view: { plane, centre, span } }: Setup): Edge | undefined =>
  edgeNear(scene, plane, { about: centre, reach: span, pixel: GRAIN * span });

/** A close view turns about the edge on show, or else about its centre. */
export function turnedTo(setup: Setup, axis: Axis): Partial<ViewSettings> {
  const { scene, view } = setup;
  if (!isClose(setup)) {
    const usual = presetOf(scene)?.plane;
    const plane = usual?.axis === axis ? usual : { axis, position: 0 };
    return { plane, ...wholeScene(scene, plane) };
  }
  const [u, v] = view.centre.map((value) => roundTo(value, GRAIN * view.span));
  const pivot = edgeOnShow(setup)?.point ?? pointOnPlane(view.plane, u, v);
  const plane = { axis, position: pivot[AXIS_INDEX[axis]] };
  return { plane, centre: project(plane, pivot) };
}

/** A close view moves along the rim, so that the edge keeps its place on the screen. */
export function slidTo(setup: Setup, position: number): Partial<ViewSettings> {
  const { view } = setup;
  const plane: Plane = { axis: view.plane.axis, position };
  const edge = isClose(setup) ? edgeOnShow(setup) : undefined;
  if (!edge || edge.lying) return { plane };
  const next = least(edge.shape.rimPlaces(plane).map(edge.shape.pointAt), (point) => separation(point, edge.point));
  if (!next) return { plane };
  const [from, to] = [edge.point, next].map((point) => project(plane, point));
  return { plane, centre: [view.centre[0] + (to[0] - from[0]), view.centre[1] + (to[1] - from[1])] };
}
