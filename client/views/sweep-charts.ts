// A sweep's Smith chart, reflection and peak level.
import { range } from 'd3';
import { reflection } from '../../shared/results/network.ts';
import { sweepLevels } from '../../shared/results/tables.ts';
import { formatFrequency } from '../../shared/text/quantities.ts';
import type { SweepSample } from '../../shared/wire/protocol.ts';
import { legendKey } from '../charts/chart.ts';
import { lineChart } from '../charts/line-chart.ts';
import { smithChart } from '../charts/smith-chart.ts';
import type { Point } from '../map/space.ts';
import { fill, h } from '../ui/dom.ts';
import { modulus, prefixFor } from '../ui/format.ts';

export function sweepCharts() {
  const smith = smithChart('Smith chart of the sweep');
  const match = lineChart('Reflection against frequency', 160);
  const level = lineChart('Peak gain or radar cross-section against frequency', 160);
  const keys = h('p', { class: 'keys' });
  const feeds = h('div', { class: 'stack' }, smith.element, keys, match.element);

  function draw(samples: SweepSample[], { from, to }: { from: number; to: number }, ohms: number): void {
    const [first] = samples;
    const { prefix, size } = prefixFor(to);
    const axis = { name: 'Frequency', unit: `${prefix}Hz`, domain: [from / size, to / size] as Point };
    const curve = (value: (sample: SweepSample) => number): Point[] =>
      samples.map((sample) => [sample.frequency / size, value(sample)]);
    const driven = range(first.feeds.length).filter((index) => modulus(first.feeds[index].voltage) > 0);
    const decibels = (index: number) => (sample: SweepSample) =>
      20 * Math.log10(modulus(reflection(sample.feeds[index].impedance, ohms)));

    feeds.hidden = driven.length === 0;
    smith.draw(
      driven.map((colour) => ({ colour, impedances: samples.map(({ feeds }) => feeds[colour].impedance) })),
      ohms,
    );
    const ends = `○ ${formatFrequency(from, 4)}\u2002● ${formatFrequency(samples[samples.length - 1].frequency, 4)}`;
    fill(
      keys,
      h('span', {}, ends),
      ...driven.map((index) => driven.length > 1 && legendKey(index, `Feed ${index + 1}`)),
    );
    match.draw(
      axis,
      { name: `Reflection on ${ohms} Ω`, unit: 'dB' },
      driven.map((colour) => ({ colour, points: curve(decibels(colour)) })),
    );
    const [{ key }] = sweepLevels(samples);
    const peak = key === 'rcsDbsm' ? { name: 'Peak RCS', unit: 'dBsm' } : { name: 'Peak gain', unit: 'dBi' };
    level.draw(axis, peak, [{ colour: 0, points: curve((sample) => sample.peak?.[key] ?? NaN) }]);
  }
  return { element: h('div', { class: 'stack' }, feeds, level.element), draw };
}
