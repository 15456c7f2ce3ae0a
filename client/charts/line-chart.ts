import { bisectCenter, bisectLeft, greatest, line, sort } from 'd3';
import type { Point } from '../map/space.ts';
import type { Charted } from '../state/chart-state.ts';
import { addCircle, addPath, addText, uniqueId, type Svg } from '../ui/dom.ts';
import { layOut, type ChartAxis } from './axes.ts';
import { createChart, type ChartOptions } from './chart.ts';
import type { Drawing, Size } from './surface.ts';
import { lookClass, type Look, type Track, type Value } from './track.ts';

const MARGIN = { left: 38, right: 12, top: 24, bottom: 36 };

export interface Series extends Look {
  /** The readout passes over a series without one. */
  name?: string;
  /** By rising x. A point that is not finite leaves a gap. */
  points: Point[];
  /** By default, a solid line. */
  mark?: 'hairline' | 'dots';
}

export interface Lines extends Omit<Drawing, 'paint'> {
  x: ChartAxis;
  y: ChartAxis;
  series: Series[];
  /** A stretch of x to shade, and a level of y to rule. */
  shade?: Point;
  rule?: number;
  /** The x that the scene has now. */
  now?: number;
  /** What the readout says at an x, after the values. */
  remark?: (place: number) => string | undefined;
}

/** Linear between the points, and NaN beyond them. */
function valueAt(points: Point[], x: number): number {
  const places = points.map(([place]) => place);
  const closest = points.at(bisectCenter(places, x));
  if (closest && Math.abs(closest[0] - x) <= 1e-12 * Math.abs(x)) return closest[1];
  const after = bisectLeft(places, x);
  if (after === 0 || after === points.length) return NaN;
  const [[x0, y0], [x1, y1]] = [points[after - 1], points[after]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

function paint(group: Svg, { width, height }: Size, { series, shade, rule, now, remark, ...axes }: Lines): Track {
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const drawable = ([, value]: Point): boolean => Number.isFinite(value) && (!axes.y.log || value > 0);
  const drawn = series.flatMap(({ points }) => points.filter(drawable));
  const along = (axis: number): number[] => drawn.map((point) => point[axis]);
  const x = layOut(axes.x, along(0), [left, right], Math.min(10, width / 62));
  const y = layOut(axes.y, along(1), [bottom, top], Math.min(8, Math.max(2.5, height / 45)));
  const at = ([u, v]: Point): Point => [x.scale(u), y.scale(v)];

  if (shade)
    addPath(group, `M${x.scale(shade[0])},${top}H${x.scale(shade[1])}V${bottom}H${x.scale(shade[0])}Z`, 'shade');
  for (const { value, label } of x.ticks) {
    addPath(group, `M${x.scale(value)},${top}V${bottom}`, 'grid');
    addText(group, label, [x.scale(value), bottom + 15], 'tick-label middle');
  }
  for (const { value, label } of y.ticks) {
    addPath(group, `M${left},${y.scale(value)}H${right}`, 'grid');
    addText(group, label, [left - 6, y.scale(value) + 3.5], 'tick-label end');
  }
  if (rule !== undefined) addPath(group, `M${left},${y.scale(rule)}H${right}`, 'rule');
  if (now !== undefined && Math.abs(x.scale(now) - (left + right) / 2) <= (right - left) / 2 + 1) {
    addPath(group, `M${x.scale(now)},${bottom}V${top}l-4,-6h8l-4,6`, 'now');
  }
  addText(group, x.title, [(left + right) / 2, height - 4], 'axis-title middle');
  addText(group, y.title, [0, 12], 'axis-title');

  // A curve that leaves its axes is cut off there, and never flattened.
  const clip = uniqueId();
  const frame = `M${left - 3},${top - 3}H${right + 3}V${bottom + 3}H${left - 3}Z`;
  group.append('clipPath').attr('id', clip).append('path').attr('d', frame);
  const curves = group.append('g').attr('clip-path', `url(#${clip})`);
  const path = line(
    (point) => x.scale(point[0]),
    (point) => y.scale(point[1]),
  ).defined(drawable);
  for (const one of sort(series, ({ held }) => !held)) {
    if (one.mark === 'dots') {
      for (const point of one.points.filter(drawable)) addCircle(curves, at(point), 2, `dot ${lookClass(one)}`);
    } else addPath(curves, path(one.points), `curve ${lookClass(one)}`).classed('fine', one.mark === 'hairline');
  }

  const named = series.filter(({ name }) => name !== undefined);
  const present = named.flatMap(({ points, held }) => (held ? [] : points));
  const stops = sort(new Set(present.map(([place]) => place)));
  const pixels = stops.map((place) => x.scale(place));
  const valuesAt = (place: number): Value[] =>
    named.flatMap(({ name = '', points, colour, held }) => {
      const point: Point = [place, valueAt(points, place)];
      if (!Number.isFinite(point[1])) return [];
      const inside = Math.abs(at(point)[1] - (top + bottom) / 2) <= (bottom - top) / 2 + 1;
      return [{ name, text: y.text(point[1]), colour, held, at: inside ? at(point) : undefined }];
    });
  const remarksAt = (place: number): Value[] => {
    const name = remark?.(place);
    return name ? [{ name, text: '' }] : [];
  };
  return {
    places: stops.map((place) => [place]),
    start: bisectCenter(stops, greatest(present.filter(drawable), ([, value]) => value)?.[0] ?? 0),
    stopAt: ([across]) => bisectCenter(pixels, across),
    read: (stop) => ({
      where: `${axes.x.name} = ${x.text(stops[stop])}`,
      guide: `M${pixels[stop]},${top}V${bottom}`,
      values: [...valuesAt(stops[stop]), ...remarksAt(stops[stop])],
    }),
  };
}

export function lineChart(app: Charted, options: ChartOptions) {
  const { element, draw } = createChart(app, options);
  return {
    element,
    draw(lines: Lines): void {
      const named = lines.series.flatMap(({ name, colour, held }) => (name && !held ? [{ name, colour }] : []));
      draw({ keys: named.length > 1 ? named : [], ...lines, paint: (group, size) => paint(group, size, lines) });
    },
  };
}
