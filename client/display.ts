// The display, at `/display`. It follows its room, and tours the presets when no one presents.
import '@fontsource-variable/inter/wght.css';
import './styles/display.css';
import './styles/display-charts.css';
import { FieldMap } from './map/field-map.ts';
import { Connection } from './net/connection.ts';
import { Room } from './net/room.ts';
import { roomInAddress } from './state/address-bar.ts';
import { createStore } from './state/app.ts';
import { h } from './ui/dom.ts';
import { column, heading } from './views/display-column.ts';
import { banners } from './views/status.ts';

const IDLE_SECONDS = { usual: 300, least: 1, most: 86_400 };
const RELOAD_MS = 30_000;

/** `?tour=` takes the seconds without a presenter after which the tour starts, or `now`, or `off`. */
function tourRequest(): { after: number | null; now: boolean } {
  const wish = new URLSearchParams(location.search).get('tour');
  const seconds = Number(wish);
  const after = seconds >= IDLE_SECONDS.least ? Math.min(seconds, IDLE_SECONDS.most) : IDLE_SECONDS.usual;
  return { after: wish === 'off' ? null : after, now: wish === 'now' };
}

const store = createStore();
const connection = new Connection({ room: roomInAddress(), retryMs: 1000 });
const app = { store, connection };
new Room(app, { linked: false, followPanel: true });
// A wall can meet a drag in its middle: after the tour, an outage, or a step that it missed. Its figures are then
// another antenna's, and must not trail. This watcher comes before theirs.
store.watch(
  ({ tour, view, ready }) => [tour, view.preset, ready],
  () => store.set({ dragged: false }),
);
const map = new FieldMap(app);

let firstVisit = true;
connection.on('welcome', () => {
  const { after, now } = tourRequest();
  connection.send({ type: 'tour', after, now: now && (firstVisit || store.state.tour !== null) });
  firstVisit = false;
});

// Each stop of the tour shows the strength first, and then the wave.
let waveTimer = 0;
store.watch(
  ({ tour }) => [tour],
  ({ tour }) => {
    clearTimeout(waveTimer);
    if (!tour || matchMedia('(prefers-reduced-motion)').matches) return;
    waveTimer = window.setTimeout(() => store.set({ view: { ...store.state.view, show: 'wave' } }), 500 * tour.seconds);
  },
);

// No one stands at a wall screen to reload it after an upgrade.
connection.on('closed', ({ status }) => status === 'outdated' && setTimeout(() => location.reload(), RELOAD_MS));
addEventListener('dblclick', () => {
  if (document.fullscreenElement) void document.exitFullscreen();
  else if (document.fullscreenEnabled) void document.documentElement.requestFullscreen();
});

map.element.append(h('div', { class: 'over-map' }, banners(app)));
document.body.append(heading(app), h('main', {}, map.element, map.reach.element), column(app));
connection.start();
