// PNG, 8-bit RGB. Rows stream through zlib's own threads, so a large picture never stalls the event loop.
import { Readable, pipeline } from 'node:stream';
import { crc32, createDeflate } from 'node:zlib';
import { EXPOSURE_CAVEAT } from '../../shared/results/definitions.ts';
import { fileNotes } from '../../shared/results/file-notes.ts';
import { dutyNote, partName } from '../../shared/results/tables.ts';
import { rounded } from '../../shared/text/wording.ts';
import { showsExposure } from './map-request.ts';
import { paletteOf } from './palettes.ts';
import { pictureRows, zeroNote, type Picture } from './picture.ts';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const [BIT_DEPTH, TRUECOLOUR, FILTER_SUB] = [8, 2, 1];
const BATCH_BYTES = 2 ** 16;

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** Each byte less the same colour of the pixel to its left. */
function* filtered(rows: Iterable<Uint8Array>): Generator<Buffer> {
  const batch = [];
  for (const row of rows) {
    const line = new Uint8Array(1 + row.length);
    line.set([FILTER_SUB, ...row.subarray(0, 3)]);
    for (let i = 3; i < row.length; i++) line[1 + i] = row[i] - row[i - 3];
    if (batch.push(line) * line.length >= BATCH_BYTES) yield Buffer.concat(batch.splice(0));
  }
  yield Buffer.concat(batch);
}

export function pictureNotes({ scene, request, legend, range, isZero, contour }: Picture): string[] {
  const { plane, window, part } = request;
  const view = `plane ${plane.axis}=${plane.position}; window ${window.join(',')}`;
  const key = isZero
    ? zeroNote(request)
    : `${paletteOf(request).name} colours for ${legend} from ${range[0]} to ${range[1]}`;
  const line = contour ? `; contour at a power density of ${rounded(contour.level)} W/m^2` : '';
  const caveat = showsExposure(request) ? `${dutyNote(request.duty)}. ${EXPOSURE_CAVEAT}` : '';
  return fileNotes(scene, `${partName(part)}; ${view}; ${key}${line}${caveat}`);
}

export async function* pngMap(picture: Picture): AsyncGenerator<Uint8Array> {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(picture.request.width, 0);
  header.writeUInt32BE(picture.request.height, 4);
  header.set([BIT_DEPTH, TRUECOLOUR], 8);
  yield Buffer.concat([SIGNATURE, chunk('IHDR', header)]);
  yield chunk('tEXt', Buffer.from(`Description\0${pictureNotes(picture).join('\n')}`, 'latin1'));
  const rows = Readable.from(filtered(pictureRows(picture)), { objectMode: false });
  // A failure destroys the deflater, and so surfaces in the loop.
  const deflater = pipeline(rows, createDeflate({ level: 4, chunkSize: BATCH_BYTES }), () => undefined);
  for await (const data of deflater) yield chunk('IDAT', data as Buffer);
  yield chunk('IEND', new Uint8Array(0));
}
