import { range } from 'd3';
import type { Point } from '../map/space.ts';
import { addCircle, addPath, addText, polyline } from '../ui/dom.ts';
import { fixed } from '../ui/format.ts';
import { CHART_WIDTH, createChart } from './chart.ts';

const HEIGHT = 250;
const RADIUS = 104;
export const FLOOR_DB = -40;

export interface PolarCut {
  /** Normalized magnitudes around the whole circle, each after its angle counter-clockwise from the right. */
  magnitudes: Point[];
  scale: 'db' | 'linear';
  /** What to print at an angle counted in the same way, in degrees. */
  angleLabel: (degrees: number) => string;
}

function at(degrees: number, radius: number): Point {
  const angle = (degrees * Math.PI) / 180;
  return [CHART_WIDTH / 2 + radius * Math.cos(angle), HEIGHT / 2 - radius * Math.sin(angle)];
}

export function polarChart(description: string) {
  const { element, clear } = createChart(description, HEIGHT);

  function draw({ magnitudes, scale, angleLabel }: PolarCut): void {
    const group = clear();
    const rings = [0.25, 0.5, 0.75, 1];
    for (const ring of rings) addCircle(group, at(0, 0), ring * RADIUS, 'grid');
    for (const angle of range(0, 360, 30)) {
      addPath(group, polyline([at(angle, 0), at(angle, RADIUS)]), 'grid');
      const [x, y] = at(angle, RADIUS + 11 + 8 * Math.abs(Math.cos((angle * Math.PI) / 180)));
      addText(group, angleLabel(angle), [x, y + 3.5], 'tick-label middle');
    }
    const reach = (value: number): number =>
      scale === 'db' ? Math.max(0, 1 - (20 * Math.log10(value)) / FLOOR_DB) : value;
    const points = magnitudes.map(([angle, value]) => at(angle, RADIUS * reach(value)));
    addPath(group, `${polyline(points)}Z`, 'curve filled series-0');
    for (const ring of rings) {
      const label = scale === 'db' ? `${fixed(FLOOR_DB * (1 - ring), 0)} dB` : String(ring);
      addText(group, label, at(255, ring * RADIUS - 3), 'tick-label ring-label middle');
    }
  }
  return { element, draw };
}
