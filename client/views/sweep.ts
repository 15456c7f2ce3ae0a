// A sweep of the frequency or of any number of the form, plotted as its samples arrive.
import type { Sample } from '../../shared/sweep/sample.ts';
import { downloadButton } from '../net/downloads.ts';
import { physicsOf } from '../state/answer-keeper.ts';
import { notify, type AppState } from '../state/app.ts';
import type { ChartedWorkbench } from '../state/chart-state.ts';
import { attempt, button } from '../ui/controls.ts';
import { h, setText } from '../ui/dom.ts';
import { pageWords } from '../ui/page-words.ts';
import { sweepCharts } from './sweep-charts.ts';
import { sweepForm } from './sweep-form.ts';
import {
  type PosedSweep,
  rangeOf,
  steadyScene,
  sweepKey,
  sweepOf,
  sweepRequest,
  takingValue,
} from './sweep-question.ts';
import { sweptFrom } from './sweep-samples.ts';

interface Run {
  posed: PosedSweep;
  samples: Sample[];
  /** Its request while it runs. One that the connection `cut` short starts again when that is back. */
  id: number | 'cut' | null;
}

/** The server sweeps the scene that it holds, which must be the page's. */
const maySweep = ({ control, ready, served, scene }: AppState): boolean =>
  control && ready && served !== null && physicsOf(served.scene) === physicsOf(scene);

/** What has changed since a sweep was asked for. */
function changeSince(asked: PosedSweep, { scene, question: { ask } }: PosedSweep): string {
  if (asked.question.ask.key !== ask.key) return 'choice';
  if (steadyScene(asked.scene, ask) !== steadyScene(scene, ask)) return 'scene';
  return ask.key ? 'range' : 'band';
}

export function sweepPanel(app: ChartedWorkbench): HTMLElement {
  const { store, editor, connection, charts } = app;
  let run: Run | null = null;
  /** The server keeps a finished sweep for as long as the connection lasts. */
  let kept = false;

  const fault = h('p', { class: 'fault', role: 'alert' });
  const status = h('span', { class: 'hint', 'data-testid': 'sweep-status' });
  const touchstone = downloadButton(app, 'Export Touchstone', () => ({ kind: 'sweep', format: 'touchstone' }));
  const csv = downloadButton(app, 'Export CSV', () => ({ kind: 'sweep', format: 'csv' }));
  const files = h('div', { class: 'buttons' }, touchstone, csv);

  function begin(): void {
    run = { posed: sweepOf(store.state), samples: [], id: connection.request(sweepRequest(store.state)) };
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
      const { key, from, to } = rangeOf(store.state);
      if (run?.id) {
        if (run.id !== 'cut') connection.cancel(run.id);
        end();
      } else if (from < to) begin();
      else end(`The sweep must end above the ${key ? 'value' : 'frequency'} at which it starts.`);
    },
    'button primary',
  );

  function render(): void {
    const { state } = store;
    const wanted = sweepOf(state);
    setText(start, run?.id ? 'Stop' : 'Run the sweep');
    start.disabled = !run?.id && !maySweep(state);
    const other = !run || run.posed.topic === wanted.topic ? '' : `, for an earlier ${changeSince(run.posed, wanted)}`;
    // The charts may show a sweep from a link or an undo, which is not the one that the server has kept.
    const replaced = other !== '' && !run?.id && charts.state.swept?.key === sweepKey(wanted);
    setText(status, run && !replaced ? `${run.samples.length} of ${run.posed.question.ask.count} points${other}` : '');
    files.hidden = !kept || replaced;
    touchstone.hidden = run?.posed.scene.feeds.length === 0 || run?.posed.question.ask.key !== undefined;
  }

  /** Realized gain depends on the line, so the curves are made again for another one. */
  function publish(): void {
    if (!run?.samples.length) return;
    const question = { ...run.posed.question, ohms: store.state.view.referenceOhms };
    charts.set({ swept: sweptFrom({ ...run.posed, question }, run.samples) });
  }

  function apply(value: number): void {
    if (!store.state.control) return;
    attempt(
      () => editor.edit(takingValue(store.state, value)),
      ({ message }) => notify(app, pageWords(message)),
    );
  }

  connection.on('sweep', ({ id, sample }) => {
    if (id !== run?.id) return;
    kept = run.samples.push(sample) === run.posed.question.ask.count;
    publish();
    if (kept) end();
    else render();
  });
  connection.on('error', ({ id, message }) => {
    if (id === run?.id) end(pageWords(message));
  });
  connection.on('closed', () => {
    kept = false;
    if (run?.id) run.id = 'cut';
    render();
  });
  store.watch(({ view }) => [view.referenceOhms], publish);
  charts.watch(({ swept }) => [swept?.key], render);
  store.watch(
    ({ view, served, ready, scene }) => [view.sweep, view.vary, served, ready, scene],
    (state) => {
      if (run?.id !== 'cut' || !state.ready) render();
      else if (maySweep(state) && run.posed.topic === sweepOf(state).topic) begin();
      else end('The connection was lost during the sweep.');
    },
  );

  return h(
    'div',
    { class: 'stack' },
    ...sweepForm(app),
    h('div', { class: 'buttons' }, start, status),
    fault,
    files,
    sweepCharts(app, apply),
  );
}
