// What the page is doing, and what has gone wrong.
import { solvedFigure } from '../net/queries.ts';
import { mapState, type App, type AppState } from '../state/app.ts';
import { iconButton } from '../ui/controls.ts';
import { fill, h, setText } from '../ui/dom.ts';
import { counted, timeLeftText } from '../../shared/text/wording.ts';
import { durationText, prefixed } from '../ui/format.ts';
import { pageWords } from '../ui/page-words.ts';

const NOTICE_MS = 7000;
const STAGES = { fill: 'Filling the matrix', factor: 'Factoring', currents: 'Finding the currents', field: 'Solving' };

/** `fraction` is null when nothing is under way. */
function progressOf(state: AppState): { text: string; fraction: number | null } {
  const { connection, solving, map, result } = state;
  if (connection !== 'online')
    return { text: connection === 'connecting' ? 'Connecting' : 'Not connected', fraction: null };
  if (state.withheld) return { text: 'Not solved', fraction: null };
  const phase = mapState(state);
  if (phase === 'error') return { text: state.range ? 'Showing the last good map' : 'No map', fraction: null };
  if (phase === 'streaming')
    return { text: `Drawing: ${map.tiles} of ${map.total} tiles`, fraction: map.tiles / (map.total || 1) };
  if (phase === 'complete') return { text: `Complete · ${counted(result?.unknowns ?? 0)} unknowns`, fraction: null };
  if (!solving) return { text: 'Solving', fraction: 0 };
  const { cost, progress, draft } = solving;
  const time =
    draft || progress.secondsLeft === undefined ? durationText(cost.seconds) : timeLeftText(progress.secondsLeft);
  const estimate = `${counted(cost.unknowns)} unknowns, ${time}, ${prefixed(cost.bytes, 'B', 2)}`;
  const stage = draft ? 'Making a draft' : `${STAGES[progress.stage]}: ${Math.floor(100 * progress.fraction)} %`;
  return { text: `${stage} · ${estimate}`, fraction: draft ? 0 : progress.fraction };
}

export function progress({ store }: App, ...controls: HTMLElement[]): HTMLElement {
  const text = h('span');
  const bar = h('progress', { max: 1, 'aria-label': 'Progress' });
  const element = h('div', { class: 'progress', 'data-testid': 'progress' }, ...controls, bar, text);
  store.watch(
    (state) => [state],
    (state) => {
      const now = progressOf(state);
      setText(text, now.text);
      bar.value = now.fraction ?? 1;
      element.dataset.phase = mapState(state);
    },
  );
  return element;
}

function troubleOf({ connection, refusal, solveFault, map, view }: AppState): string | null {
  if (connection === 'offline') return 'The connection to the server is lost. Reconnecting…';
  if (connection === 'outdated') return 'The server runs another version. Reload this page.';
  // The scene form shows a refusal that has a key, beside its field.
  if (refusal && (refusal.key === undefined || view.panel !== 'scene')) return refusal.message;
  return solveFault ?? map.fault;
}

export const dismissButton = ({ store }: Pick<App, 'store'>): HTMLElement =>
  iconButton('close', 'Dismiss', () => store.set({ refusal: null }));

/** Messages that float over the map. */
export function banners({ store }: App, ...more: HTMLElement[]): HTMLElement {
  const trouble = h('div', { class: 'banner trouble', role: 'alert' });
  const notice = h('div', { class: 'banner', role: 'status' });
  const draft = h('div', { class: 'banner draft' });
  let timer = 0;

  store.watch(
    (state) => [troubleOf(state)],
    (state) => {
      const message = troubleOf(state);
      const dismissable = message === state.refusal?.message;
      fill(trouble, message, dismissable && dismissButton({ store }));
    },
  );
  store.watch(
    (state) => [state.notice],
    (state) => {
      setText(notice, state.notice?.text ?? '');
      clearTimeout(timer);
      if (state.notice) timer = window.setTimeout(() => store.set({ notice: null }), NOTICE_MS);
    },
  );
  store.watch(
    ({ map, solveFault, solving }) => [map.draft, solveFault, solving?.rough],
    ({ map, solveFault, solving }) => {
      draft.hidden = !map.draft;
      const kind = solving?.rough ? 'Rough draft, in which the field may seem to pass through metal' : 'Draft picture';
      setText(draft, solveFault === null ? `${kind}; the exact one follows` : kind);
    },
  );
  return h('div', { class: 'banners' }, trouble, notice, ...more, draft);
}

export function warnings(app: App): HTMLElement {
  const element = h('ul', { class: 'warnings', 'aria-label': 'Warnings', 'aria-live': 'polite' });
  solvedFigure(app, {
    element,
    labels: () => ({}),
    draw(result) {
      const texts = result.warnings.map(pageWords);
      // The same words are left alone, or a screen reader would say them again.
      if (element.textContent === texts.join('')) return;
      fill(element, ...texts.map((warning) => h('li', {}, warning)));
    },
    drawFault: () => fill(element),
  });
  return element;
}
