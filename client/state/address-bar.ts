// The address holds the room in its query, and the scene and the view in its fragment.
import { InputError } from '../../shared/errors.ts';
import { serverUrl } from '../net/base.ts';
import { throttled } from '../ui/timing.ts';
import { notify, VIEW_ONLY, type App } from './app.ts';
import type { Workbench } from './editor.ts';
import { decodeLink, encodeLink } from './link.ts';
import { sameJson } from './store.ts';
import type { Setup } from './view-settings.ts';

/** Safari refuses more than 100 changes of address in 30 seconds. */
const WRITE_INTERVAL_MS = 350;

export const roomInAddress = (): string => new URLSearchParams(location.search).get('room') || 'main';

export const roomAddress = (path: string, room: string): string =>
  serverUrl(room === 'main' ? path : `${path}?${new URLSearchParams({ room }).toString()}`);

/** Moves the token from the address into the browser's storage, so that a shared link or a projector does not leak it. */
export function takeToken(): string | undefined {
  const address = new URL(location.href);
  const token = address.searchParams.get('token');
  // Servers under different sub-paths of one proxy share the origin's storage.
  const key = `mirrorfield.token${new URL(serverUrl('/')).pathname.slice(0, -1)}`;
  try {
    if (token === null) return localStorage.getItem(key) ?? undefined;
    localStorage.setItem(key, token);
    address.searchParams.delete('token');
    history.replaceState(null, '', address);
  } catch {
    // Storage is switched off, so the token stays in the address.
  }
  return token ?? undefined;
}

export function linkInAddress(app: Pick<App, 'store'>): Setup | null {
  try {
    return decodeLink(location.hash);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notify(app, error.message);
    return null;
  }
}

/** Each step of undo is an entry in the browser's history too, so Back shows what was there before. */
export function keepAddress(app: Workbench): void {
  const { store, editor } = app;
  /** The editor's count of steps when the address was last written or read. Null until the first time. */
  let steps: number | null = null;
  const write = throttled(WRITE_INTERVAL_MS, () => {
    const link = encodeLink(store.state);
    if (steps !== null && steps !== editor.steps && link !== location.hash) history.pushState(null, '', link);
    else history.replaceState(null, '', link);
    steps = editor.steps;
  });
  store.watch(
    ({ scene, view, ready }) => [scene, view, ready],
    ({ ready, revision }) => {
      if (ready || revision > 0) write();
    },
  );
  // Unlike hashchange, this comes with the new address, before a write that is still owed could replace it.
  addEventListener('popstate', () => {
    const link = linkInAddress(app);
    const { control, scene } = store.state;
    if (link && control) editor.edit(link);
    else if (link) {
      if (link.scene.units === scene.units) editor.edit({ view: link.view });
      if (!sameJson(link.scene, scene)) notify(app, VIEW_ONLY);
    }
    steps = editor.steps;
  });
}
