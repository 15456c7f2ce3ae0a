// A sweep's figures, VSWR, peak level, Smith chart and reflection.
import { max, min } from 'd3';
import { BAND_VSWR, matchedBand } from '../../shared/results/bandwidth.ts';
import { reflection, standingWaveRatio } from '../../shared/results/network.ts';
import type { Complex } from '../../shared/results/results.ts';
import { clamp } from '../../shared/vectors.ts';
import type { ChartAxis } from '../charts/axes.ts';
import { lineChart, type Series } from '../charts/line-chart.ts';
import { smithChart } from '../charts/smith-chart.ts';
import type { Point } from '../map/space.ts';
import { AnswerKeeper } from '../state/answer-keeper.ts';
import type { Charted } from '../state/chart-state.ts';
import type { Swept } from '../state/swept.ts';
import { fill, h } from '../ui/dom.ts';
import { modulus, prefixFor, significant, withUnit } from '../ui/format.ts';
import { comparedRows, featuredFeed, matchText } from './figures.ts';
import { holdable, withHeld, type Answered } from './hold.ts';
import { impedancesOf, isCoarse, matchFigures } from './sweep-figures.ts';
import { sweepKey, sweepOf, type SweepQuestion } from './sweep-question.ts';

type Sweep = Answered<SweepQuestion & { feed: number }, Swept>;

/** The swept quantity, and how many of its base units make one of the axis's. */
interface SweptAxis extends ChartAxis {
  size: number;
}

/** A linear axis shows a VSWR up to this. */
const HIGHEST_VSWR = 10;
const LEVELS = {
  gainDbi: { name: 'Gain', unit: 'dBi', colour: 0 },
  realizedGainDbi: { name: 'Realized gain', unit: 'dBi', colour: 1 },
  rcsDbsm: { name: 'RCS', unit: 'dBsm', colour: 0 },
};

function frequencyAxis(now: Sweep, held: Sweep | null): SweptAxis {
  const ends = withHeld(now, held, ({ question: { ask } }) => [ask.from, ask.to]);
  const { prefix, size } = prefixFor(now.question.ask.to);
  return { name: 'Frequency', unit: `${prefix}Hz`, domain: [Math.min(...ends) / size, Math.max(...ends) / size], size };
}

/** Near a match the detail matters. Far from one, only the order of magnitude does. */
function vswrAxis(name: string, series: Series[]): ChartAxis {
  const values = series.map(({ points }) => points.map(([, value]) => value));
  const worstBest = max(values, (one) => min(one)) ?? 1;
  if (worstBest > HIGHEST_VSWR / 2) return { name, unit: '', log: true };
  return { name, unit: '', domain: [1, clamp(Math.ceil(max(values.flat()) ?? 1), BAND_VSWR + 1, HIGHEST_VSWR)] };
}

