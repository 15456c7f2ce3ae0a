// Current or charge on one mirror, seen from the front.
import { greatestIndex } from 'd3';
import { automaticRange } from '../../shared/results/colour-range.ts';
import type { MirrorCurrents, MirrorCurrentSample } from '../../shared/results/results.ts';
import { rimPoints, type Shape } from '../../shared/scene/shapes/shape.ts';
import { clamp, minus } from '../../shared/vectors.ts';
import { createChart, USUAL_WIDTH } from '../charts/chart.ts';
import { EM, type Size } from '../charts/surface.ts';
import { nearest, type Track } from '../charts/track.ts';
import { axisTicks } from '../map/axis-ticks.ts';
import { drawColourBar } from '../map/colour-bar.ts';
import { colourSamples, type Colouring } from '../map/colouring.ts';
import { contextOf } from '../map/painter.ts';
import type { Point } from '../map/space.ts';
import type { Charted } from '../state/chart-state.ts';
import { addPath, addText, h, polyline, uniqueId, type Svg } from '../ui/dom.ts';
import { prefixed, significant, withUnit } from '../ui/format.ts';

const MARGIN = { left: 42, right: 12, top: 40, bottom: 36 };
const RIM_POINTS = 160;

export interface SurfaceQuantity {
  name: string;
  read: (sample: MirrorCurrentSample) => number;
  unit: string;
}

export interface MirrorPicture {
  currents: MirrorCurrents;
  shape: Shape;
  lengthUnit: string;
}

type Locate = (x: number, z: number) => Point;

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

function drawMirror(group: Svg, size: Size, { shape, lengthUnit: unit }: MirrorPicture, href: string): Locate {
  const [low, high] = shape.bounds;
  const [wide, , tall] = minus(high, low);
  const room = [size.width - MARGIN.left - MARGIN.right, size.height - MARGIN.top - MARGIN.bottom];
  const zoom = Math.min(room[0] / wide, room[1] / tall);
  // A sliver is stretched, so that it can be seen.
  const [width, height] = [wide, tall].map((length, axis) => Math.max(length * zoom, room[axis] / 4));
  const [left, bottom] = [MARGIN.left + (room[0] - width) / 2, MARGIN.top + (room[1] + height) / 2];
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

  const across = axisTicks('x', unit, [low[0], high[0]], Math.max(3, width / 50));
  const up = axisTicks('z', unit, [low[2], high[2]], Math.max(3, height / 50));
  for (const { value, label } of across.ticks) addText(group, label, [xOf(value), bottom + 15], 'tick-label middle');
  for (const { value, label } of up.ticks) addText(group, label, [left - 6, yOf(value) + 3.5], 'tick-label end');
  addText(group, across.title, [left + width / 2, bottom + 31], 'axis-title middle');
  addText(group, up.title, [height / 2 - bottom, left - 33], 'axis-title middle').attr('transform', 'rotate(-90)');
  return (x, z) => [xOf(x), yOf(z)];
}

/** Its stops are the cells on the metal. */
function cellTrack({ currents, lengthUnit }: MirrorPicture, { name, read, unit }: SurfaceQuantity, at: Locate): Track {
  const { columns, rows, samples } = currents;
  const cells = samples.flatMap(({ outside }, cell) => (outside ? [] : [cell]));
  const places = cells.map((cell): Point => [samples[cell].position[0], samples[cell].position[2]]);
  const points = places.map((place) => at(...place));
  return {
    places,
    start: greatestIndex(cells, (cell) => read(samples[cell])),
    stopAt: (pointer) => nearest(points, pointer),
    step(stop, right, up) {
      const column = clamp((cells[stop] % columns) + right, 0, columns - 1);
      const row = clamp(Math.floor(cells[stop] / columns) + up, 0, rows - 1);
      return cells.indexOf(cellOnMetal(currents, column + columns * row));
    },
    read(stop) {
      const [x, z] = places[stop].map((length) => withUnit(significant(length, 3, true), lengthUnit));
      const text = prefixed(read(samples[cells[stop]]), unit);
      const guide = `M${points[stop].join()}m-9,0h18m-9,-9v18`;
      return { where: `x = ${x}, z = ${z}`, guide, values: [{ name, text, at: points[stop] }] };
    },
  };
}

/** One scale for all of these, so that their colours can be compared. */
export function sharedColouring(pictures: MirrorPicture[], { read }: SurfaceQuantity): Colouring {
  const tops = pictures.map(({ currents }) => automaticRange(Float32Array.from(currents.samples, read), 'linear')[1]);
  return { palette: 'inferno', scale: 'linear', range: [0, Math.max(...tops)] };
}

export function mirrorCurrentsChart(app: Charted, id: string, title: string) {
  const chart = createChart(app, { id, description: `${title}, from the front`, height: 280 });
  chart.element.classList.add('picture');

  function draw(picture: MirrorPicture, quantity: SurfaceQuantity, colouring: Colouring): void {
    const { currents } = picture;
    const values = Float32Array.from(currents.samples, (_, cell) =>
      quantity.read(currents.samples[cellOnMetal(currents, cell)]),
    );
    const href = imageAddress(values, currents.columns, colouring);
    function paint(group: Svg, size: Size): Track {
      const width = Math.min(size.width - 100, 24 * EM);
      const bar = group.append('g').attr('transform', `translate(${(size.width - width) / 2 + 15},4)`);
      drawColourBar(bar, colouring, quantity.unit, width, EM);
      return cellTrack(picture, quantity, drawMirror(group, size, picture, href));
    }
    const [wide, , tall] = minus(picture.shape.bounds[1], picture.shape.bounds[0]);
    const height =
      MARGIN.top + MARGIN.bottom + clamp(((USUAL_WIDTH - MARGIN.left - MARGIN.right) * tall) / wide, 70, 220);
    chart.draw({ title, aside: quantity.name, height, paint });
  }
  return { element: chart.element, draw };
}
