// How a map sums its field. The main thread asks this too, so it loads none of the sums.
import type { Grid, Plane } from '../../../shared/results/grid.ts';
import { surfaceShape } from '../../../shared/scene/shapes/mirrors.ts';
import { type Shape, sizeOf } from '../../../shared/scene/shapes/shape.ts';
import { FIELD_DECAY } from '../accuracy.ts';
import { hasSlices } from '../bodies/kinds.ts';
import type { Model } from '../model.ts';
import { parityAbout } from './symmetry.ts';

/** Of the field sums: enough for all but the darkest pixels. A horn leaves the rim dim, and the shadow deep. */
const MAP_DECAY = { feeds: 14, horns: 17 };
/** A smaller body is quicker to sum whole, and a grid with fewer pixels or square wavelengths does not repay any series. */
const LEAST_FOR_PARTS = { across: 18, pixels: 4000, area: 9 };

/** Fewer pixels do not repay the sums along z. */
const LEAST_SLICED_PIXELS = 500;

export interface PlaneSettings {
  plane: Plane;
  /** Numbers per point: 6 for E, 12 with η·H. */
  depth: number;
  decay: number;
  /** Set if the whole scene is its own image in the plane: then half of a body is enough. */
  parity: number | undefined;
  /** Whether cylinders are summed along z first. */
  sliced: boolean;
}

const takesSlices = ({ plane, width, height }: Grid): boolean =>
  plane.axis === 'z' && width * height >= LEAST_SLICED_PIXELS;

export const isRough = ({ accuracy }: Model, preview: boolean): boolean => preview || accuracy === 'draft';

export function planeSettings(model: Model, grid: Grid, preview: boolean): PlaneSettings {
  const plane = { axis: grid.plane.axis, position: grid.plane.position / model.units };
  return {
    plane,
    depth: grid.channels.every((channel) => channel.startsWith('E')) ? 6 : 12,
    decay: isRough(model, preview)
      ? FIELD_DECAY[preview ? 'preview' : 'draft']
      : MAP_DECAY[model.horns.length > 0 ? 'horns' : 'feeds'],
    parity: parityAbout(model, plane),
    sliced: takesSlices(grid),
  };
}

export const isLarge = (shape: Shape): boolean => sizeOf(shape) >= LEAST_FOR_PARTS.across;

/** Whether a grid takes the field of large mirrors by parts, for want of slices. */
export function takesParts({ mirrors, units }: Model, grid: Grid): boolean {
  const {
    window: [u0, u1, v0, v1],
    width,
    height,
  } = grid;
  const area = ((u1 - u0) * (v1 - v0)) / units ** 2;
  const others = mirrors.filter((mirror) => !(hasSlices(mirror) && takesSlices(grid)));
  return (
    width * height >= LEAST_FOR_PARTS.pixels && area >= LEAST_FOR_PARTS.area && others.map(surfaceShape).some(isLarge)
  );
}