function sweepFigure(app: Charted) {
  const shared = { marker: 'sweep', height: 160 };
  const vswr = lineChart(app, { ...shared, id: 'vswr', description: 'VSWR over the sweep' });
  const level = lineChart(app, { ...shared, id: 'level', description: 'The pattern’s peak over the sweep' });
  const smith = smithChart(app, { ...shared, id: 'smith', description: 'Smith chart of the sweep', height: 262 });
  const loss = lineChart(app, { ...shared, id: 'reflection', description: 'Reflection over the sweep' });
  const figures = h('dl', { class: 'figures', 'data-testid': 'bandwidth' });
  const meanings = h(
    'p',
    { class: 'hint' },
    'Gain leaves the mismatch with the line out, and realized gain counts it.',
  );
  const coarse = h('p', { class: 'caveat' }, 'The dip lies between samples, so these are rough. Take more points.');
  const parts = [figures, coarse, vswr.element, level.element, meanings, smith.element, loss.element];
  const element = h('div', { class: 'stack' }, ...parts);

  function drawMatch(now: Sweep, held: Sweep | null, x: SweptAxis): void {
    const { ohms, feed } = now.question;
    const feeds = withHeld(now, held, ({ answer: { values, feeds } }, held) =>
      feeds.map(({ index, impedances }) => ({
        colour: index,
        held,
        label: feeds.length > 1 ? `Feed ${index + 1}` : undefined,
        points: impedances.map((impedance, step) => ({ place: values[step] / x.size, impedance })),
      })),
    );
    for (const part of [figures, vswr.element, smith.element, loss.element]) part.hidden = feeds.length === 0;
    const curves = (name: string, read: (impedance: Complex) => number): Series[] =>
      feeds.map(({ label = name, points, ...look }) => ({
        ...look,
        name: label,
        points: points.map(({ place, impedance }): Point => [place, read(impedance)]),
      }));
    const line = `on ${withUnit(String(ohms), 'Ω')}`;

    const rows = comparedRows(now, held, ({ answer }) => matchFigures(impedancesOf(answer, feed), ohms));
    const whose =
      now.answer.feeds.length > 1 && h('div', {}, h('dt', {}, 'Figures of'), h('dd', {}, `Feed ${feed + 1}`));
    fill(figures, whose, ...rows);
    const ratios = curves('VSWR', (impedance) => standingWaveRatio(impedance, ohms) ?? NaN);
    const samples = impedancesOf(now.answer, feed);
    coarse.hidden = !isCoarse(samples, ohms);
    const band = matchedBand(samples, ohms)?.band;
    const y = vswrAxis(`VSWR ${line}`, ratios);
    const shade: Point | undefined = band ? [band.from / x.size, band.to / x.size] : undefined;
    vswr.draw({ x, y, series: ratios, shade, rule: y.log ? undefined : BAND_VSWR });

    const decibels = curves('Reflection', (impedance) => 20 * Math.log10(modulus(reflection(impedance, ohms))));
    loss.draw({ x, y: { name: `Reflection ${line}`, unit: 'dB' }, series: decibels });

    const placeText = (place: number): string => withUnit(significant(place, 6, true), x.unit);
    const [first, last] = [0, -1].map((end) => placeText((now.answer.values.at(end) ?? 0) / x.size));
    smith.draw({
      aside: `○ ${first}\u2002● ${last}`,
      traces: feeds.map(({ label = 'Impedance', ...trace }) => ({ ...trace, name: label })),
      referenceOhms: ohms,
      where: (place) => `${x.name} = ${placeText(place)}`,
      text: (impedance) => matchText(impedance, ohms),
    });
  }

  function drawLevels(now: Sweep, held: Sweep | null, x: SweptAxis): void {
    const { name, unit } = LEVELS[now.answer.levels.at(0)?.kind ?? 'gainDbi'];
    const series = withHeld(now, held, ({ answer }, held) =>
      answer.levels.map(({ kind, values }) => ({
        ...LEVELS[kind],
        held,
        points: values.map((value, step): Point => [answer.values[step] / x.size, value ?? NaN]),
      })),
    );
    const y = { name: `${name} at the peak`, unit };
    level.draw({ x, y, series: series.filter((one) => one.unit === unit) });
    meanings.hidden = now.answer.levels.length < 2;
  }

  return holdable(app, 'sweep', {
    element,
    draw(now: Sweep, held) {
      const x = frequencyAxis(now, held);
      drawMatch(now, held, x);
      drawLevels(now, held, x);
    },
  });
}

/** Shows this page's last sweep, or else the room's, if it is one of the present scene and band. */
export function sweepCharts(app: Charted): HTMLElement {
  const { store, charts } = app;
  const { figure, note } = sweepFigure(app);
  const keeper = new AnswerKeeper(figure);
  const waiting = h('p', { class: 'hint awaited' }, 'The curves come when the presenter runs the sweep.');
  let taken: Swept | undefined;

  function update(): void {
    const { state } = store;
    const posed = sweepOf(state);
    const wanted = { ...posed, question: { ...posed.question, feed: featuredFeed(state) } };
    const key = state.view.panel === 'sweep' ? sweepKey(posed) : null;
    const swept = [charts.state.swept, state.view.charts.swept].find((one) => one?.key === key) ?? undefined;
    // One that came with a link or an undo becomes this page's own.
    if (swept && swept !== charts.state.swept && !app.watchOnly) charts.set({ swept });
    if (swept && swept !== taken) keeper.take({ ...wanted, answer: (taken = swept) });
    // A sweep is too long to follow a drag, so its charts never trail.
    keeper.show(swept ? wanted : null, false);
    waiting.hidden = swept !== undefined || (state.control && !app.watchOnly);
  }
  store.watch(({ scene, view, selectedFeed, control }) => [scene, view, selectedFeed, control], update);
  charts.watch(({ swept }) => [swept], update);
  return h('div', { class: 'stack' }, note, waiting, figure.element);
}
