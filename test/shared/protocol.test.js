import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../shared/errors.ts';
import { CHANNELS, layerCount } from '../../shared/results/grid.ts';
import { decodeFrame, encodeFrame } from '../../shared/wire/protocol.ts';
import { parseRequest } from '../../shared/wire/requests.ts';

const forAll = (...given) => fc.assert(fc.property(...given), { seed: 2, numRuns: 400 });
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const plain = { noNullPrototype: true };

const anyFrame = fc
  .record({
    sceneId: fc.bigInt(0n, 2n ** 64n - 1n).map((id) => id.toString(16).padStart(16, '0')),
    address: fc.option(
      fc.record({ level: fc.integer(), column: fc.maxSafeInteger(), row: fc.maxSafeInteger() }, plain),
    ),
    draft: fc.boolean(),
    plane: fc.record({ axis: fc.constantFrom('x', 'y', 'z'), position: finite }, plain),
    window: fc.tuple(finite, finite, finite, finite),
    width: fc.integer({ min: 1, max: 4 }),
    height: fc.integer({ min: 1, max: 4 }),
    channels: fc.shuffledSubarray([...CHANNELS], { minLength: 1 }),
    part: fc.constantFrom('total', 'mirror'),
  })
  .chain((frame) => {
    const length = frame.width * frame.height * layerCount(frame.channels);
    return fc.float32Array({ minLength: length, maxLength: length }).map((values) => ({ ...frame, values }));
  });

describe('a frame', () => {
  test('comes back as it went, at any alignment', () => {
    forAll(anyFrame, fc.nat(7), (frame, offset) => {
      const shifted = Buffer.concat([Buffer.alloc(offset), encodeFrame(frame)]).subarray(offset);
      expect(decodeFrame(shifted)).toEqual(frame);
    });
  });

  test('is refused when cut short or padded', () => {
    forAll(anyFrame, fc.nat(), (frame, cut) => {
      const bytes = encodeFrame(frame);
      expect(() => decodeFrame(bytes.slice(0, cut % bytes.length))).toThrow(/^Not a tile frame/);
      expect(() => decodeFrame(new Uint8Array([...bytes, 0, 0, 0, 0]))).toThrow(/length/);
    });
  });

  test('with a damaged header is refused, or else is consistent', () => {
    forAll(anyFrame, fc.oneof(fc.nat(7), fc.nat(87)), fc.nat(255), (frame, offset, byte) => {
      const read = attempt(() => decodeFrame(encodeFrame(frame).with(offset, byte)));
      if (read instanceof Error) return void expect(read.message).toMatch(/^Not a tile frame/);
      expect(CHANNELS).toEqual(expect.arrayContaining(read.channels));
      expect('xyz').toContain(read.plane.axis);
      expect(read.values).toHaveLength(read.width * read.height * layerCount(read.channels));
    });
  });

  test('has the layout that docs/protocol.md gives', () => {
    const frame = {
      sceneId: '0123456789abcdef',
      address: { level: -1, column: 1, row: -1 },
      draft: false,
      plane: { axis: 'y', position: 0.5 },
      window: [2, 4, -2, 0],
      width: 2,
      height: 1,
      channels: ['H', 'Sz'],
      part: 'mirror',
      values: new Float32Array([1, 2, -2, 0]),
    };
    const bytes = `01 04 01 02 0200 0100 0123456789abcdef 000000000000e03f
      0000000000000040 0000000000001040 00000000000000c0 0000000000000000
      000000000000f03f 000000000000f0bf ffffffff 010a00000000000000000000
      0000803f 00000040 000000c0 00000000`;
    expect(Buffer.from(encodeFrame(frame)).toString('hex')).toBe(bytes.replace(/\s/g, ''));
    expect(encodeFrame({ ...frame, address: null, draft: true, part: 'total' })[1]).toBe(3);
  });
});

const picture = { plane: { axis: 'z', position: 0 }, window: [-1, 1, -1, 1], width: 100, height: 100 };
const EXAMPLES = [
  { type: 'hello', version: 1, room: 'lab', token: 'secret' },
  { type: 'present', id: 1, scene: { feeds: [{}] }, presentation: { version: 1, probes: [] } },
  { type: 'view', id: 2, view: picture, have: { sceneId: 'a', tiles: [{ level: 0, column: 0, row: 0 }] } },
  { type: 'tour', after: 60 },
  { type: 'probe', id: 3, slot: 'hover', points: [[0, 1, 2]] },
  { type: 'pattern', id: 4, follow: true, directions: [{ theta: 90, phi: 90 }] },
  { type: 'currents', id: 5, columns: 8, rows: 8 },
  { type: 'sweep', id: 6, frequencies: [1e9, 2e9] },
  { type: 'download', id: 7, file: { kind: 'map', format: 'npz', ...picture } },
  { type: 'cancel', id: 7 },
];

