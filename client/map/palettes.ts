import { interpolateInferno, interpolateLab, interpolateViridis, lab, piecewise, rgb } from 'd3';

/** Evenly spaced in lightness from a dark zero, so that neither sign looks stronger. */
const DIVERGING = [
  lab(92, -14, -12),
  lab(71, -18, -36),
  lab(49, 2, -50),
  lab(26, 10, -40),
  lab(4, 1, -4),
  lab(26, 34, 18),
  lab(49, 50, 46),
  lab(71, 26, 64),
  lab(92, 0, 36),
];
/** Dark at 0° and light at ±180°, by way of blue on one side and red on the other. */
const CYCLIC = [
  lab(88, 3, -2),
  lab(70, -9, -16),
  lab(51, 5, -40),
  lab(32, 34, -50),
  lab(13, 20, -16),
  lab(32, 40, -2),
  lab(51, 36, 26),
  lab(70, 14, 20),
  lab(88, 3, -2),
];

export const PALETTES = {
  inferno: interpolateInferno,
  viridis: interpolateViridis,
  diverging: piecewise(interpolateLab, DIVERGING) as (fraction: number) => string,
  cyclic: piecewise(interpolateLab, CYCLIC) as (fraction: number) => string,
};
export type PaletteName = keyof typeof PALETTES;

export const TABLE_SIZE = 512;
const NO_VALUE = '#c8ccd6';
const tables = new Map<PaletteName, Uint32Array>();

/** TABLE_SIZE pixels, as they lie in an ImageData, and one more for a sample that has no value. */
export function colourTable(name: PaletteName): Uint32Array {
  let table = tables.get(name);
  if (!table) {
    const bytes = new Uint8ClampedArray(4 * (TABLE_SIZE + 1));
    for (let index = 0; index <= TABLE_SIZE; index++) {
      const { r, g, b } = rgb(index < TABLE_SIZE ? PALETTES[name]((index + 0.5) / TABLE_SIZE) : NO_VALUE);
      bytes.set([r, g, b, 255], 4 * index);
    }
    tables.set(name, (table = new Uint32Array(bytes.buffer)));
  }
  return table;
}
