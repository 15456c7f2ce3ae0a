// The workbench, at `/`.
import '@fontsource-variable/inter/wght.css';
import './styles/workbench.css';
import './styles/screens.css';
import type { Scene } from '../shared/scene/scene.ts';
import { FieldMap } from './map/field-map.ts';
import { addGestures } from './map/gestures.ts';
import { addHover } from './map/hover.ts';
import { Connection } from './net/connection.ts';
import { LongSolves } from './net/long-solves.ts';
import { Room } from './net/room.ts';
import { keepAddress, linkInAddress, roomInAddress, takeToken } from './state/address-bar.ts';
import { createStore } from './state/app.ts';
import { Editor } from './state/editor.ts';
import { button } from './ui/controls.ts';
import { h, setText } from './ui/dom.ts';
import { exposureBar } from './views/exposure-bar.ts';
import { keyFigures } from './views/figures.ts';
import { header } from './views/header.ts';
import { panels } from './views/panels.ts';
import { planeCard } from './views/plane-card.ts';
import { displacedQuestion, longSolveQuestion, stopButton } from './views/questions.ts';
import { banners, progress, warnings } from './views/status.ts';
import { toolbar } from './views/toolbar.ts';

const store = createStore();
const link = linkInAddress({ store });
if (link) store.set(link);
// A presenter returns sooner than the displays do, so that they find the room restored.
const connection = new Connection({ room: roomInAddress(), token: takeToken(), retryMs: 300 });
const editor = new Editor(store);
const app = { store, connection, editor };
const room = new Room(app, {
  linked: link !== null,
  followPanel: false,
  displaced: (work) => editor.setAside(work),
  superseded: (work) => editor.remember(work),
});
const solves = new LongSolves(app, room);
const map = new FieldMap(app);
const { rail, drawer } = panels(app);

function followPresenter(): void {
  const { scene, view } = store.state;
  editor.remember({ scene, view });
  room.follow();
}
const follow = button('Follow the presenter', followPresenter, 'button small primary');
const draggable = ({ feeds, horns }: Scene): string =>
  feeds.length > 0 ? 'Drag a feed · ' : horns ? 'Drag a horn · ' : '';
const advice = h('span');
store.watch(
  (state) => [state.control, state.following, state.ready, draggable(state.scene)],
  ({ control, following, ready, scene }) => {
    if (!ready) return;
    const first = control ? draggable(scene) : 'View only · ';
    setText(advice, following ? `${first}Scroll to zoom · Click to probe` : 'View only');
    follow.hidden = following;
    document.body.classList.toggle('in-control', control);
  },
);
follow.hidden = true;

addHover(app, map);
const over = h(
  'div',
  { class: 'over-map' },
  addGestures(app, map),
  banners(app, longSolveQuestion(app, solves), displacedQuestion(app), warnings(app)),
  h('div', { class: 'advice' }, advice, follow),
);
map.element.append(over);
const status = h('footer', { class: 'status' }, progress(app, stopButton(app, solves)), keyFigures(app));
const stage = h('main', { class: 'stage' }, toolbar(app, exposureBar(app, map)), map.element, planeCard(app), status);
document.body.append(header(app, map), stage, rail, drawer);

keepAddress(app);
connection.start();
