// The binary frame that carries a tile or a coarse cover. docs/protocol.md gives its layout byte by byte.
import { CHANNELS, layerCount, type Axis, type Channel, type Grid } from '../results/grid.ts';
import type { TileAddress } from './tiles.ts';

export interface Frame extends Grid {
  /** Sixteen hexadecimal digits, as in the `state` message. */
  sceneId: string;
  /** Null for the coarse cover of a view, which is good to about 1e-2. */
  address: TileAddress | null;
  /** From a draft solve, which full tiles will replace. */
  draft: boolean;
  values: Float32Array;
}

const FORMAT = 1;
const AXES: Axis[] = ['x', 'y', 'z'];
const FLAG = { cover: 1, draft: 2, mirrorPart: 4 };
/** Byte offsets. */
const AT = {
  format: 0,
  flags: 1,
  axis: 2,
  channelCount: 3,
  width: 4,
  height: 6,
  sceneId: 8,
  position: 16,
  window: 24,
  column: 56,
  row: 64,
  level: 72,
  channels: 76,
  values: 88,
};

export function encodeFrame(frame: Frame): Uint8Array<ArrayBuffer> {
  const { address, channels, plane, values } = frame;
  const bytes = new Uint8Array(AT.values + values.byteLength);
  const header = new DataView(bytes.buffer);
  bytes[AT.format] = FORMAT;
  bytes[AT.flags] =
    (address ? 0 : FLAG.cover) | (frame.draft ? FLAG.draft : 0) | (frame.part === 'mirror' ? FLAG.mirrorPart : 0);
  bytes[AT.axis] = AXES.indexOf(plane.axis);
  bytes[AT.channelCount] = channels.length;
  header.setUint16(AT.width, frame.width, true);
  header.setUint16(AT.height, frame.height, true);
  header.setBigUint64(AT.sceneId, BigInt(`0x${frame.sceneId}`));
  header.setFloat64(AT.position, plane.position, true);
  frame.window.forEach((bound, index) => header.setFloat64(AT.window + 8 * index, bound, true));
  header.setFloat64(AT.column, address?.column ?? 0, true);
  header.setFloat64(AT.row, address?.row ?? 0, true);
  header.setInt32(AT.level, address?.level ?? 0, true);
  channels.forEach((channel, index) => (bytes[AT.channels + index] = CHANNELS.indexOf(channel)));
  new Float32Array(bytes.buffer, AT.values).set(values);
  return bytes;
}

function check(condition: boolean, fault: string): void {
  if (!condition) throw new Error(`Not a tile frame: ${fault}.`);
}

/** The values share the data's memory where it is aligned. */
export function decodeFrame(data: ArrayBuffer | Uint8Array): Frame {
  const given = data instanceof Uint8Array ? data : new Uint8Array(data);
  const bytes = given.byteOffset % 4 === 0 ? given : new Uint8Array(given);
  check(bytes.length >= AT.values, 'it is shorter than a header');
  check(bytes[AT.format] === FORMAT, `its format is ${bytes[AT.format]}`);
  check(bytes[AT.axis] < AXES.length, 'its axis is unknown');

  const count = bytes[AT.channelCount];
  const codes = [...bytes.subarray(AT.channels, AT.channels + count)];
  check(count > 0 && count <= CHANNELS.length && codes.every((code) => code < CHANNELS.length), 'bad channels');
  const channels = codes.map((code): Channel => CHANNELS[code]);

  const header = new DataView(bytes.buffer, bytes.byteOffset);
  const double = (offset: number): number => header.getFloat64(offset, true);
  const flag = (bit: number): boolean => (bytes[AT.flags] & bit) !== 0;
  const width = header.getUint16(AT.width, true);
  const height = header.getUint16(AT.height, true);
  const length = width * height * layerCount(channels);
  check(bytes.length === AT.values + 4 * length, 'its length does not match its header');

  return {
    sceneId: header.getBigUint64(AT.sceneId).toString(16).padStart(16, '0'),
    address: flag(FLAG.cover)
      ? null
      : { level: header.getInt32(AT.level, true), column: double(AT.column), row: double(AT.row) },
    draft: flag(FLAG.draft),
    plane: { axis: AXES[bytes[AT.axis]], position: double(AT.position) },
    window: [double(AT.window), double(AT.window + 8), double(AT.window + 16), double(AT.window + 24)],
    width,
    height,
    channels,
    part: flag(FLAG.mirrorPart) ? 'mirror' : 'total',
    values: new Float32Array(bytes.buffer, bytes.byteOffset + AT.values, length),
  };
}
