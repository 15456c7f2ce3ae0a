// The automatic colour range. It rests on quantiles, because the field is unbounded at feeds and edges.

/** `db` is 20·log10 of an amplitude, `db-power` 10·log10 of a power; `signed` is linear and symmetric about zero. */
export type ColourScale = 'db' | 'db-power' | 'linear' | 'signed';

/** In decibels (over one unit) on the dB scales, else in the samples' own unit. */
export type ColourRange = [low: number, high: number];

/** The less of the dynamic range a scale can show, the more of the peak it gives up. */
const TOP_QUANTILE = { db: 0.998, 'db-power': 0.998, linear: 0.99, signed: 0.96 };
const BOTTOM_QUANTILE = 0.03;
const PEAK_QUANTILE = 0.9995;
const HEADROOM = 1.4;
const MOST_SAMPLES = 65_536;
const NARROWEST_DB = 6;
const WIDEST_DB = 38;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** A sample in the unit of the scale's range. Zero is −Infinity in decibels. */
export function onScale(value: number, scale: ColourScale): number {
  if (scale === 'db') return 20 * Math.log10(Math.abs(value));
  return scale === 'db-power' ? 10 * Math.log10(Math.abs(value)) : value;
}

/** Sorted finite, non-zero magnitudes. A large map is thinned by an irrational step, which no row length aliases. */
function sortedMagnitudes(values: ArrayLike<number>): Float64Array {
  const thinned = values.length > MOST_SAMPLES;
  return Float64Array.from({ length: Math.min(values.length, MOST_SAMPLES) }, (_, index) =>
    Math.abs(values[thinned ? Math.floor(((index * GOLDEN_RATIO) % 1) * values.length) : index]),
  )
    .filter((value) => value > 0 && value < Infinity)
    .sort();
}

function roundUp(value: number): number {
  const exponent = Math.floor(Math.log10(value));
  const steps = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8].map((step) => Number(`${step}e${exponent}`));
  return steps.find((step) => step >= value) ?? Number(`1e${exponent + 1}`);
}

/** A range with round ends that shows the bulk of the samples. NaN, zeros and the highest few do not set it. */
export function automaticRange(values: ArrayLike<number>, scale: ColourScale): ColourRange {
  const sorted = sortedMagnitudes(values);
  const quantile = (fraction: number): number => sorted.at(Math.round(fraction * (sorted.length - 1))) ?? 1;
  const top = quantile(TOP_QUANTILE[scale]);
  // A small bright spot, such as a focus, may raise the top a little.
  if (scale === 'linear') return [0, roundUp(Math.min(quantile(PEAK_QUANTILE), HEADROOM * top))];
  if (scale === 'signed') return [-roundUp(top), roundUp(top)];
  const high = 2 * Math.ceil(onScale(top, scale) / 2) + 0; // + 0 turns −0 into 0
  const low = 2 * Math.floor(onScale(quantile(BOTTOM_QUANTILE), scale) / 2);
  return [Math.max(Math.min(low, high - NARROWEST_DB), high - WIDEST_DB), high];
}

/** Where a sample falls on the colour bar, from 0 to 1; NaN for a sample that has no value. */
export function colourFraction(value: number, scale: ColourScale, [low, high]: ColourRange): number {
  return Math.min(Math.max((onScale(value, scale) - low) / (high - low), 0), 1);
}
