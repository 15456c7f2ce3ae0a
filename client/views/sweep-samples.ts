// A sweep's samples as curves.
import { groups } from 'd3';
import { withRealizedGain } from '../../shared/results/realized-gain.ts';
import { sweepLevels } from '../../shared/results/tables.ts';
import { isRefused, type Sample, solvedAmong, type SolvedSample } from '../../shared/sweep/sample.ts';
import { BEAM_FIGURES, type Swept } from '../state/swept.ts';
import { pageWords } from '../ui/page-words.ts';
import { type PosedSweep, sweepKey } from './sweep-question.ts';

const withoutNumbers = (text: string): string => text.replace(/-?\d[\d.,e+-]*/g, '');

/** Neighbours whose reasons differ only in their numbers make one gap. */
function gapsIn(samples: Sample[], values: number[]): Swept['gaps'] {
  const causes = samples.map((sample) => isRefused(sample) && withoutNumbers(sample.error));
  const gaps: Swept['gaps'] = [];
  samples.forEach((sample, step) => {
    if (!isRefused(sample)) return;
    if (causes[step] === causes[step - 1]) gaps[gaps.length - 1].to = values[step];
    else gaps.push({ from: values[step], to: values[step], reason: pageWords(sample.error) });
  });
  return gaps;
}

/** Each kind once, with the first sample to which it applies. */
function warningsIn(samples: Sample[], values: number[]): Swept['warnings'] {
  const all = samples.flatMap((sample, step) =>
    isRefused(sample) ? [] : sample.warnings.map((text) => ({ at: values[step], text: pageWords(text) })),
  );
  return groups(all, ({ text }) => withoutNumbers(text)).map(([, [first]]) => first);
}

export function sweptFrom(posed: PosedSweep, samples: Sample[]): Swept {
  const { ask, ohms, probes } = posed.question;
  const values = samples.map(({ values, frequency }) => (ask.key ? values[ask.key] : frequency));
  const curve = <Value>(read: (sample: SolvedSample) => Value | undefined): (Value | null)[] =>
    samples.map((sample) => (isRefused(sample) ? null : (read(sample) ?? null)));
  const isDrawn = (points: unknown[]): boolean => points.some((point) => point !== null);

  const feeds = posed.scene.feeds
    .map((_, index) => ({
      index,
      impedances: curve(({ feeds }) => (feeds[index].voltage.some(Boolean) ? feeds[index].impedance : null)),
    }))
    .filter(({ impedances }) => isDrawn(impedances));
  const peaks = curve((sample) => sample.peak && withRealizedGain(sample.peak, sample, ohms));
  const [{ key }] = sweepLevels(solvedAmong(samples));
  const kinds = key === 'gainDbi' && feeds.length > 0 ? ([key, 'realizedGainDbi'] as const) : [key];
  return {
    key: sweepKey(posed),
    values,
    feeds,
    levels: kinds.map((kind) => ({ kind, values: peaks.map((peak) => peak?.[kind] ?? null) })),
    beam: BEAM_FIGURES.map((kind) => ({ kind, values: curve(({ beam }) => beam?.[kind]) })).filter((figure) =>
      isDrawn(figure.values),
    ),
    probes: probes.map(({ position }, i) => ({ position, values: curve(({ points }) => points?.[i].magnitude) })),
    gaps: gapsIn(samples, values),
    warnings: warningsIn(samples, values),
  };
}
