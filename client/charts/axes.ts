// An axis of a line chart: its scale, its ticks, and its values as a readout prints them.
import { extent, range, scaleLinear, scaleLog } from 'd3';
import { clamp } from '../../shared/vectors.ts';
import { axisTicks } from '../map/axis-ticks.ts';
import { fixed, powerOfTen, significant, withUnit } from '../ui/format.ts';

export interface ChartAxis {
  name: string;
  /** Empty for a pure number. */
  unit: string;
  log?: boolean;
  /** By default, that of the data. */
  domain?: [number, number];
  /** The axis reaches no farther than this under the highest value. */
  depth?: number;
}

function decades({ name, unit }: ChartAxis, [low, high]: number[], pixels: [number, number], count: number) {
  const first = Math.floor(Math.log10(low) + 1e-9);
  const last = Math.max(first + 1, Math.ceil(Math.log10(high) - 1e-9));
  const ticks = range(first, last + 1, Math.ceil((last - first) / (1.6 * count))).map((exponent) => ({
    value: 10 ** exponent,
    label: exponent === 0 || exponent === 1 ? String(10 ** exponent) : powerOfTen(exponent),
  }));
  return { scale: scaleLog([10 ** first, 10 ** last], pixels), ticks, title: `${name} (${unit})` };
}

function evenSteps({ name, unit, domain }: ChartAxis, [low, high]: number[], pixels: [number, number], count: number) {
  const padding = high - low > 1e-9 * Math.abs(high) ? 0 : Math.abs(high) / 100 || 1;
  const scale = scaleLinear([low - padding, high + padding], pixels);
  if (!domain) scale.nice(count);
  return { scale, ...axisTicks(name, unit, scale.domain() as [number, number], count) };
}

/** With about `count` ticks. */
export function layOut(axis: ChartAxis, values: number[], pixels: [number, number], count: number) {
  const [lowest = 1, high = 1] = axis.domain ?? extent(values);
  const low = Math.max(lowest, high - (axis.depth ?? Infinity));
  const { scale, ticks, title } = (axis.log ? decades : evenSteps)(axis, [low, high], pixels, count);
  // An axis that lies far from zero needs more digits to tell its values apart.
  const digits = axis.log ? 4 : clamp(4 + Math.floor(Math.log10(Math.max(-low, high) / (high - low)) || 0), 4, 10);
  function text(value: number): string {
    const number = axis.unit.startsWith('dB') ? fixed(value, 2) : significant(value, digits, true);
    return axis.unit === '' ? number : withUnit(number, axis.unit);
  }
  return { scale, ticks, title: title.replace(' ()', ''), text };
}
