// The forms of the feeds and of the horns.
import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import { MIRROR_KEYS, mirrorShape } from '../../shared/scene/geometry.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { MIRROR_NAMES } from '../map/names.ts';
import type { Workbench } from '../state/editor.ts';
import {
  mainStation,
  secondStation,
  type Station,
  withAnotherFeed,
  withAnotherHorn,
  withHornsAt,
  withoutFeed,
  withoutHorn,
} from '../state/source-edits.ts';
import { button, dropdown, row } from '../ui/controls.ts';
import { h, setAria } from '../ui/dom.ts';
import { cells, folded, group, type Part, section } from './form-parts.ts';
import { type SceneFields, selectedSource, type SourceKind } from './scene-fields.ts';

const KINDS = {
  feed: { title: 'Feed', list: 'feeds', selection: 'selectedFeed', add: withAnotherFeed, remove: withoutFeed },
  horn: { title: 'Horn', list: 'horns', selection: 'selectedHorn', add: withAnotherHorn, remove: withoutHorn },
} as const;

const sourceCount = ({ feeds, horns = [], planeWave }: Scene): number =>
  feeds.length + horns.length + (planeWave ? 1 : 0);

function namedButton(text: string, name: string, press: () => void): HTMLButtonElement {
  const element = button(text, press, 'button small');
  setAria(element, 'label', name);
  return element;
}

const cellMaker =
  (form: SceneFields, kind: SourceKind) =>
  (key: string, label: string, unit?: string, className = 'cell'): HTMLElement =>
    form.field({
      key: `${kind}s[].${key}`,
      label,
      name: `${KINDS[kind].title} ${label.toLowerCase()}`,
      unit,
      className,
    });

/** A list of sources, of which `fields` edit the selected one. */
function sourceList(form: SceneFields, { store }: Workbench, kind: SourceKind, ...fields: HTMLElement[]): Part {
  const { title, list, selection, add, remove } = KINDS[kind];
  const countIn = (scene: Scene): number => scene[list]?.length ?? 0;
  const chooser = dropdown<string>(`${title} to edit`, [], (index) =>
    store.set({ [selection]: Number(index), refusal: null }),
  );
  const adder = namedButton('Add', `Add a ${kind}`, () => {
    form.change((scene) => ({ scene: add(scene) }));
    store.set({ [selection]: Math.max(0, countIn(store.state.scene) - 1) });
  });
  const remover = namedButton('Remove', `Remove this ${kind}`, () =>
    form.change((scene) => ({ scene: remove(scene, selectedSource(store.state, kind)) })),
  );
  const cell = cellMaker(form, kind);
  const body = group(cells(...['x', 'y', 'z'].map((axis, i) => cell(`position[${i}]`, axis))), ...fields);
  let offered = -1;
  return {
    element: section(`${title}s`, h('div', { class: 'buttons' }, chooser.element, adder, remover), body),
    render(state) {
      const count = countIn(state.scene);
      if (offered !== count) chooser.offer(Array.from({ length: count }, (_, i) => [String(i), `${title} ${i + 1}`]));
      offered = count;
      chooser.set(String(selectedSource(state, kind)));
      chooser.element.hidden = count < 2;
      body.hidden = count === 0;
      remover.hidden = count === 0 || sourceCount(state.scene) === 1;
      adder.disabled = count >= INPUT_LIMITS[list];
    },
  };
}

export function feedsPart(form: SceneFields, app: Workbench): Part {
  const cell = cellMaker(form, 'feed');
  const direction = folded(
    'Direction',
    form.field({ key: 'feeds[].direction', label: 'Along x, y, z', name: 'Feed direction', unit: '' }),
  );
  const power = form.field({ key: 'power', label: 'Total power', unit: 'W', absent: 'any', className: 'cell' });
  const { element, render } = sourceList(
    form,
    app,
    'feed',
    cells(cell('length', 'Length'), cell('width', 'Width'), cell('gap', 'Gap')),
    cells(cell('voltage', 'Voltage', 'V'), cell('phase', 'Phase', '°'), power),
    direction.element,
  );
  return {
    element,
    render(state) {
      render(state);
      direction.setUsed(state.scene.feeds.some((feed) => feed.direction));
    },
  };
}

export function hornsPart(form: SceneFields, app: Workbench): Part {
  const cell = cellMaker(form, 'horn');
  const place = (stationIn: (scene: Scene, index: number) => Station | undefined) => (): void =>
    form.change((scene) => {
      const index = selectedSource(app.store.state, 'horn');
      const station = stationIn(scene, index);
      return { scene: station ? withHornsAt(scene, new Map([[index, station]])) : scene };
    });
  const aimers = MIRROR_KEYS.map((key) =>
    namedButton(
      MIRROR_NAMES[key],
      `Aim at the ${MIRROR_NAMES[key].toLowerCase()}`,
      place((scene, index) => scene.horns && { position: scene.horns[index].position, lit: scene[key] ?? null }),
    ),
  );
  const toFocus = namedButton('Focus', 'Move to the focus', place(mainStation));
  const toSecondFocus = namedButton('Second focus', 'Move to the second focus', place(secondStation));
  const aiming = row('Aim at', h('div', { class: 'buttons' }, ...aimers));
  const moving = row('Move to', h('div', { class: 'buttons' }, toFocus, toSecondFocus));
  const vector = (key: string, label: string): HTMLElement =>
    form.field({ key: `horns[].${key}`, label, name: `Horn ${key}`, unit: '' });
  const details = folded(
    'Direction and phase',
    vector('aim', 'Aim x, y, z'),
    vector('polarization', 'E along'),
    cell('phase', 'Phase', '°', 'row'),
  );
  const { element, render } = sourceList(
    form,
    app,
    'horn',
    cells(cell('taper', 'Taper', 'dB'), cell('taperAngle', 'At angle', '°'), cell('power', 'Power', 'W')),
    aiming,
    moving,
    details.element,
  );
  return {
    element,
    render(state) {
      const { scene } = state;
      render(state);
      MIRROR_KEYS.forEach((key, i) => (aimers[i].hidden = !scene[key]));
      aiming.hidden = !scene.mirror;
      toFocus.hidden = !scene.mirror || mirrorShape(scene.mirror).foci.length === 0;
      toSecondFocus.hidden = !secondStation(scene);
      moving.hidden = toFocus.hidden && toSecondFocus.hidden;
    },
  };
}
