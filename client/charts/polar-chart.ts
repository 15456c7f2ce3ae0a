import { greatestIndex, leastIndex, range, sort } from 'd3';
import type { Point } from '../map/space.ts';
import type { Charted } from '../state/chart-state.ts';
import { addCircle, addPath, addText, polyline, type Svg } from '../ui/dom.ts';
import { fixed } from '../ui/format.ts';
import { createChart, type ChartOptions } from './chart.ts';
import type { Drawing, Size } from './surface.ts';
import { lookClass, type Look, type Track, type Value } from './track.ts';

export const FLOOR_DB = -40;
const RINGS = [0.25, 0.5, 0.75, 1];
/** Under this radius, only some of the labels have room. */
const ROOMY = 80;

export interface PolarCurve extends Look {
  name: string;
  /** Around the whole circle: a rising angle in degrees, counter-clockwise from the right, and a magnitude up to 1. */
  magnitudes: Point[];
  /** What the readout says of a sample. */
  text: (index: number) => string;
}

export interface Polar extends Omit<Drawing, 'paint'> {
  /** The readout stops at the samples of the first. */
  curves: PolarCurve[];
  scale: 'db' | 'linear';
  /** What to print at an angle of the chart. */
  angleLabel: (degrees: number) => string;
  /** What else the readout says of a sample of the first curve. */
  describe: (index: number) => { where: string; values: Value[] };
}

const sampleToward = ({ magnitudes }: PolarCurve, degrees: number): number =>
  leastIndex(magnitudes, ([angle]) => Math.abs(((angle - degrees + 540) % 360) - 180)) ?? 0;

function paint(group: Svg, { width, height }: Size, { curves, scale, angleLabel, describe }: Polar): Track {
  const radius = Math.min(width / 2 - 34, height / 2 - 19);
  function at(degrees: number, distance: number): Point {
    const angle = (degrees * Math.PI) / 180;
    return [width / 2 + distance * Math.cos(angle), height / 2 - distance * Math.sin(angle)];
  }
  const pointOf = ([angle, value]: Point): Point =>
    at(angle, radius * (scale === 'db' ? Math.max(0, 1 - (20 * Math.log10(value)) / FLOOR_DB) : value));

  for (const ring of RINGS) addCircle(group, at(0, 0), ring * radius, 'grid');
  for (const angle of range(0, 360, 30)) {
    addPath(group, polyline([at(angle, 0), at(angle, radius)]), 'grid');
    const [x, y] = at(angle, radius + 10 + 9 * Math.abs(Math.cos((angle * Math.PI) / 180)));
    if (radius > ROOMY || angle % 90 === 0) addText(group, angleLabel(angle), [x, y + 3.5], 'tick-label middle');
  }
  for (const curve of sort(curves, ({ held }) => !held)) {
    const path = addPath(group, `${polyline(curve.magnitudes.map(pointOf))}Z`, `curve ${lookClass(curve)}`);
    path.classed('filled', curve === curves[0]);
  }
  for (const ring of radius > ROOMY ? RINGS : [0.5]) {
    const label = scale === 'db' ? `${fixed(FLOOR_DB * (1 - ring), 0)} dB` : String(ring);
    addText(group, label, at(228, ring * radius - 3), 'tick-label ring-label middle');
  }

  const { magnitudes } = curves[0];
  return {
    places: magnitudes.map(([angle]) => [angle]),
    start: greatestIndex(magnitudes, ([, value]) => value),
    step: (stop, right, up) => (stop + right + up + magnitudes.length) % magnitudes.length,
    stopAt: ([x, y]) => sampleToward(curves[0], (Math.atan2(height / 2 - y, x - width / 2) * 180) / Math.PI),
    read(stop) {
      const [angle] = magnitudes[stop];
      const { where, values } = describe(stop);
      const onCurves = curves.map((curve): Value => {
        const { name, colour, held } = curve;
        const sample = sampleToward(curve, angle);
        return { name, colour, held, text: curve.text(sample), at: pointOf(curve.magnitudes[sample]) };
      });
      return { where, guide: polyline([at(0, 0), at(angle, radius)]), values: [...onCurves, ...values] };
    },
  };
}

export function polarChart(app: Charted, options: ChartOptions) {
  const { element, draw } = createChart(app, options);
  element.classList.add('polar');
  return { element, draw: (polar: Polar) => draw({ ...polar, paint: (group, size) => paint(group, size, polar) }) };
}
