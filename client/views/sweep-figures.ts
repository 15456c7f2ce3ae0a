// Resonance and bandwidth, in words.
import { least, min } from 'd3';
import { BAND_VSWR, matchedBand, resonances, type ImpedanceSample } from '../../shared/results/bandwidth.ts';
import { standingWaveRatio } from '../../shared/results/network.ts';
import { formatFrequency } from '../../shared/text/quantities.ts';
import type { Swept } from '../state/swept.ts';
import { significant, withUnit } from '../ui/format.ts';
import type { NamedValue } from './figures.ts';

/** A ratio of two VSWRs. */
const COARSE = 1.1;

/** Of the feed with this index, or else of the first. */
export function impedancesOf({ values, feeds }: Swept, feed: number): ImpedanceSample[] {
  const { impedances = [] } = feeds.find(({ index }) => index === feed) ?? feeds.at(0) ?? {};
  return impedances.map((impedance, step) => ({ frequency: values[step], impedance }));
}

/** Whether the best match is much better than any sample's, and so rests on the interpolation alone. */
export function isCoarse(samples: ImpedanceSample[], ohms: number): boolean {
  const sampled = min(samples, ({ impedance }) => standingWaveRatio(impedance, ohms)) ?? Infinity;
  return sampled > COARSE * (matchedBand(samples, ohms)?.best.vswr ?? Infinity);
}

/** Of several resonances, the one nearest to the best match is given. */
export function matchFigures(samples: ImpedanceSample[], ohms: number): NamedValue[] {
  const matched = matchedBand(samples, ohms);
  if (!matched) return [];
  const { best, band } = matched;
  // A narrow band's edges differ only in their later digits.
  const digits = band ? Math.min(9, Math.max(4, 2 + Math.ceil(Math.log10(band.to / (band.to - band.from))))) : 4;
  const at = (hertz: number): string => formatFrequency(hertz, digits);
  const resonance = least(resonances(samples), ({ frequency }) => Math.abs(frequency - best.frequency));
  const figures: NamedValue[] = [
    [
      'Resonance',
      resonance ? `${at(resonance.frequency)}, ${withUnit(significant(resonance.resistance, 3), 'Ω')}` : 'none here',
    ],
    ['Lowest VSWR', `${significant(best.vswr, 3)} at ${at(best.frequency)}`],
  ];
  if (!band) return [...figures, ['Bandwidth', `VSWR never under ${BAND_VSWR}`]];
  const width = band.to - band.from;
  const share = withUnit(significant((200 * width) / (band.from + band.to), 3), '%');
  return [
    ...figures,
    ['Bandwidth', `${band.open ? 'over ' : ''}${formatFrequency(width, 3)}, ${share}`],
    [`VSWR under ${BAND_VSWR}`, `${at(band.from)} to ${at(band.to)}`],
  ];
}
