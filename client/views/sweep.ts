// A sweep over frequency, plotted as its samples arrive.
import { range } from 'd3';
import { InputError } from '../../shared/errors.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import { isRefused } from '../../shared/sweep/sample.ts';
import type { SweepSample } from '../../shared/wire/protocol.ts';
import { formatFrequency, parseFrequency } from '../../shared/text/quantities.ts';
import { downloadButton } from '../net/downloads.ts';
import { physicsOf, type Posed } from '../state/answer-keeper.ts';
import type { AppState } from '../state/app.ts';
import type { ChartedWorkbench } from '../state/chart-state.ts';
import { button, textField } from '../ui/controls.ts';
import { h, setText } from '../ui/dom.ts';
import { parseCount } from '../ui/format.ts';
import { frequencyNote } from './frequency-note.ts';
import { sweepCharts } from './sweep-charts.ts';
import { bandOf, sweepKey, sweepOf, sweptFrom, type Band, type SweepQuestion } from './sweep-question.ts';

interface Run {
  posed: Posed<SweepQuestion>;
  samples: SweepSample[];
  /** Its request while it runs. One that the connection `cut` short starts again when that is back. */
  id: number | 'cut' | null;
}

/** The server sweeps the scene that it holds, which must be the page's. */
const maySweep = ({ control, ready, served, scene }: AppState): boolean =>
  control && ready && served !== null && physicsOf(served.scene) === physicsOf(scene);

export function sweepPanel(app: ChartedWorkbench): HTMLElement {
  const { store, editor, connection, charts } = app;
  let run: Run | null = null;
  /** The server keeps a finished sweep for as long as the connection lasts. */
  let kept = false;

  const notes = { from: frequencyNote('From'), to: frequencyNote('To') };
  const field = (label: string, key: keyof Band, parse: (text: string) => number) =>
    textField({
      label,
      className: 'cell',
      commit(text) {
        const value = parse(text);
        if (!(value > 0)) throw new InputError('A frequency must be above 0 Hz.');
        if (key !== 'count') notes[key].entered(text);
        editor.look({ sweep: { ...bandOf(store.state), [key]: value } });
      },
    });
  const from = field('From', 'from', parseFrequency);
  const to = field('To', 'to', parseFrequency);
  const count = field('Points', 'count', (text) => parseCount(text, 2, REQUEST_LIMITS.frequencies));
  const fault = h('p', { class: 'fault', role: 'alert' });
  const status = h('span', { class: 'hint', 'data-testid': 'sweep-status' });
  const touchstone = downloadButton(app, 'Export Touchstone', () => ({ kind: 'sweep', format: 'touchstone' }));
  const csv = downloadButton(app, 'Export CSV', () => ({ kind: 'sweep', format: 'csv' }));
  const files = h('div', { class: 'buttons' }, touchstone, csv);

  function begin(): void {
    const posed = sweepOf(store.state);
    const band = posed.question.ask;
    const frequencies = range(band.count).map((step) => band.from + ((band.to - band.from) * step) / (band.count - 1));
    run = { posed, samples: [], id: connection.request({ type: 'sweep', frequencies }) };
    kept = false;
    setText(fault, '');
    render();
  }
  function end(message = ''): void {
    if (run) run.id = null;
    setText(fault, message);
    render();
  }
  const start = button(
    '',
    () => {
      const band = bandOf(store.state);
      if (run?.id) {
        if (run.id !== 'cut') connection.cancel(run.id);
        end();
      } else if (band.from < band.to) begin();
      else end('The sweep must end above the frequency at which it starts.');
    },
    'button primary',
  );

  function render(): void {
    const { state } = store;
    const wanted = sweepOf(state);
    const band = wanted.question.ask;
    from.set(formatFrequency(band.from));
    to.set(formatFrequency(band.to));
    notes.from.show(band.from);
    notes.to.show(band.to);
    count.set(String(band.count));
    setText(start, run?.id ? 'Stop' : 'Run the sweep');
    start.disabled = !run?.id && !maySweep(state);
    const earlier = run && physicsOf(run.posed.scene) !== physicsOf(state.scene) ? 'scene' : 'band';
    const other = run?.posed.topic === wanted.topic ? '' : `, for an earlier ${earlier}`;
    // The charts may show a sweep from a link or an undo, which is not the one that the server has kept.
    const replaced = other !== '' && !run?.id && charts.state.swept?.key === sweepKey(wanted);
    setText(status, run && !replaced ? `${run.samples.length} of ${run.posed.question.ask.count} points${other}` : '');
    files.hidden = !kept || replaced;
    touchstone.hidden = run?.samples.at(0)?.feeds.length === 0;
  }

  /** Realized gain depends on the line, so the curves are made again for another one. */
  function publish(): void {
    if (!run?.samples.length) return;
    const question = { ...run.posed.question, ohms: store.state.view.referenceOhms };
    charts.set({ swept: sweptFrom({ ...run.posed, question }, run.samples) });
  }

  connection.on('sweep', ({ id, sample }) => {
    if (id !== run?.id || isRefused(sample)) return;
    kept = run.samples.push(sample) === run.posed.question.ask.count;
    publish();
    if (kept) end();
    else render();
  });
  connection.on('error', ({ id, message }) => {
    if (id === run?.id) end(message);
  });
  connection.on('closed', () => {
    kept = false;
    if (run?.id) run.id = 'cut';
    render();
  });
  store.watch(({ view }) => [view.referenceOhms], publish);
  charts.watch(({ swept }) => [swept?.key], render);
  store.watch(
    ({ view, served, ready, scene }) => [view.sweep, served, ready, scene],
    (state) => {
      if (run?.id !== 'cut' || !state.ready) render();
      else if (maySweep(state) && run.posed.topic === sweepOf(state).topic) begin();
      else end('The connection was lost during the sweep.');
    },
  );

  return h(
    'div',
    { class: 'stack' },
    h('div', { class: 'cells' }, from.element, to.element, count.element),
    notes.from.element,
    notes.to.element,
    h('div', { class: 'buttons' }, start, status),
    fault,
    files,
    sweepCharts(app),
  );
}
