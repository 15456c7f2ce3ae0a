// Impedance, VSWR, gain and the balance of power.
import { checkReference } from '../../shared/results/network.ts';
import type { Radiation, SolveResult } from '../../shared/results/results.ts';
import { parseResistance } from '../../shared/text/quantities.ts';
import { legendKey } from '../charts/readout.ts';
import { smithChart } from '../charts/smith-chart.ts';
import { solvedFigure, standingQuery } from '../net/queries.ts';
import type { Question } from '../state/answer-keeper.ts';
import type { Charted, ChartedWorkbench } from '../state/chart-state.ts';
import { textField } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { editable, fixed, modulus, prefixed } from '../ui/format.ts';
import {
  comparedRows,
  impedanceText,
  matchText,
  peakFigures,
  radiationQuestion,
  vswrText,
  type NamedValue,
} from './figures.ts';
import { holdable, withHeld, type Answered } from './hold.ts';

type Radiated = Answered<Question<{ reference: number }>, { radiation: Radiation }>;
type Solved<Labels = object> = Answered<Labels & Question, SolveResult>;

const HORN_BALANCE = 'An ideal horn does not answer to a wave that comes back, so this may differ from its power.';

function radiationFigures(app: Charted): HTMLElement {
  const element = h('dl', { class: 'figures' });
  const figuresOf = ({ answer: { radiation }, scene }: Radiated): NamedValue[] => [
    ...peakFigures(radiation.peak, scene),
    ['Toward', `θ = ${fixed(radiation.peak.theta, 1)}°, φ = ${fixed(radiation.peak.phi, 1)}°`],
    ['Radiated power', prefixed(radiation.radiatedPower, 'W'), scene.horns && HORN_BALANCE],
  ];
  const { figure } = holdable(app, 'match', {
    element,
    draw(now: Radiated, held) {
      const rows = comparedRows(now, held, figuresOf);
      for (const row of rows) {
        const meaning = row.querySelector('dt')?.title;
        if (meaning) row.append(h('dd', { class: 'meaning' }, meaning));
      }
      fill(element, ...rows);
    },
  });
  standingQuery(app, {
    ...figure,
    type: 'radiation',
    question: (subject) => (subject.view.panel === 'match' ? radiationQuestion(subject) : null),
  });
  return element;
}

function powerFigures(app: Charted): { element: HTMLElement; note: HTMLElement } {
  const element = h('dl', { class: 'figures' });
  const figuresOf = ({ answer: { acceptedPower, hornPower = 0 } }: Solved): NamedValue[] =>
    Object.entries({ 'Accepted power': acceptedPower, 'Power of the horns': hornPower })
      .filter(([, watts]) => watts !== 0)
      .map(([name, watts]) => [name, prefixed(watts, 'W')]);
  const { figure, note } = holdable(app, 'match', {
    element,
    draw: (now: Solved, held) => fill(element, ...comparedRows(now, held, figuresOf)),
    drawFault: () => fill(element),
  });
  solvedFigure(app, { ...figure, labels: ({ view }) => (view.panel === 'match' ? {} : null) });
  return { element, note };
}

function feedFigures(app: Charted): HTMLElement {
  const rows = h('tbody');
  const heads = ['Feed', 'Impedance', 'VSWR', 'Current'].map((text) => h('th', { scope: 'col' }, text));
  const smith = smithChart(app, { id: 'match', description: 'Smith chart of the feeds’ impedances', height: 262 });
  const table = h('table', { 'data-testid': 'feeds' }, h('thead', {}, h('tr', {}, ...heads)), rows);
  const noFeed = h('p', { class: 'hint' }, 'Only a feed has an impedance, and this scene has none.');
  const element = h('div', { class: 'stack' }, table, smith.element, noFeed);

  function draw(now: Solved<{ ohms: number }>, held: Solved<{ ohms: number }> | null): void {
    const { ohms } = now.question;
    const feeds = withHeld(now, held, ({ answer }, held) =>
      answer.feeds.map((feed, colour) => ({ ...feed, colour, held, shorted: modulus(feed.voltage) === 0 })),
    );
    const lines = feeds.map(({ impedance, current, shorted, colour, held }) => {
      const match = shorted ? ['shorted', ''] : [impedanceText(impedance), vswrText(impedance, ohms)];
      const cells = [
        legendKey({ colour, held, name: String(colour + 1) }),
        ...match,
        prefixed(modulus(current), 'A', 3),
      ];
      return h('tr', held ? { class: 'held', title: 'Held' } : {}, ...cells.map((cell) => h('td', {}, cell)));
    });
    fill(rows, ...lines);
    noFeed.hidden = now.answer.feeds.length > 0;
    table.hidden = smith.element.hidden = feeds.length === 0;
    smith.draw({
      traces: feeds.map(({ impedance, colour, held }) => ({
        name: 'Impedance',
        colour,
        held,
        points: [{ place: colour, impedance }],
      })),
      referenceOhms: ohms,
      where: (index) => `Feed ${index + 1}`,
      text: (impedance) => (modulus(impedance) === 0 ? 'shorted' : matchText(impedance, ohms)),
    });
  }
  solvedFigure(app, {
    ...holdable(app, 'match', { element, draw }).figure,
    labels: ({ view }) => (view.panel === 'match' ? { ohms: view.referenceOhms } : null),
  });
  return element;
}

export function matchCharts(app: Charted): HTMLElement {
  const power = powerFigures(app);
  const totals = h('div', { class: 'figures totals', 'data-testid': 'totals' }, radiationFigures(app), power.element);
  return h('div', { class: 'stack' }, power.note, totals, feedFigures(app));
}

export function matchPanel(app: ChartedWorkbench): HTMLElement {
  const { store, editor } = app;
  const reference = textField({
    label: 'Feed line',
    unit: 'Ω',
    commit: (text) => editor.look({ referenceOhms: checkReference(parseResistance(text)) }),
  });
  store.watch(
    ({ view, scene }) => [view.referenceOhms, scene.feeds.length],
    ({ view, scene }) => {
      reference.set(editable(view.referenceOhms));
      reference.element.hidden = scene.feeds.length === 0;
    },
  );
  return h('div', { class: 'stack' }, reference.element, matchCharts(app));
}
