import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import type { ShapeName } from '../../shared/scene/shapes/mirrors.ts';
import { formatFrequency, UNITS } from '../../shared/text/quantities.ts';
import { wavelengthInMetres } from '../../shared/units.ts';
import type { AppState } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import { inUnits, tunedTo, withAnotherFeed, withoutFeed, withShape } from '../state/scene-edits.ts';
import { button, dropdown, row, segmented, slider } from '../ui/controls.ts';
import { h, setAria, setText, type Child } from '../ui/dom.ts';
import { prefixed } from '../ui/format.ts';
import { frequencyNote } from './frequency-note.ts';
import { SceneFields, selectedFeed } from './scene-fields.ts';

interface Part {
  element: HTMLElement;
  render: (state: AppState) => void;
}

const section = (title: string, control: Child, ...content: Child[]): HTMLElement =>
  h('section', { class: 'section', 'aria-label': title }, h('header', {}, h('h3', {}, title), control), ...content);
const group = (...content: Child[]): HTMLElement => h('div', { class: 'group' }, ...content);
const cells = (...content: Child[]): HTMLElement => h('div', { class: 'cells' }, ...content);

function mirrorPart(form: SceneFields): Part {
  const shape = segmented<ShapeName | 'none'>(
    'Shape of the mirror',
    [
      ['parabolic', 'Parabolic'],
      ['flat', 'Flat'],
      ['none', 'None'],
    ],
    (chosen) => form.change((scene) => ({ scene: withShape(scene, chosen) })),
  );
  const focalLength = form.field({ key: 'mirror.focalLength', label: 'Focal length', slide: [0.5, 8] });
  const sizes = group(
    focalLength,
    form.field({ key: 'mirror.width', label: 'Width', name: 'Mirror width', slide: [0.5, 12] }),
    form.field({ key: 'mirror.height', label: 'Height', name: 'Mirror height', slide: [0.5, 12] }),
    form.field({ key: 'mirror.offset', label: 'Offset', name: 'Mirror offset', slide: [-5, 5] }),
  );
  return {
    element: section('Mirror', shape.element, sizes),
    render({ scene: { mirror } }) {
      shape.set(mirror?.shape ?? 'none');
      sizes.hidden = !mirror;
      focalLength.hidden = mirror?.shape !== 'parabolic';
    },
  };
}

function frequencyPart(form: SceneFields, { store, editor }: Workbench): Part {
  const note = frequencyNote('The frequency');
  const frequency = form.field({
    key: 'frequency',
    label: 'Frequency',
    unit: '',
    className: 'row frequency',
    entered: note.entered,
  });
  // The slider runs an octave either way from the last frequency that it did not set itself.
  let centre = 0;
  let tuned = 0;
  const tuner = slider(
    'Slide the frequency',
    (octaves) => {
      tuned = Number((centre * 2 ** octaves).toPrecision(4));
      form.change(() => tunedTo(store.state, tuned), 'frequency');
    },
    () => editor.endGesture(),
  );
  const units = dropdown(
    'Units of length',
    UNITS.map((unit) => [unit, unit === 'wavelength' ? 'wavelengths' : unit]),
    (chosen) => form.change(() => inUnits(store.state, chosen)),
  );
  const wavelength = h('span', { class: 'hint' });
  const tune = row('Tune', tuner.element);
  tune.title = 'Changes the frequency while the metal keeps its physical size';
  return {
    element: section('Wave', wavelength, frequency, note.element, tune, row('Lengths in', units.element)),
    render({ scene }) {
      if (scene.frequency !== tuned) centre = tuned = scene.frequency;
      tuner.set(Math.log2(tuned / centre), { low: -1, high: 1, step: 0.01 }, formatFrequency(tuned, 4));
      note.show(scene.frequency);
      units.set(scene.units);
      setText(wavelength, `λ = ${prefixed(wavelengthInMetres(scene), 'm', 4, true)}`);
    },
  };
}

