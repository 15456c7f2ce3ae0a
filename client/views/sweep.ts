// A sweep over frequency, plotted as its samples arrive.
import { range } from 'd3';
import { InputError } from '../../shared/errors.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import { reflection } from '../../shared/results/network.ts';
import type { SweepSample } from '../../shared/wire/protocol.ts';
import { formatFrequency, parseFrequency } from '../../shared/text/quantities.ts';
import { levelOf } from '../../shared/results/tables.ts';
import { legendKey } from '../charts/chart.ts';
import { lineChart } from '../charts/line-chart.ts';
import { smithChart } from '../charts/smith-chart.ts';
import type { Point } from '../map/space.ts';
import { downloadButton } from '../net/downloads.ts';
import type { Workbench } from '../state/editor.ts';
import type { Setup, ViewSettings } from '../state/view-settings.ts';
import { button, textField } from '../ui/controls.ts';
import { fill, h, setText } from '../ui/dom.ts';
import { modulus, parseCount, prefixFor } from '../ui/format.ts';

type Band = NonNullable<ViewSettings['sweep']>;

interface Run extends Band {
  sceneId: string;
  samples: SweepSample[];
  /** Null once it has ended. */
  id: number | null;
}

function bandOf({ scene, view }: Setup): Band {
  const [from, to] = [0.8, 1.2].map((share) => Number((share * scene.frequency).toPrecision(3)));
  return view.sweep ?? { from, to, count: 41 };
}

function sweepCharts() {
  const smith = smithChart('Smith chart of the sweep');
  const match = lineChart('Reflection against frequency', 160);
  const level = lineChart('Peak gain or radar cross-section against frequency', 160);
  const keys = h('p', { class: 'keys' });
  const feeds = h('div', { class: 'stack' }, smith.element, keys, match.element);

  function draw({ from, to, samples }: Run, ohms: number): void {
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
    const peak =
      first.peak.gainDbi === undefined ? { name: 'Peak RCS', unit: 'dBsm' } : { name: 'Peak gain', unit: 'dBi' };
    level.draw(axis, peak, [{ colour: 0, points: curve((sample) => levelOf(sample.peak) ?? NaN) }]);
  }
  return { element: h('div', { class: 'stack' }, feeds, level.element), draw };
}

export function sweepPanel(app: Workbench): HTMLElement {
  const { store, editor, connection } = app;
  let run: Run | null = null;
  /** The server keeps a finished sweep for as long as the connection lasts. */
  let kept = false;

  const field = (label: string, key: keyof Band, parse: (text: string) => number) =>
    textField({
      label,
      className: 'cell',
      commit(text) {
        const value = parse(text);
        if (!(value > 0)) throw new InputError('A frequency must be above 0 Hz.');
        editor.look({ sweep: { ...bandOf(store.state), [key]: value } });
      },
    });
  const from = field('From', 'from', parseFrequency);
  const to = field('To', 'to', parseFrequency);
  const count = field('Points', 'count', (text) => parseCount(text, 2, REQUEST_LIMITS.frequencies));
  const fault = h('p', { class: 'fault', role: 'alert' });
  const status = h('span', { class: 'hint', 'data-testid': 'sweep-status' });
  const charts = sweepCharts();
  const touchstone = downloadButton(app, 'Export Touchstone', () => ({ kind: 'sweep', format: 'touchstone' }));
  const csv = downloadButton(app, 'Export CSV', () => ({ kind: 'sweep', format: 'csv' }));
  const files = h('div', { class: 'buttons' }, touchstone, csv);

  const end = (message = ''): void => {
    if (run) run.id = null;
    setText(fault, message);
    render();
  };
  const start = button(
    '',
    () => {
      const { served } = store.state;
      const band = bandOf(store.state);
      if (run?.id) {
        connection.cancel(run.id);
        end();
        return;
      }
      if (!served || band.from >= band.to) {
        end('The sweep must end above the frequency at which it starts.');
        return;
      }
      const frequencies = range(band.count).map(
        (step) => band.from + ((band.to - band.from) * step) / (band.count - 1),
      );
      run = { ...band, sceneId: served.id, samples: [], id: connection.request({ type: 'sweep', frequencies }) };
      kept = false;
      setText(fault, '');
      render();
    },
    'button primary',
  );

  function render(): void {
    const { state } = store;
    const band = bandOf(state);
    from.set(formatFrequency(band.from));
    to.set(formatFrequency(band.to));
    count.set(String(band.count));
    setText(start, run?.id ? 'Stop' : 'Run the sweep');
    start.disabled = !state.control || !state.ready;
    const earlier = run && run.sceneId !== state.served?.id ? ', for an earlier scene' : '';
    setText(status, run ? `${run.samples.length} of ${run.count} points${earlier}` : '');
    files.hidden = !kept;
    touchstone.hidden = run?.samples.at(0)?.feeds.length === 0;
    charts.element.hidden = !run?.samples.length;
    if (run?.samples.length && state.view.panel === 'sweep') charts.draw(run, state.view.referenceOhms);
  }

  connection.on('sweep', ({ id, sample }) => {
    if (id !== run?.id) return;
    kept = run.samples.push(sample) === run.count;
    if (kept) end();
    else render();
  });
  connection.on('error', ({ id, message }) => {
    if (id === run?.id) end(message);
  });
  connection.on('closed', () => {
    kept = false;
    end(run?.id ? 'The connection was lost during the sweep.' : '');
  });
  store.watch(
    ({ view, served, ready, scene }) => [view.sweep, view.referenceOhms, view.panel, served, ready, scene],
    render,
  );

  return h(
    'div',
    { class: 'stack' },
    h('div', { class: 'cells' }, from.element, to.element, count.element),
    h('div', { class: 'buttons' }, start, status),
    fault,
    files,
    charts.element,
  );
}
