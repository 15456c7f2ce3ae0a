// Markers, the enlarged chart, holds and the last sweep. Each workbench keeps its own, so that undo and other
// presenters leave them alone, and copies them into the view settings for links and for the wall.
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import type { App } from './app.ts';
import type { Workbench } from './editor.ts';
import type { ChartSettings } from './panel-settings.ts';
import { keepingEqual, sameJson, Store } from './store.ts';
import { compacted } from './swept.ts';

const ANNOUNCE_DELAY_MS = 60;

export interface Charted extends App {
  charts: Store<ChartSettings>;
  /** A display's charts have no controls. */
  watchOnly: boolean;
}

export type ChartedWorkbench = Workbench & Charted;

export function withOwnCharts(app: Workbench): ChartedWorkbench {
  const { store, editor } = app;
  // What a link's maker held is not in the link.
  const charts = new Store<ChartSettings>({ ...store.state.view.charts, held: {} });
  const first = charts.state;
  let timer: number | null = null;

  function announce(): void {
    timer = null;
    const { view, control, revision } = store.state;
    // A page that has changed nothing leaves the room's presenter alone.
    if (!control || (revision === 0 && charts.state === first)) return;
    const { swept } = charts.state;
    const told = { ...charts.state, swept: swept && view.panel === 'sweep' ? compacted(swept) : null };
    if (JSON.stringify({ ...view, charts: told }).length > REQUEST_LIMITS.presentationBytes) told.swept = null;
    if (!sameJson(told, view.charts)) editor.look({ charts: told });
  }
  // In a task of its own, so that it is no part of the user's edit, nor a step of undo.
  const announceSoon = (): void => void (timer ??= window.setTimeout(announce, ANNOUNCE_DELAY_MS));
  charts.watch((state) => [state], announceSoon);
  // Only this page's own changes count, or two presenters would answer each other without end.
  store.watch(
    ({ revision }) => [revision],
    ({ dragged }) => {
      if (!dragged) announceSoon();
    },
  );
  let { panel } = store.state.view;
  store.watch(
    ({ view }) => [view.panel],
    ({ view }) => {
      if (view.panel !== panel) charts.set({ enlarged: null });
      panel = view.panel;
    },
  );
  return { ...app, charts, watchOnly: false };
}

export function withPresentersCharts(app: App): Charted {
  const charts = new Store(app.store.state.view.charts);
  app.store.watch(
    ({ view }) => [view.charts],
    ({ view }) => charts.set(keepingEqual(charts.state, view.charts)),
  );
  return { ...app, charts, watchOnly: true };
}
