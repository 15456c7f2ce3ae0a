// Impedance, VSWR, gain and the balance of power.
import { InputError } from '../../shared/errors.ts';
import { parseResistance } from '../../shared/text/quantities.ts';
import { smithChart } from '../charts/smith-chart.ts';
import { legendKey } from '../charts/chart.ts';
import { solvedFigure, standingQuery } from '../net/queries.ts';
import type { App } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import { textField } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { editable, fixed, modulus, prefixed } from '../ui/format.ts';
import { figureRows, impedanceText, levelFigure, vswrText } from './figures.ts';

function radiationFigures(app: App): HTMLElement {
  const element = h('dl', { class: 'figures' });
  standingQuery(app, {
    type: 'radiation',
    element,
    question: ({ view }) => (view.panel === 'match' ? { ask: {} } : null),
    draw({ radiation: { peak, radiatedPower } }) {
      const rows = figureRows([
        levelFigure(peak),
        ['Toward', `θ = ${fixed(peak.theta, 1)}°, φ = ${fixed(peak.phi, 1)}°`],
        ['Radiated power', prefixed(radiatedPower, 'W')],
      ]);
      fill(element, ...rows);
    },
  });
  return element;
}

function acceptedPowerFigure(app: App): HTMLElement {
  const element = h('dl', { class: 'figures' });
  solvedFigure(app, {
    element,
    labels: ({ view }) => (view.panel === 'match' ? {} : null),
    draw({ acceptedPower, hornPower = 0 }) {
      const powers = Object.entries({ 'Accepted power': acceptedPower, 'Power of the horns': hornPower });
      const given = powers.filter(([, watts]) => watts !== 0);
      fill(element, ...figureRows(given.map(([name, watts]) => [name, prefixed(watts, 'W')])));
    },
    drawFault: () => fill(element),
  });
  return element;
}

function feedFigures(app: App): HTMLElement {
  const rows = h('tbody');
  const heads = ['Feed', 'Impedance', 'VSWR', 'Current'].map((text) => h('th', { scope: 'col' }, text));
  const smith = smithChart('Smith chart of the feeds’ impedances');
  const table = h('table', { 'data-testid': 'feeds' }, h('thead', {}, h('tr', {}, ...heads)), rows);
  const element = h('div', { class: 'stack' }, table, smith.element);
  solvedFigure(app, {
    element,
    labels: ({ view }) => (view.panel === 'match' ? { ohms: view.referenceOhms } : null),
    draw({ feeds }, { ohms }) {
      const lines = feeds.map(({ impedance, current, voltage }, index) => {
        const match = modulus(voltage) === 0 ? ['shorted', ''] : [impedanceText(impedance), vswrText(impedance, ohms)];
        const cells = [legendKey(index, String(index + 1)), ...match, prefixed(modulus(current), 'A', 3)];
        return h('tr', {}, ...cells.map((cell) => h('td', {}, cell)));
      });
      fill(rows, ...lines);
      smith.draw(
        feeds.map(({ impedance }, colour) => ({ impedances: [impedance], colour })),
        ohms,
      );
    },
  });
  return element;
}

export function matchPanel(app: Workbench): HTMLElement {
  const { store, editor } = app;
  const reference = textField({
    label: 'Feed line',
    unit: 'Ω',
    commit(text) {
      const referenceOhms = parseResistance(text);
      if (!(referenceOhms > 0)) throw new InputError('A line’s impedance must be above 0 Ω.');
      editor.look({ referenceOhms });
    },
  });
  const totals = h(
    'div',
    { class: 'figures', 'data-testid': 'totals' },
    radiationFigures(app),
    acceptedPowerFigure(app),
  );
  const feeds = h('div', { class: 'stack' }, feedFigures(app), reference.element);
  const noFeed = h('p', { class: 'hint' }, 'Only a feed has an impedance, and this scene has none.');
  store.watch(
    ({ view, scene }) => [view.referenceOhms, scene.feeds.length],
    ({ view, scene }) => {
      reference.set(editable(view.referenceOhms));
      feeds.hidden = scene.feeds.length === 0;
      noFeed.hidden = !feeds.hidden;
    },
  );
  return h('div', { class: 'stack' }, totals, feeds, noFeed);
}
