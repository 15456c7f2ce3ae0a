// One block of a map, in the user's units and channels.
import { type Channel, type Grid, layerCount, pixelCentre } from '../../../shared/results/grid.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { heap, scratch, withScratch } from '../../kernels/wasm.ts';
import { paintBlock } from './field-block.ts';
import { vectorLength } from './near-field.ts';
import { FIELD_DECAY, type SolvedFields } from './solved-fields.ts';

/** A rectangle of a grid's pixels. */
export interface Block {
  column: number;
  row: number;
  width: number;
  height: number;
}

const PIXEL_TOLERANCE = { preview: 3e-2, full: 5e-4 };

/** Reads one layer from a pixel's E and η·H, which start at `at` in the heap. */
type Reader = (at: number) => number;

function readersOf(channel: Channel, metres: number): Reader[] {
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
  block: Block,
  preview: boolean,
  checkpoint: () => void,
): Float32Array<ArrayBuffer> {
  const { units, metres, accuracy } = fields.solved.model;
  const { width, height } = block;
  const [u0, u1, v0, v1] = grid.window;
  const pixels = {
    columns: Float64Array.from({ length: width }, (_, i) => pixelCentre(u0, u1, grid.width, block.column + i) / units),
    rows: Float64Array.from({ length: height }, (_, i) => pixelCentre(v0, v1, grid.height, block.row + i) / units),
    step: (v1 - v0) / grid.height / units,
  };
  const depth = grid.channels.every((channel) => channel.startsWith('E')) ? 6 : 12;
  const values = new Float32Array(layerCount(grid.channels) * width * height);
  withScratch(() => {
    const out = scratch.reserve(depth * width * height);
    paintBlock(
      {
        field: fields.parts[grid.part].field,
        plane: { axis: grid.plane.axis, position: grid.plane.position / units },
        pixels,
        depth,
        decay: FIELD_DECAY[preview ? 'preview' : accuracy],
        tolerance: PIXEL_TOLERANCE[preview ? 'preview' : 'full'],
        checkpoint,
      },
      out,
    );
    grid.channels
      .flatMap((channel) => readersOf(channel, metres))
      .forEach((read, layer) => {
        for (let column = 0, at = out / 8; column < width; column++) {
          for (let row = 0; row < height; row++, at += depth)
            values[(layer * height + row) * width + column] = read(at);
        }
      });
  });
  return values;
}
