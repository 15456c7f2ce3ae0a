// Current or charge on one mirror, seen from the front.
import { automaticRange } from '../../shared/results/colour-range.ts';
import type { MirrorCurrents, MirrorCurrentSample } from '../../shared/results/results.ts';
import { rimPoints, type Shape } from '../../shared/scene/shapes/shape.ts';
import { minus } from '../../shared/vectors.ts';
import { CHART_WIDTH, createChart } from '../charts/chart.ts';
import { axisTicks } from '../map/axis-ticks.ts';
import { drawColourBar } from '../map/colour-bar.ts';
import { colourSamples, type Colouring } from '../map/colouring.ts';
import { contextOf } from '../map/painter.ts';
import { addPath, addText, h, polyline, uniqueId, type Svg } from '../ui/dom.ts';

const PICTURE = { left: 38, top: 40, width: 270, height: 220 };
const HEIGHT = PICTURE.top + PICTURE.height + 36;
const RIM_POINTS = 160;

export interface Reading {
  read: (sample: MirrorCurrentSample) => number;
  unit: string;
}

/** The nearest cell on the metal, toward the middle. Its colour, carried past the rim, leaves no dark fringe. */
function cellOnMetal({ columns, rows, samples }: MirrorCurrents, index: number): number {
  const [column, row] = [index % columns, Math.floor(index / columns)];
  const steps = Math.max(columns, rows);
  const inward = (from: number, count: number, step: number): number =>
    Math.round(from + (((count - 1) / 2 - from) * step) / steps);
  let cell = index;
  for (let step = 1; samples[cell].outside && step <= steps; step++) {
    cell = inward(column, columns, step) + columns * inward(row, rows, step);
  }
  return cell;
}

function imageAddress(values: Float32Array, width: number, colouring: Colouring): string {
  const image = new ImageData(width, values.length / width);
  colourSamples(values, width, colouring, new Uint32Array(image.data.buffer));
  const canvas = h('canvas', { width, height: image.height });
  contextOf(canvas).putImageData(image, 0, 0);
  return canvas.toDataURL();
}

function drawMirror(group: Svg, shape: Shape, href: string, unit: string): void {
  const [low, high] = shape.bounds;
  const [wide, , tall] = minus(high, low);
  const zoom = Math.min(PICTURE.width / wide, PICTURE.height / tall);
  const [width, height] = [wide, tall].map((size) => Math.max(size * zoom, 60));
  const [left, bottom] = [PICTURE.left + (PICTURE.width - width) / 2, PICTURE.top + (PICTURE.height + height) / 2];
  const xOf = (x: number): number => left + (width * (x - low[0])) / wide;
  const yOf = (z: number): number => bottom - (height * (z - low[2])) / tall;

  const clip = uniqueId();
  const rim = `${polyline(rimPoints(shape, RIM_POINTS).map(([x, , z]) => [xOf(x), yOf(z)]))}Z`;
  group.append('clipPath').attr('id', clip).append('path').attr('d', rim);
  const image = group
    .append('image')
    .attr('href', href)
    .attr('preserveAspectRatio', 'none')
    .attr('clip-path', `url(#${clip})`);
  image
    .attr('x', left)
    .attr('y', bottom - height)
    .attr('width', width)
    .attr('height', height);
  addPath(group, rim, 'bar-outline');

  const across = axisTicks('x', unit, [low[0], high[0]], Math.max(2, width / 50));
  const up = axisTicks('z', unit, [low[2], high[2]], Math.max(2, height / 50));
  for (const { value, label } of across.ticks) addText(group, label, [xOf(value), bottom + 15], 'tick-label middle');
  for (const { value, label } of up.ticks) addText(group, label, [left - 6, yOf(value) + 3.5], 'tick-label end');
  addText(group, across.title, [left + width / 2, bottom + 31], 'axis-title middle');
  addText(group, up.title, [height / 2 - bottom, left - 33], 'axis-title middle').attr('transform', 'rotate(-90)');
}

export function mirrorCurrentsFigure(name: string) {
  const picture = createChart(`The ${name} from the front`, HEIGHT);
  const caption = h('figcaption', {}, h('strong', {}, `On the ${name}`));

  function draw(currents: MirrorCurrents, shape: Shape, { read, unit }: Reading, lengthUnit: string): void {
    const values = Float32Array.from(currents.samples, read);
    const colouring: Colouring = { palette: 'inferno', scale: 'linear', range: automaticRange(values, 'linear') };
    const filled = values.map((_, index) => values[cellOnMetal(currents, index)]);
    const group = picture.clear();
    drawMirror(group, shape, imageAddress(filled, currents.columns, colouring), lengthUnit);
    drawColourBar(group.append('g').attr('transform', 'translate(63,4)'), colouring, unit, CHART_WIDTH - 100, 13);
  }
  return { element: h('figure', { class: 'chart-figure' }, caption, picture.element), draw };
}
