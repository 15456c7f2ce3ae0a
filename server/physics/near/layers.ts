// From pixels' complex fields to the layers of a channel, in SI units.
import { powerDensity } from '../../../shared/results/exposure.ts';
import type { Channel } from '../../../shared/results/grid.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { heap } from '../../kernels/wasm.ts';
import { vectorLength } from './near-field.ts';

interface Line {
  count: number;
  /** The pixels' E and η·H lie in the heap from here, `depth` apart. */
  from: number;
  depth: number;
  /** Their values go here, `stride` apart. */
  to: number;
  stride: number;
}

/** Writes a line of one layer. */
type Layer = (values: Float32Array, line: Line) => void;

const eachPixel =
  (read: (at: number) => number): Layer =>
  (values, { count, from, depth, to, stride }) => {
    for (let i = 0; i < count; i++) values[to + i * stride] = read(from + i * depth);
  };

/** Nearly every map is of a magnitude, so it has a loop of its own, with no call in it. */
function writeMagnitudes(
  values: Float32Array,
  { count, from, depth, to, stride }: Line,
  offset: number,
  scale: number,
): void {
  for (let i = 0, at = from + offset; i < count; i++, at += depth) {
    let square = 0;
    for (let j = at; j < at + 6; j++) square += heap[j] * heap[j];
    values[to + i * stride] = scale * Math.sqrt(square);
  }
}

export function layersOf(channel: Channel, metres: number): Layer[] {
  const [electric, magnetic] = [1 / metres, 1 / (metres * FREE_SPACE_IMPEDANCE)];
  if (channel === 'density')
    return [eachPixel((at) => powerDensity(electric * vectorLength(heap, at), magnetic * vectorLength(heap, at + 6)))];
  const axis = 'xyz'.indexOf(channel.slice(1) || '?');
  if (channel.startsWith('S')) {
    const [a, b] = [2 * ((axis + 1) % 3), 2 * ((axis + 2) % 3)];
    const scale = 1 / (2 * FREE_SPACE_IMPEDANCE * metres ** 2);
    const inPhase = (e: number, h: number): number => heap[e] * heap[6 + h] + heap[e + 1] * heap[7 + h];
    return [eachPixel((at) => scale * (inPhase(at + a, at + b) - inPhase(at + b, at + a)))];
  }
  const [offset, scale] = channel.startsWith('E') ? [0, electric] : [6, magnetic];
  if (axis < 0) return [(values, line) => writeMagnitudes(values, line, offset, scale)];
  return [0, 1].map((part) => eachPixel((at) => scale * heap[at + offset + 2 * axis + part]));
}
