// A small drawing in three dimensions: the mirrors, the feeds, the horns, and where the map's plane lies.
import { extent, pairs, range } from 'd3';
import { mirrorShape, mirrorsOf, sceneBounds } from '../../shared/scene/geometry.ts';
import { pointOnPlane, type Plane } from '../../shared/results/grid.ts';
import type { Scene, Vector } from '../../shared/scene/scene.ts';
import { AXIS_INDEX } from '../../shared/scene/shapes/shape.ts';
import { clamp, cross, dot } from '../../shared/vectors.ts';
import { cutArcs, linesOf } from '../map/section.ts';
import { depthOf, project, type Point } from '../map/space.ts';
import type { App } from '../state/app.ts';
import { addPath, addText, createSvg, emptied, polyline, type Svg } from '../ui/dom.ts';
import { sketchFacets } from './sketch-facets.ts';

const [WIDTH, HEIGHT, PADDING] = [200, 140, 4];
/** The least radius of a horn's mouth, in the units of the sketch. */
const LEAST_HORN = 4;
/** The eye is before the mirror, to one side and above, with z up. */
const [AZIMUTH, ELEVATION] = [0.95, 0.36];
const RIGHT: Vector = [-Math.sin(AZIMUTH), Math.cos(AZIMUTH), 0];
const UP: Vector = [
  -Math.cos(AZIMUTH) * Math.sin(ELEVATION),
  -Math.sin(AZIMUTH) * Math.sin(ELEVATION),
  Math.cos(ELEVATION),
];

const EYE = cross(RIGHT, UP);

const seen = (point: Vector): Point => [dot(point, RIGHT), -dot(point, UP)];

/** The box that the sketch shows, and that the plane's slider runs through. */
export function sketchBox(scene: Scene): [low: Vector, high: Vector] {
  const [low, high] = sceneBounds(scene);
  const size = Math.max(...high.map((end, axis) => end - low[axis]));
  const margin = (axis: number): number => Math.max(0.08 * size, (0.8 * size - (high[axis] - low[axis])) / 2);
  return [low.map((end, axis) => end - margin(axis)) as Vector, high.map((end, axis) => end + margin(axis)) as Vector];
}

/** The part of a polygon on the eye's side of the plane (+1), or on the other (−1). */
function clipped(polygon: Vector[], plane: Plane, side: number): Vector[] {
  return pairs([...polygon, polygon[0]]).flatMap(([a, b]) => {
    const [first, second] = [side * depthOf(plane, a), side * depthOf(plane, b)];
    const crossing = a.map((value, axis) => value + ((b[axis] - value) * first) / (first - second)) as Vector;
    return [...(first >= 0 ? [a] : []), ...(first * second < 0 ? [crossing] : [])];
  });
}

function drawAxesKey(group: Svg): void {
  const [x, y, length] = [20, HEIGHT - 17, 12];
  for (const [name, index] of Object.entries(AXIS_INDEX)) {
    const [dx, dy] = seen([0, 0, 0].with(index, length) as Vector);
    addPath(group, `M${x},${y}l${dx},${dy}`, 'tick');
    addText(group, name, [x + 1.5 * dx, y + 1.5 * dy + 3], 'tick-label middle');
  }
}

function draw(group: Svg, scene: Scene, { axis, position }: Plane): void {
  const [low, high] = sketchBox(scene);
  const index = AXIS_INDEX[axis];
  // The box stretches to a plane outside it, but not so far that the antenna would shrink to a dot.
  const stretch = 2 * (high[index] - low[index]);
  const plane = { axis, position: clamp(position, low[index] - stretch, high[index] + stretch) };
  const box = [
    low.with(index, Math.min(low[index], plane.position)),
    high.with(index, Math.max(high[index], plane.position)),
  ] as Vector[];
  const corners = range(8).map((bits) => seen([0, 1, 2].map((bit) => box[(bits >> bit) & 1][bit]) as Vector));
  const [left = 0, right = 0] = extent(corners, ([x]) => x);
  const [top = 0, bottom = 0] = extent(corners, ([, y]) => y);
  const zoom = Math.min((WIDTH - 2 * PADDING) / (right - left), (HEIGHT - PADDING) / (bottom - top));
  const path = (points: Vector[]): string =>
    polyline(
      points
        .map(seen)
        .map(([x, y]) => [WIDTH / 2 + zoom * (x - (left + right) / 2), HEIGHT / 2 + zoom * (y - (top + bottom) / 2)]),
    );
  const inPlane = (points: Point[]): string => path(points.map(([u, v]) => pointOnPlane(plane, u, v)));

  const facets = sketchFacets(scene, EYE, LEAST_HORN / zoom);
  const drawSide = (side: number): void => {
    for (const { corners, shade } of facets) {
      const part = clipped(corners, plane, side);
      if (part.length === 0) continue;
      if (shade === null) addPath(group, path(part), 'sketch-feed');
      else
        addPath(group, `${path(part)}Z`, 'strip')
          .attr('fill', shade)
          .attr('stroke', shade);
    }
  };
  const [[u0, v0], [u1, v1]] = box.map((corner) => project(plane, corner));

  drawAxesKey(group);
  drawSide(-1);
  addPath(
    group,
    `${inPlane([
      [u0, v0],
      [u1, v0],
      [u1, v1],
      [u0, v1],
    ])}Z`,
    'sketch-plane',
  );
  drawSide(1);
  const mirrors = mirrorsOf(scene).map(({ mirror }) => mirrorShape(mirror));
  const cuts = linesOf(
    mirrors.flatMap((shape) => cutArcs(shape, { axis, position })),
    plane,
    [u0, u1, v0, v1],
  );
  addPath(group, cuts.map(inPlane).join(''), 'sketch-cut');
}

export function sketch({ store }: App): SVGSVGElement {
  const { svg, element } = createSvg('sketch');
  svg.attr('viewBox', `0 0 ${WIDTH} ${HEIGHT}`).attr('role', 'img');
  const group = svg.append('g');
  store.watch(
    ({ scene, view }) => [scene, view.plane],
    ({ scene, view: { plane } }) => {
      svg.attr('aria-label', `The antenna in three dimensions, cut by the plane ${plane.axis} = ${plane.position}`);
      draw(emptied(group), scene, plane);
    },
  );
  return element;
}
