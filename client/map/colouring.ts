// From samples to pixels, and the range that holds still while they arrive.
import { automaticRange, onScale, type ColourRange, type ColourScale } from '../../shared/results/colour-range.ts';
import type { Frame } from '../../shared/wire/protocol.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { isRoundOff, sourceField } from '../../shared/results/round-off.ts';
import { colourTable, TABLE_SIZE, type PaletteName } from './palettes.ts';
import { readSamples, type Quantity } from './quantity.ts';

export interface Colouring {
  palette: PaletteName;
  scale: ColourScale;
  range: ColourRange;
}

/** How far the ideal range may drift before the one in use gives way. */
const SLACK = { topDb: 2, bottomDb: 6, ratio: 1.35 };

export const inDecibels = (scale: ColourScale): boolean => scale === 'db' || scale === 'db-power';

/** Writes `samples`, whose row 0 is the lowest, into `pixels`, whose row 0 is the highest. */
export function colourSamples(samples: Float32Array, width: number, colouring: Colouring, pixels: Uint32Array): void {
  const { scale, range } = colouring;
  const table = colourTable(colouring.palette);
  const logarithmic = inDecibels(scale);
  const perUnit = TABLE_SIZE / (range[1] - range[0]);
  const gain = logarithmic ? perUnit * onScale(Math.E, scale) : perUnit;
  const offset = -range[0] * perUnit;
  const [lowest, highest, missing] = [table[0], table[TABLE_SIZE - 1], table[TABLE_SIZE]];
  const size = TABLE_SIZE;
  for (let from = 0, to = samples.length - width; to >= 0; from += width, to -= width) {
    for (let i = 0; i < width; i++) {
      const value = samples[from + i];
      const index = gain * (logarithmic ? Math.log(value) : value) + offset;
      pixels[to + i] = index >= 0 ? (index < size ? table[index | 0] : highest) : index < 0 ? lowest : missing;
    }
  }
}

const magnitudes = ({ values, width, height }: Frame): Float32Array =>
  readSamples(values, 'length', 0, new Float32Array(width * height));

export const idealRange = (cover: Frame, { reading, scale, duty = 1 }: Quantity): ColourRange =>
  reading === 'angle'
    ? [-180, 180]
    : automaticRange(
        magnitudes(cover).map((value) => duty * value),
        scale,
      );

/** Whether symmetry or metal makes a component zero here: it is then lost in the rounding of the sources' own field. */
export const vanishes = (cover: Frame, scene: Scene): boolean =>
  cover.channels.length === 1 && isRoundOff(magnitudes(cover), cover.channels[0], sourceField(scene));

/** Keeps the range in use while it is close to the ideal, so that a drag or a pan does not make the colours jump. */
export function steadyRange(inUse: ColourRange | null, ideal: ColourRange, scale: ColourScale): ColourRange {
  if (!inUse) return ideal;
  const close = inDecibels(scale)
    ? Math.abs(inUse[1] - ideal[1]) <= SLACK.topDb && Math.abs(inUse[0] - ideal[0]) <= SLACK.bottomDb
    : Math.abs(Math.log(inUse[1] / ideal[1])) <= Math.log(SLACK.ratio);
  return close ? inUse : ideal;
}
