// What surrounds the picture: its caption, its colour bar and its axes.
import { sum } from 'd3';
import { PLANE_AXES } from '../../shared/results/grid.ts';
import { unitSymbol } from '../../shared/text/quantities.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { clamp } from '../../shared/vectors.ts';
import { dutyText } from '../state/exposure.ts';
import { addPath, addText, emptied, type Svg } from '../ui/dom.ts';
import { lengthText, prefixed } from '../ui/format.ts';
import type { Stage } from './annotations.ts';
import { axisTicks } from './axis-ticks.ts';
import { drawColourBar, drawDensityBar } from './colour-bar.ts';
import { edgeNear, edgeOrigins } from './edges.ts';
import type { Legend } from './legend.ts';
import type { Quantity } from './quantity.ts';

const VALUES = { length: 'Peak values', instant: 'Instantaneous values', angle: 'Time factor exp(+jωt)' };

function valuesText({ unit, reading, duty }: Quantity): string {
  if (duty !== undefined) return `Mean at ${dutyText(duty)} duty`;
  return unit === 'W/m²' ? 'Mean over a period' : VALUES[reading];
}

function driveText({ feeds, horns, power, planeWave }: Scene): string {
  const voltages = feeds.map(({ voltage }) => Math.abs(voltage)).filter((voltage) => voltage > 0);
  const sources: string[] = [];
  if (power !== undefined)
    sources.push(`${prefixed(power, 'W', 4, true)} into the feed${voltages.length > 1 ? 's' : ''}`);
  else if (voltages.length > 0) {
    const highest = prefixed(Math.max(...voltages), 'V', 4, true);
    const bound = new Set(voltages).size > 1 ? 'up to ' : '';
    sources.push(`${bound}${highest} at ${voltages.length > 1 ? `each of ${voltages.length} feeds` : 'the feed'}`);
  }
  if (horns) {
    const watts = prefixed(
      sum(horns, (horn) => horn.power),
      'W',
      4,
      true,
    );
    sources.push(`${watts} from ${horns.length > 1 ? `${horns.length} horns` : 'the horn'}`);
  }
  if (planeWave) sources.push(`a plane wave of ${prefixed(planeWave.amplitude, 'V/m', 4, true)}`);
  return sources.join(' and ');
}

/** The group's origin is the picture's top left corner. A `narrow` map has its colour bar on a row of its own. */
export function drawLegend(group: Svg, legend: Legend, width: number, em: number, narrow: boolean): void {
  const { scene, plane, mirrorOnly, quantity, colouring } = legend;
  const [left, top] = narrow ? [-2.9 * em, -5.2 * em] : [0, -2.3 * em];
  const title = `${quantity.title} ${quantity.symbol}${mirrorOnly ? ', mirror’s part' : ''}`;
  const where = `${plane.axis} = ${lengthText(plane.position, scene.units, 7)}`;
  addText(emptied(group), `${title} at ${where}`, [left, top], 'caption');
  addText(group, `${valuesText(quantity)}, for ${driveText(scene)}`, [left, top + 1.4 * em], 'subcaption');

  if (legend.vanishes) return;
  const barWidth = narrow ? width - 5.6 * em : Math.min(22 * em, width - 36 * em);
  const bar = group.append('g').attr('class', 'colour-bar');
  bar.attr('transform', `translate(${width - barWidth - 0.6 * em},${-2.9 * em})`);
  if (quantity.duty === undefined) drawColourBar(bar, colouring, quantity.unit, barWidth, em);
  else drawDensityBar(bar, colouring, legend.limit, barWidth, em);
}

export function drawAxes(group: Svg, { camera, plane, scene, em }: Stage, narrow: boolean): void {
  const { width, height, window, x, y } = camera;
  const [uName, vName] = PLANE_AXES[plane.axis];
  const unit = unitSymbol(scene.units);
  const spacing = clamp(Math.min(width, height) / 4, 4.5 * em, 6 * em);
  const characters = narrow ? 3 : 4;
  const search = {
    about: camera.toPlane([width / 2, height / 2]),
    reach: Math.max(width, height) * camera.pixel,
    pixel: camera.pixel,
  };
  // In a wider view, "the edge" could be any of several.
  const edge = search.reach < wavelengthInUnits(scene) / 2 ? edgeNear(scene, plane, search) : undefined;
  const [uEdge, vEdge] = edge ? edgeOrigins(edge, plane, search) : [];
  const across = axisTicks(uName, unit, [window[0], window[1]], width / spacing, characters, uEdge);
  const up = axisTicks(vName, unit, [window[2], window[3]], height / spacing, characters, vEdge);

  emptied(group);
  const bottom = group.append('g').attr('class', 'axis-u');
  for (const { value, label } of across.ticks) {
    addPath(bottom, `M${x(value)},${height}v${0.35 * em}`, 'tick');
    if (x(value) < width - 0.6 * em) addText(bottom, label, [x(value), height + 1.35 * em], 'tick-label middle');
  }
  addText(bottom, across.title, [width / 2, height + 2.6 * em], 'axis-title middle');

  const side = group.append('g').attr('class', 'axis-v');
  for (const { value, label } of up.ticks) {
    addPath(side, `M0,${y(value)}h${-0.35 * em}`, 'tick');
    addText(side, label, [-0.55 * em, y(value) + 0.3 * em], 'tick-label end');
  }
  const longest = Math.max(2, ...up.ticks.map(({ label }) => label.length));
  const indent = Math.min(1.1 + 0.52 * longest, narrow ? 2.95 : 3.7) * em;
  addText(side, up.title, [-height / 2, -indent], 'axis-title middle').attr('transform', 'rotate(-90)');
}
