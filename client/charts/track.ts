// What a chart tells its readout: the samples at which a pointer or a marker can stop, and what is read there.
import { leastIndex } from 'd3';
import type { Point } from '../map/space.ts';

/** How a curve, a dot or a name is drawn. */
export interface Look {
  colour: number;
  /** It belongs to the scene that "Hold" kept. */
  held?: boolean;
}

export interface Value extends Partial<Look> {
  name: string;
  text: string;
  /** Where the chart shows it. */
  at?: Point;
}

export interface Reading {
  /** As in `φ = 74°`. */
  where: string;
  /** A path that leads the eye to the axes. */
  guide?: string;
  values: Value[];
}

export interface Track {
  /** Each stop in the chart's own quantities. A marker is kept as one of these, so that it outlasts the data. */
  places: number[][];
  /** The stop for a pointer. */
  stopAt: (pointer: Point) => number;
  read: (stop: number) => Reading;
  /** The stop after some steps to the right and up. By default, either goes along the list, as far as its ends. */
  step?: (stop: number, right: number, up: number) => number;
  /** Where the keyboard starts: by default, in the middle. */
  start?: number;
}

/** The index of the nearest of some points, or −1 if there are none. */
export const nearest = (points: readonly (readonly number[])[], to: readonly number[]): number =>
  leastIndex(points, (point) => Math.hypot(...point.map((value, axis) => value - (to.at(axis) ?? 0)))) ?? -1;

export const lookClass = ({ colour, held }: Partial<Look>): string =>
  `${colour === undefined ? 'series-5' : `series-${colour % 6}`}${held ? ' held' : ''}`;
