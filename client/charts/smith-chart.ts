import { range } from 'd3';
import { reflection } from '../../shared/results/network.ts';
import type { Complex } from '../../shared/results/results.ts';
import type { Point } from '../map/space.ts';
import { addCircle, addPath, addText, polyline } from '../ui/dom.ts';
import { significant } from '../ui/format.ts';
import { CHART_WIDTH, createChart, seriesClass } from './chart.ts';

const HEIGHT = 280;
const RADIUS = 122;
/** Resistances and reactances of the grid, over the reference. */
const GRID = [0.2, 0.5, 1, 2, 5];

const at = ([re, im]: Complex, radius = RADIUS): Point => [CHART_WIDTH / 2 + radius * re, HEIGHT / 2 - radius * im];

export function smithChart(description: string) {
  const { element, clear } = createChart(description, HEIGHT);

  /** Each trace is a list of impedances by rising frequency. It runs from a ring to a dot. */
  function draw(traces: { impedances: Complex[]; colour: number }[], referenceOhms: number): void {
    const group = clear();
    const ohms = (normalized: number): string => significant(normalized * referenceOhms, 3, true);
    addCircle(group, at([0, 0]), RADIUS, 'grid strong');
    addPath(group, polyline([at([-1, 0]), at([1, 0])]), 'grid');
    for (const r of GRID) {
      addCircle(group, at([r / (1 + r), 0]), RADIUS / (1 + r), 'grid');
      const [x, y] = at(reflection([r, 0], 1));
      addText(group, `${ohms(r)}${r === 1 ? ' Ω' : ''}`, [x + 3, y - 4], 'tick-label ring-label');
    }
    const resistances = range(61).map((step) => Math.tan((step / 60) * (Math.PI / 2)));
    for (const x of GRID.flatMap((value) => [value, -value])) {
      addPath(group, polyline(resistances.map((r) => at(reflection([r, x], 1)))), 'grid');
      const rim = reflection([0, x], 1);
      const [left, top] = at(rim, RADIUS + 10 + 12 * Math.abs(rim[0]));
      addText(group, `${x > 0 ? '+' : '−'}j${ohms(Math.abs(x))}`, [left, top + 3.5], 'tick-label middle');
    }
    for (const { impedances, colour } of traces) {
      const points = impedances.map((impedance) => at(reflection(impedance, referenceOhms)));
      addPath(group, polyline(points), `curve ${seriesClass(colour)}`);
      if (points.length > 1) addCircle(group, points[0], 3, `curve hollow ${seriesClass(colour)}`);
      if (points.length > 0) addCircle(group, points[points.length - 1], 3.5, `dot ${seriesClass(colour)}`);
    }
  }
  return { element, draw };
}
