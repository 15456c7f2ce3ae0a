// What a sweep asks, and its samples as curves.
import { sum } from 'd3';
import { withRealizedGain } from '../../shared/results/realized-gain.ts';
import type { Peak } from '../../shared/results/results.ts';
import { sweepLevels } from '../../shared/results/tables.ts';
import type { SweepSample } from '../../shared/wire/protocol.ts';
import { pose, type Posed } from '../state/answer-keeper.ts';
import { fingerprint } from '../state/fingerprint.ts';
import type { Swept } from '../state/swept.ts';
import type { Setup, ViewSettings } from '../state/view-settings.ts';

export type Band = NonNullable<ViewSettings['sweep']>;

export interface SweepQuestion {
  ask: Band;
  ohms: number;
}

export function bandOf({ scene, view }: Setup): Band {
  const [from, to] = [0.8, 1.2].map((share) => Number((share * scene.frequency).toPrecision(3)));
  return view.sweep ?? { from, to, count: 41 };
}

export const sweepOf = (setup: Setup): Posed<SweepQuestion> =>
  pose({ ask: bandOf(setup), ohms: setup.view.referenceOhms }, setup.scene);

export const sweepKey = ({ topic, question }: Posed<SweepQuestion>): string => fingerprint(`${topic}${question.ohms}`);

function peakOf({ peak, feeds }: SweepSample, { scene, question }: Posed<SweepQuestion>): Peak | null {
  // ½ Re(V·I*)
  const acceptedPower = sum(feeds, ({ voltage, current }) => (voltage[0] * current[0] + voltage[1] * current[1]) / 2);
  const hornPower = sum(scene.horns ?? [], ({ power }) => power);
  return peak && withRealizedGain(peak, { feeds, acceptedPower, hornPower }, question.ohms);
}

export function sweptFrom(posed: Posed<SweepQuestion>, samples: SweepSample[]): Swept {
  const feeds = posed.scene.feeds.flatMap(({ voltage }, index) =>
    voltage === 0 ? [] : [{ index, impedances: samples.map(({ feeds }) => feeds[index].impedance) }],
  );
  const peaks = samples.map((sample) => peakOf(sample, posed));
  const [{ key }] = sweepLevels(samples);
  const kinds = key === 'gainDbi' && feeds.length > 0 ? ([key, 'realizedGainDbi'] as const) : [key];
  return {
    key: sweepKey(posed),
    values: samples.map(({ frequency }) => frequency),
    feeds,
    levels: kinds.map((kind) => ({ kind, values: peaks.map((peak) => peak?.[kind] ?? null) })),
  };
}