function feedsPart(form: SceneFields, { store }: Workbench): Part {
  const chooser = dropdown<string>('Feed to edit', [], (index) =>
    store.set({ selectedFeed: Number(index), refusal: null }),
  );
  const add = button(
    'Add',
    () => {
      form.change((scene) => ({ scene: withAnotherFeed(scene) }));
      store.set({ selectedFeed: store.state.scene.feeds.length - 1 });
    },
    'button small',
  );
  const remove = button(
    'Remove',
    () => form.change((scene) => ({ scene: withoutFeed(scene, selectedFeed(store.state)) })),
    'button small',
  );
  setAria(add, 'label', 'Add a feed');
  setAria(remove, 'label', 'Remove this feed');
  const cell = (key: string, label: string, unit?: string): HTMLElement =>
    form.field({ key: `feeds[].${key}`, label, name: `Feed ${label.toLowerCase()}`, unit, className: 'cell' });
  const fields = group(
    cells(cell('position[0]', 'x'), cell('position[1]', 'y'), cell('position[2]', 'z')),
    cells(cell('length', 'Length'), cell('width', 'Width'), cell('gap', 'Gap')),
    cells(
      cell('voltage', 'Voltage', 'V'),
      cell('phase', 'Phase', '°'),
      form.field({ key: 'power', label: 'Total power', unit: 'W', absent: 'any', className: 'cell' }),
    ),
  );
  let offered = -1;
  return {
    element: section('Feeds', h('div', { class: 'buttons' }, chooser.element, add, remove), fields),
    render(state) {
      const { feeds } = state.scene;
      if (offered !== feeds.length) chooser.offer(feeds.map((_, index) => [String(index), `Feed ${index + 1}`]));
      offered = feeds.length;
      chooser.set(String(selectedFeed(state)));
      chooser.element.hidden = feeds.length < 2;
      fields.hidden = remove.hidden = feeds.length === 0;
      add.disabled = feeds.length >= INPUT_LIMITS.feeds;
    },
  };
}

function planeWavePart(form: SceneFields): Part {
  const toggle = segmented(
    'Plane wave',
    [
      ['off', 'Off'],
      ['on', 'On'],
    ],
    (chosen) => form.set('planeWave', chosen === 'on' ? { theta: 90, phi: 90 } : undefined),
  );
  const polarization = segmented(
    'Polarization',
    [
      ['theta', 'E along θ'],
      ['phi', 'E along φ'],
    ],
    (chosen) => form.set('planeWave.polarization', chosen),
  );
  const cell = (key: string, label: string, unit: string): HTMLElement =>
    form.field({ key: `planeWave.${key}`, label, unit, className: 'cell' });
  const fields = group(
    cells(cell('theta', 'From θ', '°'), cell('phi', 'From φ', '°'), cell('amplitude', 'Amplitude', 'V/m')),
    row('Polarization', polarization.element),
  );
  return {
    element: section('Plane wave', toggle.element, fields),
    render({ scene: { planeWave } }) {
      toggle.set(planeWave ? 'on' : 'off');
      fields.hidden = !planeWave;
      polarization.set(planeWave?.polarization ?? null);
    },
  };
}

function solverPart(form: SceneFields): Part {
  const method = segmented(
    'Method',
    [
      ['galerkin', 'Galerkin'],
      ['collocation', 'Collocation'],
    ],
    (chosen) => form.set('solver.method', chosen),
  );
  const accuracy = segmented(
    'Accuracy',
    [
      ['draft', 'Draft'],
      ['standard', 'Standard'],
      ['fine', 'Fine'],
    ],
    (chosen) => form.set('solver.accuracy', chosen),
  );
  const name = form.field({ key: 'name', label: 'Scene name', unit: '', absent: 'none', className: 'row text' });
  return {
    element: section('Solver', null, row('Method', method.element), row('Accuracy', accuracy.element), name),
    render({ scene: { solver } }) {
      method.set(solver.method);
      accuracy.set(solver.accuracy);
    },
  };
}

export function scenePanel(app: Workbench): HTMLElement {
  const form = new SceneFields(app);
  const parts = [
    mirrorPart(form),
    feedsPart(form, app),
    frequencyPart(form, app),
    planeWavePart(form),
    solverPart(form),
  ];
  const viewOnly = h('p', { class: 'note' }, 'View only: the presenter sets the scene. You may zoom and probe.');
  const element = h('fieldset', { class: 'scene-form' }, viewOnly, form.fault, ...parts.map((part) => part.element));
  app.store.watch(
    (state) => [state.scene, state.refusal, state.selectedFeed, state.control, state.connection],
    (state) => {
      element.disabled = !state.control;
      viewOnly.hidden = state.control || state.connection !== 'online';
      for (const part of parts) part.render(state);
      form.render(state);
    },
  );
  return element;
}
