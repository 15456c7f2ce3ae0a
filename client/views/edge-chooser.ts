// The choice of a place on a mirror's rim.
import { mirrorShape, type MirrorKey } from '../../shared/scene/geometry.ts';
import { type MirrorShape, type Place, toward } from '../../shared/scene/shapes/shape.ts';
import { parseAngle } from '../../shared/text/quantities.ts';
import { MIRROR_NAMES } from '../map/names.ts';
import type { Workbench } from '../state/editor.ts';
import type { Setup } from '../state/view-settings.ts';
import { dropdown, row, segmented, slider, textField } from '../ui/controls.ts';
import { h } from '../ui/dom.ts';
import { editable } from '../ui/format.ts';

const PLACES: [place: Place, cornered: string, round: string][] = [
  [[0, 1], 'Top edge', 'Top of the rim'],
  [[0, -1], 'Bottom edge', 'Bottom of the rim'],
  [[1, 0], 'Side edge at +x', 'Rim at +x'],
  [[-1, 0], 'Side edge at −x', 'Rim at −x'],
  [[1, 1], 'Top corner at +x', 'Upper rim toward +x'],
  [[-1, 1], 'Top corner at −x', 'Upper rim toward −x'],
  [[1, -1], 'Bottom corner at +x', 'Lower rim toward +x'],
  [[-1, -1], 'Bottom corner at −x', 'Lower rim toward −x'],
];
const DEGREE = Math.PI / 180;

export function chosenShape({ scene, view }: Setup): MirrorShape | null {
  const mirror = scene[view.edgeOf];
  return mirror ? mirrorShape(mirror) : null;
}

/** Rounded, so that each multiple of 45° is one of the named places. */
const placeAt = (degrees: number): Place =>
  toward(Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)).map((part) => Number(part.toFixed(12)) + 0) as Place;

export function edgeChooser({ store, editor }: Workbench): HTMLElement {
  const mirrors = segmented('Whose rim', Object.entries(MIRROR_NAMES) as [MirrorKey, string][], (edgeOf) =>
    editor.look({ edgeOf }),
  );
  const mirrorRow = row('Rim of', mirrors.element);
  const places = dropdown<string>('Edge or corner', [], (place) =>
    editor.look({ edge: place.split(',').map(Number) as Place }),
  );
  const turnTo = (degrees: number): void => editor.look({ edge: placeAt(degrees) });
  const handle = slider('Slide around the rim', turnTo);
  const angle = textField({
    label: 'Around',
    name: 'Angle around the rim',
    unit: '°',
    className: 'row sliding',
    commit: (text) => turnTo(parseAngle(text)),
  });
  angle.label.after(handle.element);
  angle.element.title = 'From +x toward +z';

  store.watch(
    ({ view, scene }) => [view.edge, view.edgeOf, scene],
    (state) => {
      const { edge, edgeOf } = state.view;
      const cornered = chosenShape(state)?.cornered ?? true;
      const choices = PLACES.map(([place, ...names]) => [place.join(), names[cornered ? 0 : 1]] as const);
      const picked = [edge.join(), cornered ? 'Picked on the map' : 'Elsewhere on the rim'] as const;
      places.offer(choices.some(([known]) => known === picked[0]) ? choices : [...choices, picked]);
      places.set(picked[0]);
      mirrors.set(edgeOf);
      mirrorRow.hidden = !state.scene.subreflector;
      const degrees = (Math.atan2(edge[1], edge[0]) / DEGREE + 360) % 360;
      angle.set(editable(degrees, 6));
      handle.set(degrees, { low: 0, high: 359, step: 1 }, `${editable(degrees, 4)}°`);
      angle.element.hidden = cornered;
    },
  );
  return h('div', { class: 'stack' }, mirrorRow, row('Approach', places.element), angle.element);
}
