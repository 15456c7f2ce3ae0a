import { line, range, sort } from 'd3';
import { reflection } from '../../shared/results/network.ts';
import type { Complex } from '../../shared/results/results.ts';
import type { Point } from '../map/space.ts';
import type { Charted } from '../state/chart-state.ts';
import { addCircle, addPath, addText, polyline, type Svg } from '../ui/dom.ts';
import { significant } from '../ui/format.ts';
import { createChart, type ChartOptions } from './chart.ts';
import type { Drawing, Size } from './surface.ts';
import { lookClass, nearest, type Look, type Track } from './track.ts';

/** Resistances and reactances of the grid, over the reference. */
const GRID = [0.2, 0.5, 1, 2, 5];
/** Under this radius, only some of the labels have room. */
const ROOMY = 100;

export interface Trace extends Look {
  name: string;
  /** Each impedance has a rising place, such as its frequency. The trace runs from a ring to a dot. Null is a gap. */
  points: { place: number; impedance: Complex | null }[];
}

export interface Smith extends Omit<Drawing, 'paint'> {
  traces: Trace[];
  referenceOhms: number;
  /** How the readout words a place and an impedance. */
  where: (place: number) => string;
  text: (impedance: Complex) => string;
}

interface Known {
  place: number;
  impedance: Complex;
}

const isKnown = (point: Trace['points'][number]): point is Known => point.impedance !== null;

type Locate = (reflection: Complex, beyond?: number) => Point;

function drawGrid(group: Svg, at: Locate, radius: number, referenceOhms: number): void {
  const ohms = (normalized: number): string => significant(normalized * referenceOhms, 3, true);
  addCircle(group, at([0, 0]), radius, 'grid strong');
  addPath(group, polyline([at([-1, 0]), at([1, 0])]), 'grid');
  const resistances = range(61).map((step) => Math.tan((step / 60) * (Math.PI / 2)));
  for (const x of GRID.flatMap((value) => [value, -value])) {
    addPath(group, polyline(resistances.map((r) => at(reflection([r, x], 1)))), 'grid');
    const rim = reflection([0, x], 1);
    const [left, top] = at(rim, 10 + 12 * Math.abs(rim[0]));
    addText(group, `${x > 0 ? '+' : '−'}j${ohms(Math.abs(x))}`, [left, top + 3.5], 'tick-label middle');
  }
  for (const r of GRID) addCircle(group, at([r / (1 + r), 0]), radius / (1 + r), 'grid');
  for (const r of radius > ROOMY ? GRID : [0.2, 1, 5]) {
    const [x, y] = at(reflection([r, 0], 1));
    addText(group, `${ohms(r)}${r === 1 ? ' Ω' : ''}`, [x + 3, y - 4], 'tick-label ring-label');
  }
}

function paint(group: Svg, { width, height }: Size, { traces, referenceOhms, where, text }: Smith): Track {
  const radius = Math.min(width / 2 - 38, height / 2 - 18);
  const at: Locate = ([re, im], beyond = 0) => [
    width / 2 + (radius + beyond) * re,
    height / 2 - (radius + beyond) * im,
  ];
  const pointOf = ({ impedance }: Known): Point => at(reflection(impedance, referenceOhms));
  const path = line<Point | null>(
    (point) => point?.[0] ?? 0,
    (point) => point?.[1] ?? 0,
  ).defined(Boolean);
  drawGrid(group, at, radius, referenceOhms);
  for (const trace of sort(traces, ({ held }) => !held)) {
    const [points, look] = [trace.points.filter(isKnown).map(pointOf), lookClass(trace)];
    addPath(group, path(trace.points.map((point) => (isKnown(point) ? pointOf(point) : null))), `curve ${look}`);
    if (points.length > 1) addCircle(group, points[0], 3, `curve hollow ${look}`);
    if (points.length > 0) addCircle(group, points[points.length - 1], 3.5, `dot ${look}`);
  }

  const present = traces.flatMap(({ points, held }) => (held ? [] : points.filter(isKnown)));
  const stops = sort(new Set(present.map(({ place }) => place)));
  return {
    places: stops.map((place) => [place]),
    stopAt: (pointer) => stops.indexOf(present[nearest(present.map(pointOf), pointer)].place),
    read: (stop) => ({
      where: where(stops[stop]),
      values: traces.flatMap(({ name, colour, held, points }) =>
        points
          .filter(isKnown)
          .filter(({ place }) => Math.abs(place - stops[stop]) <= 1e-12 * Math.abs(place))
          .map((point) => ({ name, colour, held, text: text(point.impedance), at: pointOf(point) })),
      ),
    }),
  };
}

export function smithChart(app: Charted, options: ChartOptions) {
  const { element, draw } = createChart(app, options);
  return { element, draw: (smith: Smith) => draw({ ...smith, paint: (group, size) => paint(group, size, smith) }) };
}
