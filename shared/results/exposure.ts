// Exposure: the power density of a field, and the limits that it is held against. docs/figures.md cites the sources.
import { InputError } from '../errors.ts';
import { formatFrequency, parseDensity, parseShare } from '../text/quantities.ts';
import { listed, quote, rounded, suggestion } from '../text/wording.ts';
import { FREE_SPACE_IMPEDANCE } from '../units.ts';
import type { ExposureLevels, Probe } from './results.ts';

/** In W/m², of a plane wave with the peak field `E` (V/m) or `H` (A/m), whichever gives more. */
export const powerDensity = (E: number, H: number): number =>
  Math.max(E ** 2 / FREE_SPACE_IMPEDANCE, FREE_SPACE_IMPEDANCE * H ** 2) / 2;

/** Means over time, with the sources on for the share `duty` of it. */
export function exposureLevels({ E, H }: Pick<Probe, 'E' | 'H'>, duty = 1): ExposureLevels {
  if (!E || !H) return { rmsE: null, rmsH: null, density: null };
  const [electric, magnetic] = [E, H].map((field) => Math.sqrt(duty) * Math.hypot(...field.flat()));
  return { rmsE: electric / Math.SQRT2, rmsH: magnetic / Math.SQRT2, density: powerDensity(electric, magnetic) };
}

export interface LimitTable {
  title: string;
  source: string;
  /** The time over which the density may be averaged. */
  minutes: number;
  /** In MHz: where the table's densities start, and whether they hold there or only above. */
  start: [megahertz: number, included: boolean];
  /** Each band's top, and its limit in W/m² at f MHz. */
  bands: [megahertz: number, density: (f: number) => number][];
}

const FCC = { source: '47 CFR 1.1310, Table 1', start: [0.3, true] } satisfies Partial<LimitTable>;
const ICNIRP = { source: 'ICNIRP 2020, Table 5, whole body', start: [30, false] } satisfies Partial<LimitTable>;

/** The FCC's table is in mW/cm², each of which is 10 W/m². */
export const EXPOSURE_LIMITS = {
  'fcc-public': {
    ...FCC,
    title: 'FCC, general population',
    minutes: 30,
    bands: [
      [1.34, () => 1000],
      [30, (f) => 1800 / f ** 2],
      [300, () => 2],
      [1500, (f) => f / 150],
      [100_000, () => 10],
    ],
  },
  'fcc-occupational': {
    ...FCC,
    title: 'FCC, occupational',
    minutes: 6,
    bands: [
      [3, () => 1000],
      [30, (f) => 9000 / f ** 2],
      [300, () => 10],
      [1500, (f) => f / 30],
      [100_000, () => 50],
    ],
  },
  'icnirp-public': {
    ...ICNIRP,
    title: 'ICNIRP, general public',
    minutes: 30,
    bands: [
      [400, () => 2],
      [2000, (f) => f / 200],
      [300_000, () => 10],
    ],
  },
  'icnirp-occupational': {
    ...ICNIRP,
    title: 'ICNIRP, occupational',
    minutes: 30,
    bands: [
      [400, () => 10],
      [2000, (f) => f / 40],
      [300_000, () => 50],
    ],
  },
} satisfies Record<string, LimitTable>;

export type LimitName = keyof typeof EXPOSURE_LIMITS;
export const LIMIT_NAMES = Object.keys(EXPOSURE_LIMITS) as LimitName[];

/** A table's name, or a density in W/m². */
export type Limit = LimitName | number;

/** In W/m². */
export const DENSITY_RANGE = [1e-12, 1e12] as const;

function checkDensity(density: number): number {
  if (Number.isFinite(density) && density >= DENSITY_RANGE[0] && density <= DENSITY_RANGE[1]) return density;
  const [least, most] = DENSITY_RANGE.map((bound) => bound.toExponential());
  throw new InputError(`The limit is ${quote(density)}; it must be from ${least} to ${most} W/m².`);
}

/** A table's name, or a density such as `4.5` or `1 mW/cm2`. */
export function parseLimit(text: string): Limit {
  const name = LIMIT_NAMES.find((known) => known === text.trim().toLowerCase());
  if (name) return name;
  if (!/^\s*(\p{L}|$)/u.test(text)) return checkDensity(parseDensity(text));
  const allowed = listed([...LIMIT_NAMES, 'a density in W/m²']);
  throw new InputError(`The limit is ${quote(text)}. ${suggestion(text, LIMIT_NAMES)}It must be ${allowed}.`);
}

/** In W/m². Throws an InputError at a frequency for which the table gives no density. */
export function limitDensity(limit: Limit, hertz: number): number {
  if (typeof limit !== 'string') return checkDensity(limit);
  const { source, start, bands }: LimitTable = EXPOSURE_LIMITS[limit];
  const [megahertz, [lowest, included]] = [hertz / 1e6, start];
  const band = bands.find(([top]) => megahertz <= top);
  if (band && (included ? megahertz >= lowest : megahertz > lowest)) return band[1](megahertz);
  const [from, to] = [lowest, bands[bands.length - 1][0]].map((end) => formatFrequency(end * 1e6));
  throw new InputError(
    `${limit} has no power density at ${formatFrequency(hertz)}: its table (${source}) gives one ` +
      `from ${included ? '' : 'above '}${from} to ${to}. Give a density of your own instead.`,
    'frequency',
  );
}

/** The density with its unit, and the table that it comes from. */
export function limitText(limit: Limit, hertz: number): string {
  const density = `${rounded(limitDensity(limit, hertz))} W/m²`;
  if (typeof limit === 'number') return density;
  const { title, source } = EXPOSURE_LIMITS[limit];
  return `${density}: ${title} (${source})`;
}

export const LEAST_DUTY = 1e-9;

export function checkDuty(duty: number): number {
  if (Number.isFinite(duty) && duty >= LEAST_DUTY && duty <= 1) return duty;
  throw new InputError(`The duty cycle is ${quote(duty)}; it must be a share from ${LEAST_DUTY} to 1, such as 0.25.`);
}

/** `0.25` or `25 %`. */
export const parseDuty = (text: string): number => checkDuty(parseShare(text));
