// A sweep in words: resonance and bandwidth over frequency, and the best samples over anything else.
import { least, maxIndex, min, minIndex } from 'd3';
import { BAND_VSWR, matchedBand, resonances, type ImpedanceSample } from '../../shared/results/bandwidth.ts';
import { standingWaveRatio } from '../../shared/results/network.ts';
import { formatFrequency } from '../../shared/text/quantities.ts';
import type { Swept } from '../state/swept.ts';
import { fixed, significant, withUnit } from '../ui/format.ts';
import type { NamedValue } from './figures.ts';

/** A ratio of two VSWRs. */
const COARSE = 1.1;

export const LEVELS = {
  gainDbi: { name: 'Gain', unit: 'dBi', colour: 0, best: 'Highest gain' },
  realizedGainDbi: { name: 'Realized gain', unit: 'dBi', colour: 1, best: 'Highest realized gain' },
  rcsDbsm: { name: 'RCS', unit: 'dBsm', colour: 0, best: 'Highest RCS' },
};

/** Of the feed with this index, or else of the first. */
const curveOf = ({ feeds }: Swept, feed: number) =>
  (feeds.find(({ index }) => index === feed) ?? feeds.at(0))?.impedances ?? [];

export const impedancesOf = (swept: Swept, feed: number): ImpedanceSample[] =>
  curveOf(swept, feed).flatMap((impedance, step) => (impedance ? [{ frequency: swept.values[step], impedance }] : []));

/** Among the samples, with no interpolation. `at` words a value of the sweep. */
export function bestFigures(swept: Swept, feed: number, ohms: number, at: (value: number) => string): NamedValue[] {
  const figure = (
    name: string,
    curve: (number | null)[],
    step: number,
    text: (best: number) => string,
  ): NamedValue[] => (step < 0 ? [] : [[name, `${text(curve[step] ?? NaN)} at ${at(swept.values[step])}`]]);
  const ratios = curveOf(swept, feed).map((impedance) => impedance && standingWaveRatio(impedance, ohms));
  return [
    ...swept.levels.flatMap(({ kind, values }) =>
      figure(LEVELS[kind].best, values, maxIndex(values), (level) => withUnit(fixed(level, 2), LEVELS[kind].unit)),
    ),
    ...figure('Lowest VSWR', ratios, minIndex(ratios), (ratio) => significant(ratio, 3)),
  ];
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
