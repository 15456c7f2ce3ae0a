// The scene's name and the presets behind it, undo, files and presenting.
import { PRESETS } from '../../shared/scene/presets.ts';
import type { FieldMap } from '../map/field-map.ts';
import type { Workbench } from '../state/editor.ts';
import { presetOf } from '../state/view-settings.ts';
import { button, menu } from '../ui/controls.ts';
import { h, setAria, setText } from '../ui/dom.ts';
import { fileMenu } from './file-menu.ts';
import { sceneTitle } from './naming.ts';
import { presentButton } from './present.ts';
import { undoButtons } from './undo.ts';

function presetMenu({ store, editor }: Workbench): HTMLElement {
  const name = h('span', { class: 'scene-title', 'data-testid': 'scene-title' });
  const items = PRESETS.map(({ title, lesson, scene }) =>
    button([h('strong', {}, title), h('span', {}, lesson)], () => editor.open(scene), 'menu-item'),
  );
  store.watch(
    ({ scene, view, control }) => [scene, view.preset, control],
    (state) => {
      setText(name, sceneTitle(state).title);
      document.title = `${name.textContent} · mirrorfield`;
      items.forEach((item, index) => {
        item.disabled = !state.control;
        setAria(item, 'current', PRESETS[index] === presetOf(state.scene));
      });
    },
  );
  return menu([h('span', { class: 'unseen' }, 'Presets. Now showing: '), name], 'presets', ...items);
}

export function header(app: Workbench, map: FieldMap): HTMLElement {
  const lesson = h('p', { class: 'lesson' });
  app.store.watch(
    ({ scene }) => [scene],
    (state) => setText(lesson, sceneTitle(state).lesson),
  );
  const brand = h('h1', { class: 'brand' }, h('img', { src: 'icon.svg', alt: '' }), h('span', {}, 'mirrorfield'));
  const actions = h('div', { class: 'actions' }, ...undoButtons(app), fileMenu(app, map), presentButton(app));
  return h('header', { class: 'top' }, brand, presetMenu(app), lesson, actions);
}
