// Resonance and bandwidth under a sweep's table: a row for each driven feed of each varied scene.
import { group } from 'd3-array';
import { BAND_VSWR, type Band, type ImpedanceSample, matchedBand, resonances } from '../../shared/results/bandwidth.ts';
import { placeText, type Sweep } from '../../shared/sweep/grid.ts';
import type { SolvedSample } from '../../shared/sweep/sample.ts';
import { formatFrequency } from '../../shared/text/quantities.ts';
import { rounded } from '../../shared/text/wording.ts';
import { aligned, fixed } from './output.ts';

const hertzText = (hertz: number): string => formatFrequency(hertz, 5);

function bandText({ from, to, open }: Band): string {
  const width = `${open ? 'over ' : ''}${rounded((200 * (to - from)) / (to + from), 3)} %`;
  return `${hertzText(from)} to ${hertzText(to)} (${width})`;
}

function figuresOf(samples: ImpedanceSample[], reference: number): string[] {
  const match = matchedBand(samples, reference);
  const found = resonances(samples).map(
    ({ frequency, resistance }) => `${hertzText(frequency)} (${rounded(resistance, 3)} Ω)`,
  );
  return [
    match ? `${fixed(match.best.vswr, 2)} at ${hertzText(match.best.frequency)}` : '-',
    match?.band ? bandText(match.band) : 'nowhere',
    found.join(', ') || 'none',
  ];
}

/** Empty unless a driven feed was solved at two frequencies or more. */
export function bandsText(sweep: Sweep, samples: readonly SolvedSample[]): string {
  if (!sweep.frequencies) return '';
  const designs = group(samples, (sample) => placeText({ ...sweep, frequencies: undefined }, sample));
  const rows = [...designs].flatMap(([design, band]) =>
    band[0].feeds.flatMap(({ voltage }, i) => {
      if (band.length < 2 || !voltage.some(Boolean)) return [];
      const impedances = band.map(({ frequency, feeds }) => ({ frequency, impedance: feeds[i].impedance }));
      return [[`Z${i + 1}${design && ` at ${design}`}`, ...figuresOf(impedances, sweep.reference)]];
    }),
  );
  const header = ['', `Lowest VSWR (${sweep.reference} Ω)`, `VSWR ≤ ${BAND_VSWR}`, 'Resonance'];
  return rows.length > 0 ? aligned([header, ...rows], [0, 1, 2, 3]) : '';
}
