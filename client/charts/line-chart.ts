import { extent, line, range, scaleLinear, scaleLog } from 'd3';
import { axisTicks } from '../map/axis-ticks.ts';
import type { Point } from '../map/space.ts';
import { addCircle, addPath, addText } from '../ui/dom.ts';
import { powerOfTen } from '../ui/format.ts';
import { CHART_WIDTH, createChart, seriesClass } from './chart.ts';

const MARGIN = { left: 38, right: 12, top: 22, bottom: 36 };

export interface ChartAxis {
  name: string;
  unit: string;
  log?: boolean;
  /** By default, that of the data. */
  domain?: [number, number];
}

export interface Series {
  /** A point that is not finite leaves a gap. */
  points: Point[];
  colour: number;
  /** By default, a solid line. */
  mark?: 'hairline' | 'dots';
}

function layOut({ name, unit, log, domain }: ChartAxis, values: number[], pixels: [number, number], count: number) {
  const [low = 1, high = 1] = domain ?? extent(values);
  if (log) {
    const [first, last] = [Math.floor(Math.log10(low) + 1e-9), Math.ceil(Math.log10(high) - 1e-9)];
    const scale = scaleLog([10 ** first, 10 ** Math.max(last, first + 1)], pixels);
    const exponents = range(first, Math.max(last, first + 1) + 1, Math.ceil((last - first + 1) / 8));
    const ticks = exponents.map((exponent) => ({
      value: 10 ** exponent,
      label: exponent === 0 ? '1' : powerOfTen(exponent),
    }));
    return { scale, ticks, title: `${name} (${unit})` };
  }
  const padding = high - low > 1e-9 * Math.abs(high) ? 0 : Math.abs(high) / 100 || 1;
  const scale = scaleLinear([low - padding, high + padding], pixels);
  if (!domain) scale.nice(count);
  return { scale, ...axisTicks(name, unit, scale.domain() as [number, number], count) };
}

export function lineChart(description: string, height = 220) {
  const { element, clear } = createChart(description, height);
  const [left, right, top, bottom] = [MARGIN.left, CHART_WIDTH - MARGIN.right, MARGIN.top, height - MARGIN.bottom];

  function draw(xAxis: ChartAxis, yAxis: ChartAxis, series: Series[]): void {
    const group = clear();
    const drawable = ([, value]: Point): boolean => Number.isFinite(value) && (!yAxis.log || value > 0);
    const points = series.flatMap((one) => one.points.filter(drawable));
    const x = layOut(
      xAxis,
      points.map(([value]) => value),
      [left, right],
      5,
    );
    const y = layOut(
      yAxis,
      points.map(([, value]) => value),
      [bottom, top],
      height / 45,
    );

    for (const { value, label } of x.ticks) {
      addPath(group, `M${x.scale(value)},${top}V${bottom}`, 'grid');
      addText(group, label, [x.scale(value), bottom + 15], 'tick-label middle');
    }
    for (const { value, label } of y.ticks) {
      addPath(group, `M${left},${y.scale(value)}H${right}`, 'grid');
      addText(group, label, [left - 6, y.scale(value) + 3.5], 'tick-label end');
    }
    addText(group, x.title, [(left + right) / 2, height - 4], 'axis-title middle');
    addText(group, y.title, [0, 10], 'axis-title');

    const path = line(
      (point) => x.scale(point[0]),
      (point) => y.scale(point[1]),
    ).defined(drawable);
    for (const { points, colour, mark } of series) {
      if (mark === 'dots') {
        for (const [u, v] of points.filter(drawable))
          addCircle(group, [x.scale(u), y.scale(v)], 2, `dot ${seriesClass(colour)}`);
      } else addPath(group, path(points), `curve ${seriesClass(colour)}`).classed('fine', mark === 'hairline');
    }
  }
  return { element, draw };
}
