// Files that the user saves: made in the page, or by the server with the command line's own writers.
import type { Scene } from '../../shared/scene/scene.ts';
import { notify, type App } from '../state/app.ts';
import { h } from '../ui/dom.ts';
import { pageWords } from '../ui/page-words.ts';
import { serverUrl } from './base.ts';
import type { Request } from './connection.ts';

export type ServerFile = Extract<Request, { type: 'download' }>['file'];

const BLOB_LIFETIME_MS = 60_000;

export const fileStem = ({ name }: Scene): string =>
  name
    ?.replace(/[^\p{L}\p{N}]+/gu, '-')
    .slice(0, 60)
    .replace(/^-|-$/g, '') || 'mirrorfield';

const saveFrom = (href: string, name: string): void => h('a', { href, download: name }).click();

export function saveBlob(blob: Blob, name: string): void {
  const url = URL.createObjectURL(blob);
  saveFrom(url, name);
  setTimeout(() => URL.revokeObjectURL(url), BLOB_LIFETIME_MS);
}

/** A button that fetches a file from the server. It shows the progress, and a second press cancels. */
export function downloadButton(app: App, label: string, file: () => ServerFile | null): HTMLButtonElement {
  const { connection } = app;
  const button = h('button', { type: 'button', class: 'button' }, label);
  let id: number | null = null;
  const reset = (): void => {
    id = null;
    button.textContent = label;
  };

  button.onclick = () => {
    if (id !== null) {
      connection.cancel(id);
      reset();
      return;
    }
    if (!app.store.state.ready) {
      const lack = app.store.state.withheld ? 'it has not solved this scene' : 'there is no connection to it';
      notify(app, `The server makes this file, and ${lack}.`);
      return;
    }
    const wanted = file();
    if (!wanted) return;
    id = connection.request({ type: 'download', file: wanted });
    button.textContent = 'Cancel';
  };
  connection.on('progress', (progress) => {
    if (progress.id === id) button.textContent = `Cancel (${Math.floor(100 * progress.fraction)} %)`;
  });
  connection.on('download', (download) => {
    if (download.id !== id) return;
    saveFrom(serverUrl(download.url), download.name);
    reset();
  });
  connection.on('error', (failure) => {
    if (failure.id !== id) return;
    notify(app, pageWords(failure.message));
    reset();
  });
  connection.on('closed', reset);
  return button;
}