function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

/** The value with one of its members, at any depth, replaced. */
function mutated(value, [step, ...rest], replacement) {
  const keys = typeof value === 'object' ? Object.keys(value) : [];
  if (step === undefined || keys.length === 0) return replacement;
  const key = keys[step % keys.length];
  return Object.assign(structuredClone(value), { [key]: mutated(value[key], rest, replacement) });
}

describe('a request', () => {
  test.each(EXAMPLES)('of type $type is taken, with nothing lost', (message) => {
    expect(parseRequest(message)).toMatchObject(message);
  });

  test('with any member replaced is refused as bad input, or else is stable', () => {
    const outcomes = new Set();
    forAll(
      fc.constantFrom(...EXAMPLES),
      fc.array(fc.nat(), { maxLength: 4 }),
      fc.jsonValue(),
      (message, path, junk) => {
        const parsed = attempt(() => parseRequest(mutated(message, path, junk)));
        outcomes.add(parsed instanceof Error);
        if (parsed instanceof Error) {
          expect(parsed).toBeInstanceOf(InputError);
          expect(parsed.message).not.toMatch(/Invalid|Too (big|small)|Unrecognized|expected|not valid|be given|be \./);
        } else expect(parseRequest(parsed)).toEqual(parsed);
      },
    );
    expect(outcomes.size).toBe(2);
  });

  test.each([
    [{ type: 'probe', id: 1, points: [[0, '1', 2]] }, /points\[0\]\[1\]/],
    [JSON.parse('{"type":"probe","id":1,"points":[[0,1e999,2]]}'), /points\[0\]\[1\]/],
    [{ type: 'probe', id: 1, points: Array(4097).fill([0, 0, 0]) }, /4096/],
    [{ type: 'view', id: 1, view: { ...picture, window: [1, -1, 0, 1] } }, /u0 < u1/],
    [{ type: 'view', id: 1, view: { ...picture, channels: ['E', 'E'] } }, /only once/],
    [{ type: 'view', id: 1, view: { ...picture, colour: 'red' } }, /colour/],
    [{ type: 'sweep', id: 1, frequencies: [2, 1] }, /must rise/],
    [{ type: 'present', id: 1, presentation: { version: 1, note: 'x'.repeat(70_000) } }, /65536/],
    [JSON.parse(`${'['.repeat(100_000)}${']'.repeat(100_000)}`), /16 levels/],
  ])('is refused with its fault named (%#)', (message, fault) => {
    expect(() => parseRequest(message)).toThrow(fault);
  });

  test.each([
    [
      { type: 'probe', id: 1, points: Array(4097).fill([0, 0, 0]) },
      'points. It has 4097 items; it must have at most 4096.',
    ],
    [{ type: 'probe', id: 1, points: [[0, 0]] }, 'points[0]. It has 2 items; it must have 3.'],
    [{ type: 'hello', version: 1, room: 'x'.repeat(65) }, 'room. It has 65 characters; it must have at most 64.'],
    [{ type: 'hello', version: 1, token: 1234 }, 'token. It must be text.'],
    [{ type: 'cancel' }, 'id. It is missing. It must be a whole number.'],
    [{ type: 'sweep', id: 1, frequencies: [0] }, 'frequencies[0]. It is 0; it must be over 0.'],
    [
      { type: 'download', id: 1, file: { kind: 'sweep', format: 's1p' } },
      'file.format. It must be "touchstone" or "csv".',
    ],
    [{ type: 'download', id: 1, file: {} }, 'file.kind. It must be "map", "probes", "pattern", "currents" or "sweep".'],
    [
      { type: 'view', id: 1, view: { ...picture, chanels: [] } },
      'view. Unknown field "chanels". Did you mean "channels"?',
    ],
  ])('is refused in plain words (%#)', (message, words) => {
    expect(() => parseRequest(message)).toThrow(`Bad message at ${words}`);
  });
});
