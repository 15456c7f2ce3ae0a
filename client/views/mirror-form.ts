// The form of a mirror, or of a second mirror. Each shape says which fields it has.
import type { MirrorKey } from '../../shared/scene/geometry.ts';
import { secondMirrorRole } from '../../shared/scene/shapes/designs.ts';
import { type MeasureKey, MEASURES, measuresOf } from '../../shared/scene/shapes/measures.ts';
import { kindOf, MIRROR_SIZES, type ShapeName, SHAPES, type SizeKey } from '../../shared/scene/shapes/mirrors.ts';
import { MIRROR_NAMES } from '../map/names.ts';
import type { Workbench } from '../state/editor.ts';
import { withSecondShape, withShape } from '../state/mirror-edits.ts';
import { wholeScene } from '../state/view-settings.ts';
import { dropdown, type Options } from '../ui/controls.ts';
import { cells, folded, group, type Part, section } from './form-parts.ts';
import type { SceneField, SceneFields } from './scene-fields.ts';

/** In the order of the form. */
const SIZE_FIELDS: Record<SizeKey, Partial<SceneField>> = {
  diameter: { slide: [0.5, 20] },
  focalLength: { slide: [0.5, 8] },
  focalDistance: { slide: [0.5, 12] },
  eccentricity: { unit: '', className: 'row short' },
  width: { slide: [0.5, 12] },
  height: { slide: [0.5, 12] },
};

/** The shapes that make a known kind of antenna as a second mirror come first there, under that name. */
function shapeChoices(key: MirrorKey): Options<ShapeName | 'none'> {
  const plain = (shape: ShapeName) => [shape, kindOf(shape).title] as const;
  if (key === 'mirror') return [...SHAPES.map(plain), ['none', 'None']];
  const named = SHAPES.flatMap((shape) => {
    const role = secondMirrorRole(shape);
    return role ? [[shape, `${kindOf(shape).title}: ${role}`] as const] : [];
  });
  return [['none', 'None'], ...named, ...SHAPES.filter((shape) => !secondMirrorRole(shape)).map(plain)];
}

export function mirrorPart(form: SceneFields, { store }: Workbench, key: MirrorKey): Part {
  const title = MIRROR_NAMES[key];
  const reshape = key === 'mirror' ? withShape : withSecondShape;
  const shape = dropdown(`Shape of the ${title.toLowerCase()}`, shapeChoices(key), (chosen) =>
    form.change((scene) => {
      const next = reshape(scene, chosen);
      // A first mirror may well lie outside the view.
      return { scene: next, view: scene.mirror ? {} : wholeScene(next, store.state.view.plane) };
    }),
  );
  function field(name: string, label: string, rest: Partial<SceneField>, description = ''): HTMLElement {
    const unmistakable = key === 'mirror' && name === 'focalLength';
    const spoken = unmistakable ? undefined : `${title} ${label[0].toLowerCase()}${label.slice(1)}`;
    return Object.assign(form.field({ key: `${key}.${name}`, label, name: spoken, ...rest }), { title: description });
  }
  const sizes = (Object.keys(SIZE_FIELDS) as SizeKey[]).map((size) => {
    const { label, description } = MIRROR_SIZES[size];
    return { size, element: field(size, label, SIZE_FIELDS[size], description) };
  });
  const measures = (Object.keys(MEASURES) as MeasureKey[]).map((measure) => {
    const { label, isLength, description } = MEASURES[measure];
    const rest = { unit: isLength ? undefined : '', digits: 4, className: 'row' };
    return { measure, element: field(measure, label, rest, description) };
  });
  const measureRow = group(...measures.map(({ element }) => element));
  measureRow.classList.add('pair');
  const position = folded(
    'Position',
    cells(...['x', 'y', 'z'].map((axis, i) => field(`position[${i}]`, axis, { className: 'cell' }))),
  );
  const fields = group(
    ...sizes.map(({ element }) => element),
    measureRow,
    field('offset', 'Offset', { slide: [-5, 5] }),
    position.element,
  );
  const element = section(title, shape.element, fields);
  return {
    element,
    render({ scene }) {
      const mirror = scene[key];
      element.hidden = key !== 'mirror' && !scene.mirror;
      shape.set(mirror?.shape ?? 'none');
      fields.hidden = !mirror;
      position.setUsed(mirror?.position !== undefined);
      if (!mirror) return;
      for (const { size, element } of sizes) element.hidden = !kindOf(mirror.shape).sizes.includes(size);
      for (const { measure, element } of measures) element.hidden = !measuresOf(mirror)[measure];
      measureRow.hidden = measures.every(({ element }) => element.hidden);
    },
  };
}
