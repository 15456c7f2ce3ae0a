// Impedance, VSWR, gain and the balance of power.
import { InputError } from '../../shared/errors.ts';
import { parseResistance } from '../../shared/text/quantities.ts';
import { smithChart } from '../charts/smith-chart.ts';
import { legendKey } from '../charts/chart.ts';
import type { Workbench } from '../state/editor.ts';
import { textField } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { editable, fixed, modulus, prefixed } from '../ui/format.ts';
import { figureRows, impedanceText, levelFigure, radiationIsCurrent, vswrText, type Figure } from './figures.ts';

export function matchPanel({ store, editor }: Workbench): HTMLElement {
  const reference = textField({
    label: 'Feed line',
    unit: 'Ω',
    commit(text) {
      const referenceOhms = parseResistance(text);
      if (!(referenceOhms > 0)) throw new InputError('A line’s impedance must be above 0 Ω.');
      editor.look({ referenceOhms });
    },
  });
  const rows = h('tbody');
  const heads = ['Feed', 'Impedance', 'VSWR', 'Current'].map((text) => h('th', { scope: 'col' }, text));
  const smith = smithChart('Smith chart of the feeds’ impedances');
  const table = h('table', { 'data-testid': 'feeds' }, h('thead', {}, h('tr', {}, ...heads)), rows);
  const feeds = h('div', { class: 'stack' }, table, smith.element, reference.element);
  const totals = h('dl', { class: 'figures', 'data-testid': 'totals' });
  const element = h('div', { class: 'stack' }, totals, feeds);

  store.watch(
    ({ result, radiation, view }) => [result, radiation, view.referenceOhms, view.panel],
    (state) => {
      const { result, radiation, view } = state;
      const ohms = view.referenceOhms;
      reference.set(editable(ohms));
      element.ariaBusy = String(!result || !radiationIsCurrent(state));
      if (!result || view.panel !== 'match') return;

      const figures: Figure[] = [];
      if (radiation) {
        const { theta, phi } = radiation.peak;
        figures.push(levelFigure(radiation.peak), ['Toward', `θ = ${fixed(theta, 1)}°, φ = ${fixed(phi, 1)}°`]);
        figures.push(['Radiated power', prefixed(radiation.radiatedPower, 'W')]);
      }
      if (result.acceptedPower !== 0) figures.push(['Accepted power', prefixed(result.acceptedPower, 'W')]);
      fill(totals, ...figureRows(figures));

      feeds.hidden = result.feeds.length === 0;
      const lines = result.feeds.map(({ impedance, current, voltage }, index) => {
        const match = modulus(voltage) === 0 ? ['shorted', ''] : [impedanceText(impedance), vswrText(impedance, ohms)];
        const cells = [legendKey(index, String(index + 1)), ...match, prefixed(modulus(current), 'A', 3)];
        return h('tr', {}, ...cells.map((cell) => h('td', {}, cell)));
      });
      fill(rows, ...lines);
      smith.draw(
        result.feeds.map(({ impedance }, colour) => ({ impedances: [impedance], colour })),
        ohms,
      );
    },
  );
  return element;
}
