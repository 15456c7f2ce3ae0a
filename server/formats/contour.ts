// The line along which a picture's samples cross a level.
import { clamp } from '../../shared/vectors.ts';
import type { MapRequest } from './map-request.ts';
import type { Ink } from './palettes.ts';

export interface Contour {
  /** Row 0 is at the lowest v. NaN, on an edge, is above any level. */
  values: Float32Array;
  level: number;
}

/** The line's half-width, in pixels. */
const HALF_WIDTH = 0.9;
/** The eight neighbours of a pixel, in steps along a row and a column. */
const NEIGHBOURS = [-1, 0, 1].flatMap((across) => [-1, 0, 1].map((up) => [across, up])).filter(([a, b]) => a || b);

/** Returns a function that lays a smooth line over a row of pixels. */
export function contourLiner(
  { values, level }: Contour,
  ink: Ink,
  { width, height }: MapRequest,
): (pixels: Uint8Array, row: number) => void {
  const sample = (column: number, row: number): number =>
    values[clamp(row, 0, height - 1) * width + clamp(column, 0, width - 1)];
  /** Logarithms cross more evenly, and a bounded one suits zeros and edges. */
  const excess = (value: number): number => (Number.isNaN(value) ? 30 : clamp(Math.log(value / level), -30, 30));
  return (pixels, row) => {
    for (let column = 0; column < width; column++) {
      const own = sample(column, row);
      let distance = Infinity;
      for (const [across, up] of NEIGHBOURS) {
        const other = sample(column + across, row + up);
        if (own < level === other < level) continue;
        distance = Math.min(distance, (Math.hypot(across, up) * excess(own)) / (excess(own) - excess(other)));
      }
      const cover = clamp(HALF_WIDTH + 0.5 - distance, 0, 1);
      if (cover > 0)
        ink.forEach((part, i) => (pixels[3 * column + i] += Math.round(cover * (part - pixels[3 * column + i]))));
    }
  };
}
