// Slippy-map addresses. A tile of level L is a square of side 2^−L in the scene's units, and tile (0, 0) has its
// lower left corner at the origin of the plane's (u, v). Levels, columns and rows may be negative.
import { InputError } from '../errors.ts';
import { layerCount, type Channel, type FieldPart, type Grid, type Plane, type Window } from '../results/grid.ts';
import { roundedApart } from '../text/wording.ts';

/** Samples along each side of a tile. */
export const TILE_SIZE = 256;
/** The most tiles in one view. A 4K screen takes 160 at one sample a pixel. */
export const MAX_VIEW_TILES = 192;
/** The most tiles × layers in one view: 100 MiB. */
export const MAX_VIEW_LAYERS = 400;
/** About how many samples the coarse cover of a view has. */
export const COVER_SAMPLES = 8000;
/** Bounds on the longer side of a window, and on how far from the origin it reaches, in wavelengths. */
export const ZOOM_LIMITS = { narrowest: 1e-8, widest: 4000, farthest: 10_000 };

/** What is sampled. Tiles of one scene and one slice can be reused by every view of it. */
export interface Slice {
  plane: Plane;
  channels: Channel[];
  part: FieldPart;
}

/** A window on a slice, shown on `width` × `height` device pixels. */
export interface View extends Slice {
  window: Window;
  width: number;
  height: number;
}

export interface TileAddress {
  level: number;
  column: number;
  row: number;
}

export const tileSide = (level: number): number => 2 ** -level;

export function tileWindow({ level, column, row }: TileAddress): Window {
  const side = tileSide(level);
  return [column * side, (column + 1) * side, row * side, (row + 1) * side];
}

/** Equal for two tiles exactly when they are of the same scene and slice. */
export const sliceKey = (sceneId: string, { plane, channels, part }: Slice): string =>
  `${sceneId}/${plane.axis}=${plane.position}/${part}/${channels.join('+')}`;

export const addressKey = ({ level, column, row }: TileAddress): string => `${level}/${column}/${row}`;

export const tileKey = (sceneId: string, slice: Slice, address: TileAddress): string =>
  `${sliceKey(sceneId, slice)}/${addressKey(address)}`;

export function tileGrid({ plane, channels, part }: Slice, address: TileAddress): Grid {
  return { plane, channels, part, window: tileWindow(address), width: TILE_SIZE, height: TILE_SIZE };
}

/** The cells of a lattice that a window overlaps: from each first index up to, but without, each end. */
function cellRange([u0, u1, v0, v1]: Window, side: number): Window {
  // Adding 0 turns −0 into 0.
  const first = (value: number): number => Math.floor(value / side) + 0;
  const end = (value: number): number => Math.ceil(value / side) + 0;
  return [first(u0), end(u1), first(v0), end(v1)];
}

/** The level whose samples are nearest in size to the view's pixels, or the finest that the caps on a view allow. */
export function viewLevel({ window, width, height, channels }: View): number {
  const pixel = Math.max((window[1] - window[0]) / width, (window[3] - window[2]) / height);
  const allowed = Math.min(MAX_VIEW_TILES, MAX_VIEW_LAYERS / layerCount(channels));
  for (let level = Math.round(-Math.log2(pixel * TILE_SIZE)) + 0; ; level--) {
    const [left, right, bottom, top] = cellRange(window, tileSide(level));
    if (!((right - left) * (top - bottom) > allowed)) return level;
  }
}

/** The tiles that cover a view, nearest to its centre first. */
export function viewTiles(view: View): TileAddress[] {
  const level = viewLevel(view);
  const side = tileSide(level);
  const [left, right, bottom, top] = cellRange(view.window, side);
  const tiles: TileAddress[] = [];
  for (let row = bottom; row < top; row++) {
    for (let column = left; column < right; column++) tiles.push({ level, column, row });
  }
  const [u0, u1, v0, v1] = view.window;
  const fromCentre = ({ column, row }: TileAddress): number =>
    Math.hypot((column + 0.5) * side - (u0 + u1) / 2, (row + 0.5) * side - (v0 + v1) / 2);
  return tiles.sort((a, b) => fromCentre(a) - fromCentre(b));
}

/** One coarse grid over the whole view. Its window is rounded outward, so that similar views share it. */
export function coverGrid({ plane, channels, part, window: [u0, u1, v0, v1] }: View): Grid {
  const step = 2 ** Math.floor(Math.log2(Math.max(u1 - u0, v1 - v0) / 24));
  const [left, right, bottom, top] = cellRange([u0, u1, v0, v1], step);
  const perStep = Math.sqrt(COVER_SAMPLES / ((right - left) * (top - bottom)));
  const samples = (steps: number): number => Math.min(TILE_SIZE, Math.round(steps * perStep));
  return {
    plane,
    channels,
    part,
    window: [left * step, right * step, bottom * step, top * step],
    width: samples(right - left),
    height: samples(top - bottom),
  };
}

/** Throws an InputError for a window, or a volume, outside ZOOM_LIMITS. `wavelength` is in the scene's units. */
export function checkWindow(
  { plane, window, volume }: Pick<View, 'plane' | 'window'> & { volume?: { from: number; to: number } },
  wavelength: number,
): void {
  const { narrowest, widest, farthest } = ZOOM_LIMITS;
  const side = Math.max(window[1] - window[0], window[3] - window[2]) / wavelength;
  if (!(side >= narrowest && side <= widest)) {
    const [shown] = roundedApart(side, side < narrowest ? narrowest : widest);
    throw new InputError(`The window is ${shown} λ across; it must be from ${narrowest} to ${widest} λ.`);
  }
  const extents = { view: [...window, plane.position], volume: volume ? [volume.from, volume.to] : [] };
  for (const [name, coordinates] of Object.entries(extents)) {
    const reach = Math.max(...coordinates.map(Math.abs)) / wavelength;
    if (reach <= farthest) continue;
    const [shown] = roundedApart(reach, farthest);
    throw new InputError(`The ${name} reaches ${shown} λ from the origin; the most is ${farthest} λ.`);
  }
}
