// One block of a map, in the user's units and channels.
import { powerDensity } from '../../../shared/results/exposure.ts';
import { type Channel, type Grid, layerCount, pixelCentre, PLANE_AXES } from '../../../shared/results/grid.ts';
import { TRACE_AXES } from '../../../shared/scene/shapes/shape.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { heap, scratch, withScratch } from '../../kernels/wasm.ts';
import { FIELD_DECAY } from '../accuracy.ts';
import { probeDecay } from '../model.ts';
import { paintBlock } from './field-block.ts';
import { vectorLength } from './near-field.ts';
import type { SolvedFields } from './solved-fields.ts';
import { parityAbout } from './symmetry.ts';

/** A rectangle of a grid's pixels. */
export interface PixelBlock {
  column: number;
  row: number;
  width: number;
  height: number;
}

/** Of the field sums: enough for all but the darkest pixels. A horn leaves the rim dim, and the shadow deep. */
const MAP_DECAY = { feeds: 14, horns: 17 };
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

/** The block's layers, laid out as a grid of its own size. */
export function mapBlock(
  fields: SolvedFields,
  grid: Grid,
  block: PixelBlock,
  preview: boolean,
  checkpoint: () => void,
): Float32Array<ArrayBuffer> {
  const { model } = fields.solved;
  const { units, metres, accuracy } = model;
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
  const isRough = preview || accuracy === 'draft';
  const plane = { axis: grid.plane.axis, position: grid.plane.position / units };
  const depth = grid.channels.every((channel) => channel.startsWith('E')) ? 6 : 12;
  const values = new Float32Array(layerCount(grid.channels) * width * height);
  withScratch(() => {
    const out = scratch.reserve(depth * width * height);
    paintBlock(
      {
        field: fields.parts[grid.part].field,
        plane,
        parity: parityAbout(model, plane),
        block: { columns: s.centres, rows: t.centres, step: t.step },
        pixels: grid.width * grid.height,
        depth,
        decay: isRough
          ? FIELD_DECAY[preview ? 'preview' : 'draft']
          : MAP_DECAY[model.horns.length > 0 ? 'horns' : 'feeds'],
        probeDecay: isRough ? 0 : probeDecay(model),
        tolerance: PIXEL_TOLERANCE[preview ? 'preview' : 'full'],
        checkpoint,
      },
      out,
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
