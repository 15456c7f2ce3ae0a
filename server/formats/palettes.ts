// A picture's colours, for a screen and for print.
import { interpolateInferno, interpolateYlGnBu } from 'd3-scale-chromatic';
import type { MapRequest } from './map-request.ts';

/** Red, green and blue. */
export type Ink = number[];

export interface Palette {
  name: string;
  /** 256 CSS colours, from a weak field to a strong one, and their red, green and blue in a row. */
  colours: string[];
  bytes: Uint8Array;
  /** For lines that must show on either end of the colours, and for a limit's contour. */
  inks: Record<'onWeak' | 'onStrong' | 'limit', Ink>;
}

/** d3 gives `#rrggbb` from a scale that it tabulates, and `rgb(r, g, b)` from one that it interpolates. */
const inkOf = (colour: string): Ink =>
  colour.startsWith('#') ? [...Buffer.from(colour.slice(1), 'hex')] : (colour.match(/\d+/g) ?? []).map(Number);

function palette(name: string, interpolate: (share: number) => string, inks: Palette['inks']): Palette {
  const colours = Array.from({ length: 256 }, (_, index) => interpolate(index / 255));
  return { name, colours, bytes: Uint8Array.from(colours.flatMap(inkOf)), inks };
}

const [PALE, DEEP] = [
  [235, 245, 255],
  [20, 30, 60],
];

const PALETTES = {
  dark: palette('inferno', interpolateInferno, { onWeak: PALE, onStrong: DEEP, limit: [0, 215, 255] }),
  light: palette('YlGnBu', interpolateYlGnBu, { onWeak: DEEP, onStrong: PALE, limit: [235, 40, 30] }),
};

export const paletteOf = ({ background = 'dark' }: MapRequest): Palette => PALETTES[background];
