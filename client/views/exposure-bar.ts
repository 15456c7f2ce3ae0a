// The settings of the exposure map, and what it finds. It shows only with that map.
import { InputError } from '../../shared/errors.ts';
import { DEFINITIONS } from '../../shared/results/definitions.ts';
import { LEAST_DUTY, LIMIT_NAMES, parseLimit, type LimitName } from '../../shared/results/exposure.ts';
import type { Plane } from '../../shared/results/grid.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { AXIS_INDEX } from '../../shared/scene/shapes/shape.ts';
import { parseShare } from '../../shared/text/quantities.ts';
import { quote } from '../../shared/text/wording.ts';
import type { FieldMap } from '../map/field-map.ts';
import { project } from '../map/space.ts';
import { notify } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import { limitFor, limitTitle } from '../state/exposure.ts';
import { valueAt, withValues } from '../state/scene-edits.ts';
import { wholeScene } from '../state/view-settings.ts';
import { button, dropdown, textField } from '../ui/controls.ts';
import { h } from '../ui/dom.ts';
import { editable } from '../ui/format.ts';
import { pageWords } from '../ui/page-words.ts';

/** W/m². Where an own limit starts if no table has one to start from. */
const FIRST_OWN_LIMIT = 10;
/** The frame around the reach, over its distance. */
const REACH_SPAN = 2.4;

/** The one key that sets the power of all the sources, if there is one. */
function powerKey({ feeds, horns = [] }: Scene): string | undefined {
  const driven = feeds.some(({ voltage }) => voltage !== 0);
  if (horns.length === 0) return driven ? 'power' : undefined;
  return !driven && horns.length === 1 ? 'horns[0].power' : undefined;
}

/** The field's unit is per cent, so a bare number is too. */
function readDuty(text: string): number {
  const duty = parseShare(text.includes('%') ? text : `${text} %`);
  if (duty >= LEAST_DUTY && duty <= 1) return duty;
  throw new InputError(`The duty cycle is ${quote(text)}; it must be from ${editable(100 * LEAST_DUTY)} to 100 %.`);
}

function powerField({ store, editor }: Workbench): HTMLElement {
  const field = textField({
    label: 'Power',
    unit: 'W',
    placeholder: 'not set',
    className: 'setting',
    commit(text) {
      const { scene } = store.state;
      const key = powerKey(scene);
      try {
        if (key) editor.edit({ scene: withValues(scene, [[key, text.trim() === '' ? undefined : text]]) });
      } catch (error) {
        throw error instanceof InputError ? new InputError(pageWords(error.message)) : error;
      }
    },
  });
  field.label.title = 'What the antenna accepts, in W, dBm or dBW. Left empty, the feeds’ voltages set it.';
  store.watch(
    ({ scene, control }) => [scene, control],
    ({ scene, control }) => {
      const key = powerKey(scene);
      const watts = key && valueAt(scene, key);
      field.element.hidden = !key;
      field.input.disabled = !control;
      field.set(typeof watts === 'number' ? editable(watts, 8) : '');
    },
  );
  return field.element;
}

/** Moves the plane through the farthest point, and frames that with the antenna. */
function showReach(app: Workbench, { reach: { tip } }: FieldMap): void {
  if (!tip) {
    notify(app, 'There is no farthest point to show yet.');
    return;
  }
  const { scene, view } = app.store.state;
  const depth = (axis: Plane['axis']): number => Math.abs(tip.position[AXIS_INDEX[axis]]);
  // The plane that comes nearest to the origin shows the most of the way there.
  const axis = ([view.plane.axis, 'z', 'x', 'y'] as const).reduce((best, next) =>
    depth(next) < depth(best) ? next : best,
  );
  const plane = { axis, position: tip.position[AXIS_INDEX[axis]] };
  const [u, v] = project(plane, tip.position);
  const span = Math.max(REACH_SPAN * tip.distance, wholeScene(scene, plane).span / 4);
  app.editor.look({ plane, centre: [u / 4, v / 4], span });
}

export function exposureBar(app: Workbench, map: FieldMap): HTMLElement {
  const { store, editor } = app;
  const tables = dropdown<LimitName | 'own'>(
    'Exposure limit',
    [...LIMIT_NAMES.map((name) => [name, limitTitle(name)] as const), ['own', 'Your own limit']],
    (chosen) => {
      const { scene, view } = store.state;
      editor.look({ limit: chosen === 'own' ? (limitFor(view.limit, scene).density ?? FIRST_OWN_LIMIT) : chosen });
    },
  );
  const own = textField({
    label: 'Limit',
    unit: 'W/m²',
    className: 'setting',
    commit: (text) => editor.look({ limit: parseLimit(text) }),
  });
  const duty = textField({
    label: 'Duty cycle',
    unit: '%',
    className: 'setting',
    commit: (text) => editor.look({ duty: readDuty(text) }),
  });
  duty.label.title = DEFINITIONS.duty;
  const finder = button('Show the reach', () => showReach(app, map));
  finder.title = DEFINITIONS.reach;
  const settings = h('div', { class: 'settings' }, tables.element, own.element, powerField(app), duty.element, finder);
  const element = h('section', { class: 'exposure-bar', 'aria-label': 'Exposure' }, settings, map.reach.element);
  store.watch(
    ({ view }) => [view.show, view.limit, view.duty],
    ({ view: { show, limit, duty: share } }) => {
      element.hidden = show !== 'exposure';
      own.element.hidden = typeof limit !== 'number';
      tables.set(typeof limit === 'number' ? 'own' : limit);
      own.set(typeof limit === 'number' ? editable(limit, 8) : '');
      duty.set(editable(100 * share, 8));
    },
  );
  return element;
}
