// A map in colour: what its colours mean, where the metal shows, and its pixels.
import {
  automaticRange,
  colourFraction,
  type ColourRange,
  type ColourScale,
} from '../../shared/results/colour-range.ts';
import { limitDensity } from '../../shared/results/exposure.ts';
import { scenePieces } from '../../shared/scene/geometry.ts';
import { layerCount, pixelCentre } from '../../shared/results/grid.ts';
import { isRoundOff, sourceField } from '../../shared/results/round-off.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import type { Band } from './bands.ts';
import { type Contour, contourLiner } from './contour.ts';
import type { MapRequest } from './map-request.ts';
import { outliner } from './outline.ts';
import { paletteOf } from './palettes.ts';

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
  /** Of the density, at the limit that was asked for. */
  contour?: Contour;
}

/** The greatest E or ηH over the map, in V/m. It costs a small map, so it is asked for only when it matters. */
type LocalField = () => Promise<number>;

const UNITS: Record<string, string> = { E: 'V/m', H: 'A/m', S: 'W/m^2', d: 'W/m^2' };
/** In a shadow the field is a small difference of large ones, and carries their round-off. */
const MARGIN = 1e3;

export const zeroNote = ({ quantity }: MapRequest): string => `|${quantity ?? 'E'}| is zero on this plane`;

export async function describePicture(
  scene: Scene,
  request: MapRequest,
  bands: AsyncIterable<Band>,
  localField: LocalField,
): Promise<Picture> {
  const { quantity = 'E', width, height, limit } = request;
  const values = new Float32Array(width * height);
  const contour =
    limit === undefined
      ? undefined
      : {
          level: limitDensity(limit, scene.frequency),
          values: quantity === 'density' ? values : new Float32Array(values.length),
        };
  let filled = 0;
  for await (const band of bands) {
    values.set(layerCount([quantity]) > 1 ? band[0].map((re, i) => Math.hypot(re, band[1][i])) : band[0], filled);
    contour?.values.set(band[band.length - 1], filled);
    filled += band[0].length;
  }
  // Far from a small antenna the whole field is faint, and a component there is no round-off.
  if (isRoundOff(values, quantity, sourceField(scene)) && isRoundOff(values, quantity, MARGIN * (await localField()))) {
    const legend = `|${quantity}| in ${UNITS[quantity[0]]}`;
    return { scene, request, values, scale: 'linear', range: [0, 0], legend, isZero: true, contour };
  }
  // A feed's field falls through decades and a plane wave's does not; but a range given alone is in decibels.
  const linear = request.scale ? request.scale === 'linear' : scene.planeWave && !request.range;
  const scale = linear ? 'linear' : UNITS[quantity[0]] === 'W/m^2' ? 'db-power' : 'db';
  const name = quantity === 'density' ? 'power density' : `|${quantity}|`;
  const legend = `${name} in ${scale === 'linear' ? '' : 'dB '}${UNITS[quantity[0]]}`;
  return {
    scene,
    request,
    values,
    scale,
    range: request.range ?? automaticRange(values, scale),
    legend,
    isZero: false,
    contour,
  };
}

/** Rows of red, green and blue, from the top. A sample on an edge, where the field is unbounded, takes the top colour. */
export function* pictureRows(picture: Picture): Generator<Uint8Array> {
  const { scene, request, values, scale, range, isZero, contour } = picture;
  const { bytes, inks } = paletteOf(request);
  const { width, height, window, outline = true } = request;
  const pieces = outline ? scenePieces(scene) : [];
  const shapesOf = (...roles: string[]) => pieces.filter(({ role }) => roles.includes(role)).map(({ shape }) => shape);
  // A mirror borders its own shadow, and a feed lies where the map is brightest.
  const lines = [
    outliner(shapesOf('mirror', 'subreflector'), inks.onWeak, request),
    outliner(shapesOf('feed', 'horn'), isZero ? inks.onWeak : inks.onStrong, request),
  ];
  const drawContour = contour && contourLiner(contour, inks.limit, request);
  for (let row = height - 1; row >= 0; row--) {
    const pixels = new Uint8Array(3 * width);
    for (let column = 0; column < width; column++) {
      const fraction = isZero ? 0 : colourFraction(Math.abs(values[row * width + column]), scale, range);
      const colour = 3 * (Number.isNaN(fraction) ? 255 : Math.round(255 * fraction));
      for (let i = 0; i < 3; i++) pixels[3 * column + i] = bytes[colour + i];
    }
    drawContour?.(pixels, row);
    for (const draw of lines) draw(pixels, pixelCentre(window[2], window[3], height, row));
    yield pixels;
  }
}
