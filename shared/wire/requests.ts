// What a client may send: the schemas, and the types that follow from them.
import * as z from 'zod';
import { InputError } from '../errors.ts';
import { DENSITY_RANGE, LEAST_DUTY, LIMIT_NAMES } from '../results/exposure.ts';
import { CHANNELS } from '../results/grid.ts';
import { REFERENCE_RANGE } from '../results/network.ts';
import { listed, quote } from '../text/wording.ts';
import { REQUEST_LIMITS as LIMITS } from './limits.ts';
import { describeIssue } from './request-faults.ts';
import { MAX_VIEW_TILES } from './tiles.ts';

const number = z.number();
const id = z.int().min(0);
const count = (most: number) => z.int().min(1).max(most);
const list = <Item extends z.ZodType>(item: Item, most: number) => z.array(item).min(1).max(most);
const name = z.string().max(LIMITS.nameLength);

const plane = z.strictObject({ axis: z.enum(['x', 'y', 'z']), position: number });
const part = z.enum(['total', 'mirror']).default('total');
const window = z
  .tuple([number, number, number, number])
  .refine(([u0, u1, v0, v1]) => u0 < u1 && v0 < v1, 'A window is [u0, u1, v0, v1], with u0 < u1 and v0 < v1');
const channels = list(z.enum(CHANNELS), CHANNELS.length)
  .refine((chosen) => new Set(chosen).size === chosen.length, 'A channel may be named only once')
  .default(['E']);
const pixels = count(LIMITS.viewPixels);
const picture = { plane, window, width: pixels, height: pixels, part };
const points = list(z.tuple([number, number, number]), LIMITS.points);
const directions = list(z.strictObject({ theta: number, phi: number }), LIMITS.directions);
const within = ([least, most]: readonly number[]) => number.min(least).max(most);
const duty = within([LEAST_DUTY, 1]).optional();
/** A table's name, or W/m². */
const limit = z.union([z.enum(LIMIT_NAMES), within(DENSITY_RANGE)], {
  error: `It must be ${listed([...LIMIT_NAMES.map(quote), `a density from ${DENSITY_RANGE.map((end) => end.toExponential()).join(' to ')} W/m²`])}`,
});
const mirrorSamples = { columns: count(LIMITS.currentSamples), rows: count(LIMITS.currentSamples) };

/** What a presenter shows besides the scene. The server relays it unread; `version` is for the pages. */
const presentation = z
  .looseObject({ version: z.int() })
  .refine(
    (value) => JSON.stringify(value).length <= LIMITS.presentationBytes,
    `It may hold ${LIMITS.presentationBytes} characters of JSON`,
  );

const file = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('map'),
    format: z.enum(['npy', 'png', 'svg', 'csv', 'npz', 'vti']),
    ...picture,
    /** Not for pictures: `depth` planes at the centres of equal steps along the plane's axis, in place of the plane. */
    volume: z.strictObject({ from: number, to: number, depth: count(LIMITS.viewPixels) }).optional(),
    quantity: z.enum(CHANNELS).optional(),
    /** Scales the density. */
    duty,
    /** For pictures: the limit whose contour is drawn, and the colours. */
    limit: limit.optional(),
    background: z.enum(['dark', 'light']).optional(),
  }),
  z.strictObject({ kind: z.literal('probes'), points, names: z.array(name).max(LIMITS.points).optional(), part, duty }),
  z.strictObject({ kind: z.literal('pattern'), directions }),
  z.strictObject({ kind: z.literal('currents'), ...mirrorSamples }),
  /** The last sweep that this connection finished. */
  z.strictObject({ kind: z.literal('sweep'), format: z.enum(['touchstone', 'csv']) }),
]);

const message = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.strictObject({ type: z.literal(type), ...shape });

/** A new request in a `slot` cancels the one before it there. */
const job = { id, slot: name.optional() };
/** With `follow`, a query is answered again for each new scene, until it is cancelled or replaced. */
const query = { ...job, follow: z.boolean().default(false) };

const request = z.discriminatedUnion('type', [
  message('hello', {
    version: z.int(),
    room: z.string().min(1).max(LIMITS.roomNameLength).default('main'),
    token: name.optional(),
  }),
  message('ping', {}),
  /** Needs control. With `restore`, it is taken only if no one has presented in the room yet. */
  message('present', {
    id,
    scene: z.unknown().optional(),
    presentation: presentation.optional(),
    restore: z.boolean().default(false),
    /** A scene whose solve is estimated to take longer is refused, with its cost. */
    withinSeconds: number.min(0).optional(),
  }),
  message('view', {
    id,
    view: z.strictObject({ ...picture, channels }),
    /** Tiles of this view's slice that the client holds and need not be sent again. */
    have: z
      .strictObject({
        sceneId: name,
        tiles: z.array(z.strictObject({ level: z.int(), column: z.int(), row: z.int() })).max(MAX_VIEW_TILES),
      })
      .optional(),
  }),
  /** Show this client the tour once no presenter has acted for `after` seconds (null: never), or `now`. */
  message('tour', { after: number.min(1).max(86_400).nullable(), now: z.boolean().default(false) }),
  /** Needs control. Sends every client of the room that asked for the tour on it at once. */
  message('start-tour', {}),
  message('probe', { ...query, points, part }),
  /** `reference` is the ohms for the realized gain. */
  message('radiation', { ...query, reference: within(REFERENCE_RANGE).optional() }),
  /** `monostatic` needs control. */
  message('pattern', { ...query, directions, monostatic: z.boolean().default(false) }),
  message('exposure', { ...query, limit, duty }),
  message('currents', { ...query, ...mirrorSamples }),
  /** Needs control, and `frequencies`, `vary` or both. */
  message('sweep', {
    ...job,
    /** Hertz, rising. */
    frequencies: list(number.positive(), LIMITS.frequencies)
      .refine(
        (values) => values.every((value, index) => index === 0 || value > values[index - 1]),
        'Frequencies must rise',
      )
      .optional(),
    /** Values by the keys of the scene's numbers. The last key runs fastest. */
    vary: z.record(z.string(), list(number, LIMITS.frequencies)).optional(),
    /** Where each sample gives the field. */
    points: points.optional(),
    /** A scene file's JSON, to sweep in place of the scene on show. */
    scene: z.unknown().optional(),
  }),
  message('download', { ...job, file }),
  message('cancel', { id }),
]);

/** A message as a client writes it. */
export type ClientMessage = z.input<typeof request>;
/** The same, checked and with its defaults. */
export type Request = z.output<typeof request>;
export type RequestOf<Type extends Request['type']> = Extract<Request, { type: Type }>;
export type Presentation = z.output<typeof presentation>;

function deeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => deeperThan(child, levels - 1));
}

/** Checks parsed JSON, and throws an InputError that names the field at fault. */
export function parseRequest(json: unknown): Request {
  if (deeperThan(json, LIMITS.nesting)) throw new InputError(`A message may nest ${LIMITS.nesting} levels deep.`);
  const parsed = request.safeParse(json, { error: describeIssue });
  if (parsed.success) return parsed.data;
  const [{ path, message: fault }] = parsed.error.issues;
  throw new InputError(`Bad message${path.length > 0 ? ` at ${z.core.toDotPath(path)}` : ''}. ${fault}.`);
}
