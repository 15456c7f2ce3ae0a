// The choice of plane, beside the sketch that shows it.
import { parseLength, unitSymbol } from '../../shared/text/quantities.ts';
import { AXIS_INDEX } from '../../shared/scene/shapes/shape.ts';
import type { Workbench } from '../state/editor.ts';
import { segmented, slider, textField } from '../ui/controls.ts';
import { h, setText } from '../ui/dom.ts';
import { editable, lengthText } from '../ui/format.ts';
import { decadeUnder } from '../ui/stepping.ts';
import { roundLength } from '../map/axis-ticks.ts';
import { slidTo, turnedTo } from '../map/plane-changes.ts';
import { sketch, sketchBox } from './sketch.ts';

export function planeCard(app: Workbench): HTMLElement {
  const { store, editor } = app;
  const axes = segmented(
    'Plane',
    [
      ['z', 'Top'],
      ['x', 'Side'],
      ['y', 'Front'],
    ],
    (axis) => editor.look(turnedTo(store.state, axis)),
  );
  const slide = (position: number): void => editor.look(slidTo(store.state, position));
  const handle = slider('Slide the plane', slide);
  const field = textField({
    label: 'z =',
    name: 'Position of the plane',
    className: 'plane-position',
    step: () => decadeUnder(store.state.view.span / 20),
    commit: (text) => slide(parseLength(text, store.state.scene)),
  });
  field.label.after(field.box, handle.element);

  store.watch(
    ({ scene, view }) => [scene, view.plane],
    ({ scene, view: { plane } }) => {
      const [low, high] = sketchBox(scene).map((corner) => corner[AXIS_INDEX[plane.axis]]);
      const size = high - low;
      // The beam leaves toward +y, so there is more to see on that side.
      const range = { low, high: plane.axis === 'y' ? high + size : high, step: roundLength(size / 100) };
      axes.set(plane.axis);
      setText(field.label, `${plane.axis} =`);
      field.set(editable(plane.position), unitSymbol(scene.units));
      handle.set(plane.position, range, lengthText(plane.position, scene.units));
    },
  );
  return h(
    'section',
    { class: 'plane-card', 'aria-label': 'Plane of the map' },
    sketch(app),
    h('div', { class: 'stack' }, axes.element, field.element),
  );
}
