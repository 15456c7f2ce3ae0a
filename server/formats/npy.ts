// NumPy's .npy, version 1.0: a magic string, a padded Python dict, then the values in C order.
import { interleave, type Band } from './bands.ts';
import { spansOf, type MapRequest } from './map-request.ts';

const MAGIC = Buffer.from('\x93NUMPY\x01\x00', 'latin1');
const ALIGNMENT = 64;

export function npyHeader(type: string, shape: readonly number[]): Buffer {
  const dict = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(', ')}${shape.length === 1 ? ',' : ''}), }`;
  const start = MAGIC.length + 2;
  const header = Buffer.alloc(Math.ceil((start + dict.length + 1) / ALIGNMENT) * ALIGNMENT, ' ');
  MAGIC.copy(header);
  header.writeUInt16LE(header.length - start, MAGIC.length);
  header.write(dict, start);
  header.write('\n', header.length - 1);
  return header;
}

/** (v, u) for a plane, and (z, y, x) for a volume. */
export function arrayShape(request: MapRequest): number[] {
  const { x, y, z } = spansOf(request);
  return request.volume ? [z.count, y.count, x.count] : [request.height, request.width];
}

export async function* npyMap(
  request: MapRequest,
  layers: number,
  bands: AsyncIterable<Band>,
): AsyncGenerator<Uint8Array> {
  yield npyHeader(layers === 2 ? '<c8' : '<f4', arrayShape(request));
  for await (const band of bands) yield* interleave([band], layers === 2 ? [0, 1] : [0]);
}
