// What is drawn over the picture and takes no input: metal, horns, arrows and the scale bar.
import { polygonHull, range } from 'd3';
import { colourFraction } from '../../shared/results/colour-range.ts';
import { scenePieces } from '../../shared/scene/geometry.ts';
import type { Plane } from '../../shared/results/grid.ts';
import type { Frame } from '../../shared/wire/protocol.ts';
import type { Scene, Vector } from '../../shared/scene/scene.ts';
import type { Arc } from '../../shared/scene/shapes/shape.ts';
import { convertLength } from '../../shared/text/quantities.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { addPath, addText, polyline, type Svg } from '../ui/dom.ts';
import { lengthText } from '../ui/format.ts';
import { roundLength } from './axis-ticks.ts';
import type { Colouring } from './colouring.ts';
import { hornRings, LEAST_HORN_EM } from './horn-body.ts';
import { limitLines } from './limit-line.ts';
import { cutArcs, linesOf } from './section.ts';
import { project, type Camera, type Point } from './space.ts';
import type { Picture } from './tile-stream.ts';

/** The map as it is laid out now. `em` is its font size, which sets the size of every mark. */
export interface Stage {
  scene: Scene;
  plane: Plane;
  camera: Camera;
  em: number;
}

export const onScreen = ({ camera, plane }: Stage, point: Vector): Point => camera.toScreen(project(plane, point));

/** A light line on a dark one shows on every colour. */
export function addCasedPath(group: Svg, path: string, className: string): void {
  addPath(group, path, `casing ${className}`);
  addPath(group, path, `core ${className}`);
}

function arrow([x, y]: Point, [dx, dy]: Point, head: number): string {
  const angle = Math.atan2(dy, dx);
  const tip: Point = [x + dx / 2, y + dy / 2];
  const barb = (turn: number): Point => [
    tip[0] - head * Math.cos(angle + turn),
    tip[1] - head * Math.sin(angle + turn),
  ];
  return polyline([[x - dx / 2, y - dy / 2], tip]) + polyline([barb(0.5), tip, barb(-0.5)]);
}

export function drawMetal(group: Svg, { scene, plane, camera }: Stage): void {
  const path = (arcs: Arc[]): string =>
    linesOf(arcs, plane, camera.window)
      .map((line) => polyline(line.map((point) => camera.toScreen(point))))
      .join('');
  for (const { role, shape } of scenePieces(scene)) {
    const kind = role === 'feed' ? 'of-feed' : role === 'horn' ? 'of-horn' : 'of-mirror';
    addCasedPath(group, path(shape.outline(plane.axis)), `outline ${kind}`);
    if (role !== 'horn') addCasedPath(group, path(cutArcs(shape, plane)), `metal ${kind}`);
  }
}

export function drawHorns(group: Svg, stage: Stage): void {
  const { scene, camera, em } = stage;
  for (const horn of scene.horns ?? []) {
    const [mouth, throat, tail] = hornRings(horn, wavelengthInUnits(scene), LEAST_HORN_EM * em * camera.pixel).map(
      (ring) => ring.map((point) => onScreen(stage, point)),
    );
    // Close up, the horn would only veil the field.
    if (![...mouth, ...tail].every((point) => camera.sees(point, camera.height / 2))) continue;
    const around = (points: Point[]): string => `${polyline(polygonHull(points) ?? points)}Z`;
    addCasedPath(group, around([...throat, ...tail]) + around([...mouth, ...throat]), 'horn-body');
    addCasedPath(group, `${polyline(mouth)}Z`, 'thin');
  }
}

