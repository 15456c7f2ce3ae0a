// A map in colour: what its colours mean, where the metal shows, and its pixels.
import { interpolateInferno } from 'd3-scale-chromatic';
import {
  automaticRange,
  colourFraction,
  type ColourRange,
  type ColourScale,
} from '../../shared/results/colour-range.ts';
import { crossingsAtLevel, distanceToSheet, feedSheet, mirrorSheet, type Sheet } from '../../shared/scene/geometry.ts';
import { pixelCentre, pointOnPlane, type Plane } from '../../shared/results/grid.ts';
import { isRoundOff, sourceField } from '../../shared/results/round-off.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import type { Band } from './bands.ts';
import type { MapRequest } from './map-request.ts';

export interface Picture {
  scene: Scene;
  request: MapRequest;
  /** Row 0 is at the lowest v. The colours show their magnitudes. */
  values: Float32Array;
  scale: ColourScale;
  range: ColourRange;
  /** The quantity and the unit of `range`, in ASCII. */
  legend: string;
  /** The samples are only round-off, so the picture is blank and its range is from 0 to 0. */
  isZero: boolean;
}

/** The greatest E or ηH over the map, in V/m. It costs a small map, so it is asked for only when it matters. */
type LocalField = () => Promise<number>;

const UNITS: Record<string, string> = { E: 'V/m', H: 'A/m', S: 'W/m^2' };
/** In a shadow the field is a small difference of large ones, and carries their round-off. */
const MARGIN = 1e3;
/** A mirror borders its own shadow, and a feed lies where the map is brightest. */
const [MIRROR_INK, FEED_INK] = [
  [235, 245, 255],
  [20, 30, 60],
];

export const COLOURS = Array.from({ length: 256 }, (_, index) => interpolateInferno(index / 255));
const PALETTE = Buffer.from(COLOURS.join('').replaceAll('#', ''), 'hex');

export const zeroNote = ({ quantity }: MapRequest): string => `|${quantity ?? 'E'}| is zero on this plane`;

export async function describePicture(
  scene: Scene,
  request: MapRequest,
  bands: AsyncIterable<Band>,
  localField: LocalField,
): Promise<Picture> {
  const { quantity = 'E', width, height } = request;
  const values = new Float32Array(width * height);
  let filled = 0;
  for await (const band of bands) {
    values.set(band.length > 1 ? band[0].map((re, i) => Math.hypot(re, band[1][i])) : band[0], filled);
    filled += band[0].length;
  }
  // Far from a small antenna the whole field is faint, and a component there is no round-off.
  if (isRoundOff(values, quantity, sourceField(scene)) && isRoundOff(values, quantity, MARGIN * (await localField()))) {
    const legend = `|${quantity}| in ${UNITS[quantity[0]]}`;
    return { scene, request, values, scale: 'linear', range: [0, 0], legend, isZero: true };
  }
  // A feed's field falls through decades and a plane wave's does not; but a range given alone is in decibels.
  const linear = request.scale ? request.scale === 'linear' : scene.planeWave && !request.range;
  const scale = linear ? 'linear' : quantity.startsWith('S') ? 'db-power' : 'db';
  const legend = `|${quantity}| in ${scale === 'linear' ? '' : 'dB '}${UNITS[quantity[0]]}`;
  return {
    scene,
    request,
    values,
    scale,
    range: request.range ?? automaticRange(values, scale),
    legend,
    isZero: false,
  };
}

/** The pieces of a sheet that lie in the plane, each as a sheet of no width or no height. */
function cuts(sheet: Sheet, { axis, position }: Plane): Sheet[] {
  const atX = (x: number): Sheet[] =>
    Math.abs(x - sheet.centreX) <= sheet.halfWidth ? [{ ...sheet, centreX: x, halfWidth: 0 }] : [];
  const atZ = (z: number): Sheet[] =>
    Math.abs(z - sheet.centreZ) <= sheet.halfHeight ? [{ ...sheet, centreZ: z, halfHeight: 0 }] : [];
  if (axis !== 'y') return axis === 'x' ? atX(position) : atZ(position);
  if (sheet.curvature > 0) return crossingsAtLevel(sheet, position).flatMap(atX);
  if (position !== sheet.level) return [];
  return [-1, 1].flatMap((side) => [
    { ...sheet, centreX: sheet.centreX + side * sheet.halfWidth, halfWidth: 0 },
    { ...sheet, centreZ: sheet.centreZ + side * sheet.halfHeight, halfHeight: 0 },
  ]);
}

/** Lays a smooth line over one row of pixels wherever the plane cuts metal. */
function drawMetal(
  pixels: Uint8Array,
  v: number,
  metal: Sheet[],
  ink: number[],
  { plane, window, width, height }: MapRequest,
): void {
  const [u0, u1, v0, v1] = window;
  const step = (u1 - u0) / width;
  const pixel = Math.min(step, (v1 - v0) / height);
  const reach = (0.5 + Math.max(0.5, Math.min(width, height) / 900)) * pixel;
  for (let column = 0; column < width;) {
    const point = pointOnPlane(plane, pixelCentre(u0, u1, width, column), v);
    const beyond = Math.min(...metal.map((piece) => distanceToSheet(piece, point))) - reach;
    const cover = Math.min(1, Math.max(0, -beyond / pixel));
    ink.forEach((level, i) => (pixels[3 * column + i] += Math.round(cover * (level - pixels[3 * column + i]))));
    // No metal is nearer than `beyond`, so the pixels within it need no look.
    column += Math.max(1, Math.floor(beyond / step));
  }
}

/** Rows of red, green and blue, from the top. A sample on an edge, where the field is unbounded, takes the top colour. */
export function* pictureRows({ scene, request, values, scale, range, isZero }: Picture): Generator<Uint8Array> {
  const { width, height, window, plane, outline = true } = request;
  const mirror = scene.mirror ? cuts(mirrorSheet(scene.mirror), plane) : [];
  const feeds = scene.feeds.flatMap((feed) => cuts(feedSheet(feed), plane));
  for (let row = height - 1; row >= 0; row--) {
    const pixels = new Uint8Array(3 * width);
    for (let column = 0; column < width; column++) {
      const fraction = isZero ? 0 : colourFraction(Math.abs(values[row * width + column]), scale, range);
      const colour = 3 * (Number.isNaN(fraction) ? 255 : Math.round(255 * fraction));
      for (let i = 0; i < 3; i++) pixels[3 * column + i] = PALETTE[colour + i];
    }
    if (outline) {
      const v = pixelCentre(window[2], window[3], height, row);
      drawMetal(pixels, v, mirror, MIRROR_INK, request);
      drawMetal(pixels, v, feeds, isZero ? MIRROR_INK : FEED_INK, request);
    }
    yield pixels;
  }
}
