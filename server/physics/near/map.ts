// One block of a map, in the user's units and channels.
import { powerDensity } from '../../../shared/results/exposure.ts';
import { type Channel, type Grid, layerCount, pixelCentre, PLANE_AXES } from '../../../shared/results/grid.ts';
import { TRACE_AXES } from '../../../shared/scene/shapes/shape.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { heap, scratch, withScratch } from '../../kernels/wasm.ts';
import { probeDecay } from '../model.ts';
import { type GriddedSeries, withGrid } from '../numerics/gridded-series.ts';
import { paintBlock } from './field-block.ts';
import { isRough, planeSettings, takesParts } from './map-settings.ts';
import { type NearField, vectorLength } from './near-field.ts';
import { type SceneSeries, withBodiesByParts } from './plane-field.ts';
import type { SolvedFields } from './solved-fields.ts';

/** A rectangle of a grid's pixels. */
export interface PixelBlock {
  column: number;
  row: number;
  width: number;
  height: number;
}

const PIXEL_TOLERANCE = { preview: 3e-2, full: 5e-4 };

/** Reads one layer from a pixel's E and η·H, which start at `at` in the heap. */
type Reader = (at: number) => number;

function readersOf(channel: Channel, metres: number): Reader[] {
  if (channel === 'density') {
    const [[electric], [magnetic]] = [readersOf('E', metres), readersOf('H', metres)];
    return [(at) => powerDensity(electric(at), magnetic(at))];
  }
  const axis = 'xyz'.indexOf(channel.slice(1) || '?');
  if (channel.startsWith('S')) {
    const [a, b] = [2 * ((axis + 1) % 3), 2 * ((axis + 2) % 3)];
    const scale = 1 / (2 * FREE_SPACE_IMPEDANCE * metres ** 2);
    const inPhase = (e: number, h: number): number => heap[e] * heap[6 + h] + heap[e + 1] * heap[7 + h];
    return [(at) => scale * (inPhase(at + a, at + b) - inPhase(at + b, at + a))];
  }
  const [offset, scale] = channel.startsWith('E') ? [0, 1 / metres] : [6, 1 / (metres * FREE_SPACE_IMPEDANCE)];
  if (axis < 0) return [(at) => scale * vectorLength(heap, at + offset)];
  return [0, 1].map((part) => (at) => scale * heap[at + offset + 2 * axis + part]);
}

export interface MapView {
  grid: Grid;
  preview: boolean;
}

/** One of `count` shares of the series that a map by parts needs, in shared memory. */
export function seriesShare(
  fields: SolvedFields,
  { grid, preview, index, count }: MapView & { index: number; count: number },
  checkpoint: () => void,
): SceneSeries {
  const settings = planeSettings(fields.solved.model, grid, preview);
  const shared = (series: GriddedSeries): GriddedSeries => {
    const values = new Float32Array(new SharedArrayBuffer(series.grid.byteLength));
    values.set(series.grid);
    return withGrid(series, values);
  };
  return withBodiesByParts(fields.parts[grid.part].field, settings, [], checkpoint, (bodies) =>
    bodies.map((body) => body && new Map([...body.share(index, count)].map(([key, series]) => [key, shared(series)]))),
  );
}

/** The block's layers, laid out as a grid of its own size. `series` spares this thread from making them. */
export function mapBlock(
  fields: SolvedFields,
  { grid, preview, block, series = [] }: MapView & { block: PixelBlock; series?: SceneSeries },
  checkpoint: () => void,
): Float32Array<ArrayBuffer> {
  const { model } = fields.solved;
  const { units, metres } = model;
  const { width, height } = block;
  const [u0, u1, v0, v1] = grid.window;
  const along = (from: number, to: number, count: number, first: number, length: number) => ({
    centres: Float64Array.from({ length }, (_, i) => pixelCentre(from, to, count, first + i) / units),
    step: (to - from) / count / units,
  });
  const axes = [along(u0, u1, grid.width, block.column, width), along(v0, v1, grid.height, block.row, height)];
  // Patches follow graphs over s, which is the map's second axis on a plane of constant x.
  const isSwapped = TRACE_AXES[grid.plane.axis][0] !== PLANE_AXES[grid.plane.axis][0];
  const [s, t] = isSwapped ? axes.toReversed() : axes;
  const [columnStride, rowStride] = isSwapped ? [width, 1] : [1, width];
  const settings = planeSettings(model, grid, preview);
  const { depth } = settings;
  const { field } = fields.parts[grid.part];
  const values = new Float32Array(layerCount(grid.channels) * width * height);
  withScratch(() => {
    const out = scratch.reserve(depth * width * height);
    const paint = (onPlane: NearField): void =>
      paintBlock(
        {
          ...settings,
          field,
          onPlane,
          block: { columns: s.centres, rows: t.centres, step: t.step },
          probeDecay: isRough(model, preview) ? 0 : probeDecay(model),
          tolerance: PIXEL_TOLERANCE[preview ? 'preview' : 'full'],
          checkpoint,
        },
        out,
      );
    if (!takesParts(model, grid)) paint(field);
    else
      withBodiesByParts(field, settings, series, checkpoint, (bodies) =>
        paint(field.withFields(bodies.map((body) => body?.field))),
      );
    grid.channels
      .flatMap((channel) => readersOf(channel, metres))
      .forEach((read, layer) => {
        for (let column = 0, at = out / 8; column < s.centres.length; column++) {
          for (let row = 0; row < t.centres.length; row++, at += depth)
            values[layer * height * width + row * rowStride + column * columnStride] = read(at);
        }
      });
  });
  return values;
}