/** An arrow near the side of the map that the wave comes from. */
export function drawPlaneWave(group: Svg, { scene, plane, camera, em }: Stage): void {
  if (!scene.planeWave) return;
  const [theta, phi] = [scene.planeWave.theta, scene.planeWave.phi].map((angle) => (angle * Math.PI) / 180);
  const from: Vector = [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
  const [u, v] = project(plane, from);
  const length = Math.hypot(u, v);
  if (length < 0.1) return;
  const [dx, dy] = [-u / length, v / length];
  // The corners are left to the controls.
  const reach = Math.min(camera.width, camera.height) / 2 - 3 * em;
  const [x, y] = [camera.width / 2 - reach * dx, camera.height / 2 - reach * dy];
  addCasedPath(group, arrow([x, y], [3 * em * dx, 3 * em * dy], 0.7 * em), 'wave-arrow');
  if (Math.abs(dy) > 0.7) addText(group, 'Plane wave', [x + (0.8 + Math.abs(dx)) * em, y], 'name');
  else addText(group, 'Plane wave', [x, y - (0.9 + Math.abs(dy)) * em], 'name middle');
}

export function drawScaleBar(group: Svg, { scene, camera, em }: Stage): void {
  const length = roundLength(Math.min(8 * em, camera.width / 4) * camera.pixel);
  const [x, y, cap] = [1.1 * em, camera.height - 1.1 * em, 0.3 * em];
  const inWavelengths = ` = ${lengthText(length / wavelengthInUnits(scene), 'wavelength')}`;
  const text = lengthText(length, scene.units) + (scene.units === 'wavelength' ? '' : inWavelengths);
  addCasedPath(group, `M${x},${y - cap}v${cap}h${length / camera.pixel}v${-cap}`, 'thin');
  addText(group, text, [x, y - 0.7 * em], 'name scale-bar');
}

/** `level` is in the samples' own unit. The picture may still be in the last scene's units of length. */
export function drawLimit(group: Svg, { scene, camera }: Stage, picture: Picture, level: number): void {
  const unit = 1 / convertLength(1, scene.units, picture.scene);
  const lines = limitLines(picture, level).map((line) => line.map(([u, v]) => camera.toScreen([unit * u, unit * v])));
  addCasedPath(group, lines.map(polyline).join(''), 'limit contour');
}

function vectorAt(frames: Frame[], [u, v]: Point): Vector | null {
  const frame = frames.findLast(({ window }) => u >= window[0] && u < window[1] && v >= window[2] && v < window[3]);
  if (!frame) return null;
  const { window, width, height, values } = frame;
  const column = Math.floor(((u - window[0]) / (window[1] - window[0])) * width);
  const index = column + width * Math.floor(((v - window[2]) / (window[3] - window[2])) * height);
  return [values[index], values[index + width * height], values[index + 2 * width * height]];
}

/** The part of the power flow that lies in the plane. The lattice is fixed in the plane, so it moves with a pan. */
export function drawFlowArrows(group: Svg, { plane, camera, em }: Stage, picture: Picture, colouring: Colouring): void {
  const spacing = 2.4 * em;
  const step = 2 ** (Math.round(4 * Math.log2(spacing * camera.pixel)) / 4);
  const lattice = (from: number, to: number): number[] =>
    range(Math.floor(from / step), Math.ceil(to / step)).map((index) => (index + 0.5) * step);
  const frames = [picture.cover, ...picture.tiles];
  const [u0, u1, v0, v1] = camera.window;

  const arrows = lattice(u0, u1).flatMap((u) =>
    lattice(v0, v1).map((v) => {
      const flow = vectorAt(frames, [u, v]) ?? [0, 0, 0];
      const size = Math.hypot(...flow);
      const strength = colourFraction(size, colouring.scale, colouring.range);
      const reach = strength > 0 ? (0.25 + 0.55 * strength) * spacing : 0;
      const [dx, dy] = project(plane, flow).map((part) => (part / size) * reach);
      const length = Math.hypot(dx, dy);
      return length > 0.1 * spacing ? arrow(camera.toScreen([u, v]), [dx, -dy], 0.3 * length) : '';
    }),
  );
  addCasedPath(group, arrows.join(''), 'flow');
}
