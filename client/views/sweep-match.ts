// The feeds over a sweep: VSWR, Smith chart and reflection.
import { max, min } from 'd3';
import { BAND_VSWR, matchedBand } from '../../shared/results/bandwidth.ts';
import { reflection, standingWaveRatio } from '../../shared/results/network.ts';
import type { Complex } from '../../shared/results/results.ts';
import { clamp } from '../../shared/vectors.ts';
import type { ChartAxis } from '../charts/axes.ts';
import { lineChart, type Series } from '../charts/line-chart.ts';
import { smithChart } from '../charts/smith-chart.ts';
import type { Point } from '../map/space.ts';
import type { Charted } from '../state/chart-state.ts';
import { modulus, withUnit } from '../ui/format.ts';
import { matchText } from './figures.ts';
import { withHeld } from './hold.ts';
import type { SharedOptions, Sweep, SweptAxis } from './sweep-axis.ts';
import { impedancesOf } from './sweep-figures.ts';

/** A linear axis shows a VSWR up to this. */
const HIGHEST_VSWR = 10;

/** Near a match the detail matters. Far from one, only the order of magnitude does. */
function vswrAxis(name: string, series: Series[]): ChartAxis {
  const values = series.map(({ points }) => points.map(([, value]) => value));
  const worstBest = max(values, (one) => min(one)) ?? 1;
  if (worstBest > HIGHEST_VSWR / 2) return { name, unit: '', log: true };
  return { name, unit: '', domain: [1, clamp(Math.ceil(max(values.flat()) ?? 1), BAND_VSWR + 1, HIGHEST_VSWR)] };
}

function bandOn(axis: SweptAxis, sweep: Sweep): Point | undefined {
  const { ask, feed, ohms } = sweep.question;
  const band = !ask.key && matchedBand(impedancesOf(sweep.answer, feed), ohms)?.band;
  return band ? [axis.placeOf(sweep, band.from), axis.placeOf(sweep, band.to)] : undefined;
}

export function feedCharts(app: Charted, shared: SharedOptions) {
  const vswr = lineChart(app, { ...shared, id: 'vswr', description: 'VSWR over the sweep' });
  const smith = smithChart(app, { ...shared, id: 'smith', description: 'Smith chart of the sweep', height: 262 });
  const loss = lineChart(app, { ...shared, id: 'reflection', description: 'Reflection over the sweep' });

  function draw(now: Sweep, held: Sweep | null, axis: SweptAxis): void {
    const { ohms } = now.question;
    const feeds = withHeld(now, held, (sweep, held) =>
      sweep.answer.feeds.map(({ index, impedances }) => ({
        colour: index,
        held,
        label: sweep.answer.feeds.length > 1 ? `Feed ${index + 1}` : undefined,
        points: impedances.map((impedance, step) => ({
          place: axis.placeOf(sweep, sweep.answer.values[step]),
          impedance,
        })),
      })),
    );
    for (const { element } of [vswr, smith, loss]) element.hidden = feeds.length === 0;
    const curves = (name: string, read: (impedance: Complex) => number): Series[] =>
      feeds.map(({ label = name, points, ...look }) => ({
        ...look,
        name: label,
        points: points.map(({ place, impedance }): Point => [place, impedance ? read(impedance) : NaN]),
      }));
    const line = `on ${withUnit(String(ohms), 'Ω')}`;

    const ratios = curves('VSWR', (impedance) => standingWaveRatio(impedance, ohms) ?? NaN);
    const y = vswrAxis(`VSWR ${line}`, ratios);
    vswr.draw({ ...axis.lines, y, series: ratios, shade: bandOn(axis, now), rule: y.log ? undefined : BAND_VSWR });

    const decibels = curves('Reflection', (impedance) => 20 * Math.log10(modulus(reflection(impedance, ohms))));
    loss.draw({ ...axis.lines, y: { name: `Reflection ${line}`, unit: 'dB' }, series: decibels });

    const drawn = feeds.at(0)?.points.filter(({ impedance }) => impedance);
    const [first, last] = [0, -1].map((end) => axis.text(drawn?.at(end)?.place ?? 0));
    smith.draw({
      aside: `○ ${first}\u2002● ${last}`,
      traces: feeds.map(({ label = 'Impedance', ...trace }) => ({ ...trace, name: label })),
      referenceOhms: ohms,
      where: (place) => `${axis.lines.x.name} = ${axis.text(place)}`,
      text: (impedance) => matchText(impedance, ohms),
    });
  }
  return { vswr: vswr.element, smith: smith.element, loss: loss.element, draw };
}
