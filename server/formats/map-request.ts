// What a map file is asked for, and where its samples lie.
import type { ColourRange } from '../../shared/results/colour-range.ts';
import { InputError } from '../../shared/errors.ts';
import { checkDuty, type Limit, limitDensity } from '../../shared/results/exposure.ts';
import { CHANNELS, PLANE_AXES, pixelCentre } from '../../shared/results/grid.ts';
import type { Axis, Channel, FieldPart, Grid, Plane, Window } from '../../shared/results/grid.ts';
import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import { checkReach, type Scale } from '../../shared/text/quantities.ts';
import { counted, listed, quote } from '../../shared/text/wording.ts';

export const MAP_FORMATS = ['npy', 'png', 'svg', 'csv', 'npz', 'vti'] as const;
export type MapFormat = (typeof MAP_FORMATS)[number];

export const isPicture = (format: MapFormat): boolean => format === 'png' || format === 'svg';
/** Whether a format holds complex E and H, rather than one quantity. */
export const holdsFullField = (format: MapFormat): boolean => format !== 'npy' && !isPicture(format);

export interface MapRequest {
  format: MapFormat;
  plane: Plane;
  window: Window;
  width: number;
  height: number;
  part: FieldPart;
  /** In place of the plane: `depth` planes, at the centres of equal steps along its axis. */
  volume?: { from: number; to: number; depth: number };
  /** For the formats that hold one quantity. Default `E`. The others take `density`, which they hold as well. */
  quantity?: Channel;
  /** Scales the density. */
  duty?: number;
  /** For pictures. By default the scale suits the source, the range is automatic, and the metal is drawn. */
  scale?: 'db' | 'linear';
  range?: ColourRange;
  outline?: boolean;
  /** For pictures: the limit whose contour is drawn. */
  limit?: Limit;
  /** For pictures: the colour of a weak field. Default `dark`. */
  background?: 'dark' | 'light';
}

export const showsExposure = ({ quantity, limit }: MapRequest): boolean =>
  quantity === 'density' || limit !== undefined;

/** `count` equal cells between two ends, with a sample at the centre of each. */
export interface Span {
  from: number;
  to: number;
  count: number;
}

export const centreOf = ({ from, to, count }: Span, index: number): number => pixelCentre(from, to, count, index);

/** The samples along x, y and z. Every file runs through them with x fastest and z slowest. */
export function spansOf({ plane, window: [u0, u1, v0, v1], width, height, volume }: MapRequest): Record<Axis, Span> {
  const across = { from: volume?.from ?? plane.position, to: volume?.to ?? plane.position, count: volume?.depth ?? 1 };
  const [u, v] = PLANE_AXES[plane.axis];
  const spans = { x: across, y: across, z: across };
  spans[u] = { from: u0, to: u1, count: width };
  spans[v] = { from: v0, to: v1, count: height };
  return spans;
}

export const sampleCount = ({ width, height, volume }: MapRequest): number => width * height * (volume?.depth ?? 1);

function checkCounts(counts: number[], limit: number): void {
  const size = counts.join('x');
  if (!counts.every((count) => Number.isInteger(count) && count >= 1 && count <= INPUT_LIMITS.mapSide)) {
    throw new InputError(
      `The size is ${size}; each side must be a whole number from 1 to ${counted(INPUT_LIMITS.mapSide)}.`,
    );
  }
  const samples = counts.reduce((product, count) => product * count);
  if (samples > limit) {
    throw new InputError(`The size ${size} has ${counted(samples)} samples; the limit here is ${counted(limit)}.`);
  }
}

function choose(name: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) throw new InputError(`The ${name} is ${quote(value)}; it must be ${listed(choices)}.`);
}

export const checkPart = (part: FieldPart): void => choose('part', part, ['total', 'mirror']);

export function checkGrid({ plane, window, width, height, channels, part }: Grid, scale: Scale, limit: number): void {
  choose("plane's axis", plane.axis, Object.keys(PLANE_AXES));
  checkPart(part);
  for (const channel of channels.length > 0 ? channels : ['']) choose('quantity', channel, CHANNELS);
  const [u0, u1, v0, v1] = window;
  if (!(u0 < u1 && v0 < v1)) {
    throw new InputError(`The window is ${quote(window)}; it must be U0,U1,V0,V1 with U0 < U1 and V0 < V1.`);
  }
  checkReach([plane.position, ...window], scale);
  checkCounts([width, height], limit);
}

/** Throws an InputError for a request that cannot be met, before any work is done. */
export function checkMapRequest(request: MapRequest, scale: Scale): void {
  const { format, volume, range, width, height } = request;
  const limit = holdsFullField(format) ? INPUT_LIMITS.fullFieldSamples : INPUT_LIMITS.mapSamples;
  checkGrid({ ...request, channels: [request.quantity ?? 'E'] }, scale, limit);
  if (range && !(range[0] < range[1])) throw new InputError(`The colour range is ${quote(range)}; it must rise.`);
  checkDuty(request.duty ?? 1);
  if (request.limit !== undefined) limitDensity(request.limit, scale.frequency);
  if (!volume) return;
  if (isPicture(format)) throw new InputError(`A volume does not fit in a .${format}; use .vti, .npz, .npy or .csv.`);
  if (!(volume.from < volume.to)) {
    throw new InputError(`The volume runs from ${volume.from} to ${volume.to}; the first must be the lower.`);
  }
  checkReach([volume.from, volume.to], scale);
  checkCounts([width, height, volume.depth], limit);
}
