// A sweep's figures and charts, in the panel and on the wall.
import { least } from 'd3';
import { AnswerKeeper } from '../state/answer-keeper.ts';
import type { Charted } from '../state/chart-state.ts';
import type { Swept } from '../state/swept.ts';
import { fill, h } from '../ui/dom.ts';
import { comparedRows, featuredFeed } from './figures.ts';
import { holdable } from './hold.ts';
import { type Sweep, sweptAxis, type SweptAxis } from './sweep-axis.ts';
import { fieldName } from './sweep-fields.ts';
import { bestFigures, impedancesOf, isCoarse, matchFigures } from './sweep-figures.ts';
import { feedCharts } from './sweep-match.ts';
import { keysAnswering, sweepKey, sweepOf } from './sweep-question.ts';
import { radiationCharts } from './sweep-radiation.ts';

/** Hears the swept value that was clicked. */
type Choose = (value: number) => void;

function caveatLines(sweep: Sweep, { placeOf, text }: SweptAxis): HTMLElement[] {
  const { gaps = [], warnings = [] } = sweep.answer;
  const named = (value: number): string => text(placeOf(sweep, value));
  const line = (lead: string, cause: string): HTMLElement =>
    h('p', { class: 'caveat' }, `${lead}. `, h('span', { class: 'undrawn' }, cause));
  return [
    ...gaps.map(({ from, to, reason }) =>
      line(`Not solved ${from === to ? `at ${named(from)}` : `from ${named(from)} to ${named(to)}`}`, reason),
    ),
    ...warnings.map(({ at, text: warning }) => line(`A warning first applies at ${named(at)}`, warning)),
  ];
}

function sweepFigure(app: Charted, choose?: Choose) {
  let valueAt: ((place: number) => number | undefined) | undefined;
  function chooseAt([place]: number[]): void {
    const value = element.dataset.answer === 'current' ? valueAt?.(place) : undefined;
    if (value !== undefined) choose?.(value);
  }
  const shared = { marker: 'sweep', height: 160, choose: choose && chooseAt };
  const [feeds, radiation] = [feedCharts(app, shared), radiationCharts(app, shared)];
  const figures = h('dl', { class: 'figures', 'data-testid': 'bandwidth' });
  const coarse = h('p', { class: 'caveat' }, 'The dip lies between samples, so these are rough. Take more points.');
  const gaps = h('div', { class: 'group', 'data-testid': 'gaps' });
  const charts = [feeds.vswr, ...radiation.strengths, feeds.smith, feeds.loss, ...radiation.beam];
  const element = h('div', { class: 'stack' }, figures, coarse, gaps, ...charts);

  function drawFigures(now: Sweep, held: Sweep | null, axis: SweptAxis): void {
    const { ask, ohms, feed } = now.question;
    const rows = comparedRows(now, held, (sweep) =>
      ask.key
        ? bestFigures(sweep.answer, feed, ohms, (value) => axis.text(axis.placeOf(sweep, value)))
        : matchFigures(impedancesOf(sweep.answer, feed), ohms),
    );
    const whose =
      now.answer.feeds.length > 1 && h('div', {}, h('dt', {}, 'Figures of'), h('dd', {}, `Feed ${feed + 1}`));
    fill(figures, whose, ...rows);
    figures.hidden = rows.length === 0;
    coarse.hidden = ask.key !== undefined || !isCoarse(impedancesOf(now.answer, feed), ohms);
    fill(gaps, ...caveatLines(now, axis));
    gaps.hidden = !gaps.hasChildNodes();
  }

  return holdable(app, 'sweep', {
    element,
    detail: ({ question: { ask } }: Sweep) => `over ${fieldName(ask.key ?? 'frequency')}`,
    draw(now: Sweep, kept) {
      const held = kept?.question.ask.key === now.question.ask.key ? kept : null;
      const axis = sweptAxis(now, held);
      valueAt = (place) => least(now.answer.values, (value) => Math.abs(axis.placeOf(now, value) - place));
      drawFigures(now, held, axis);
      feeds.draw(now, held, axis);
      radiation.draw(now, held, axis);
    },
  });
}

/** Shows this page's last sweep, or else the room's, if it is one of the present scene and range. */
export function sweepCharts(app: Charted, choose?: Choose): HTMLElement {
  const { store, charts } = app;
  const { figure, note } = sweepFigure(app, choose);
  const keeper = new AnswerKeeper(figure);
  const waiting = h('p', { class: 'hint awaited' }, 'The curves come when the presenter runs the sweep.');
  let taken: Swept | undefined;

  function update(): void {
    const { state } = store;
    const posed = sweepOf(state);
    const wanted = { ...posed, question: { ...posed.question, feed: featuredFeed(state) } };
    const keys = state.view.panel === 'sweep' ? keysAnswering(posed) : [];
    const swept =
      [charts.state.swept, state.view.charts.swept].find((one) => one && keys.includes(one.key)) ?? undefined;
    // One that came with a link or an undo becomes this page's own.
    if (swept && charts.state.swept?.key !== keys[0] && !app.watchOnly) {
      charts.set({ swept: { ...swept, key: sweepKey(posed) } });
    }
    if (swept && swept !== taken) keeper.take({ ...wanted, answer: (taken = swept) });
    // A sweep is too long to follow a drag, so its charts never trail.
    keeper.show(swept ? wanted : null, false);
    waiting.hidden = swept !== undefined || (state.control && !app.watchOnly);
  }
  store.watch(({ scene, view, selectedFeed, control }) => [scene, view, selectedFeed, control], update);
  charts.watch(({ swept }) => [swept], update);
  return h('div', { class: 'stack' }, note, waiting, figure.element);
}
