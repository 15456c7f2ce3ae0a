import { DEFAULT_PRESET } from '../../shared/scene/presets.ts';
import { formatFrequency, UNITS } from '../../shared/text/quantities.ts';
import { wavelengthInMetres } from '../../shared/units.ts';
import type { Workbench } from '../state/editor.ts';
import { inUnits, tunedTo } from '../state/scene-edits.ts';
import { sameJson } from '../state/store.ts';
import { dropdown, row, segmented, slider } from '../ui/controls.ts';
import { h, setText } from '../ui/dom.ts';
import { prefixed } from '../ui/format.ts';
import { cells, folded, group, type Part, section } from './form-parts.ts';
import { frequencyNote } from './frequency-note.ts';
import { mirrorPart } from './mirror-form.ts';
import { scaleOffer } from './scale-offer.ts';
import { SceneFields } from './scene-fields.ts';
import { feedsPart, hornsPart } from './source-form.ts';

function frequencyPart(form: SceneFields, app: Workbench): Part {
  const { store, editor } = app;
  const offer = scaleOffer(form, app);
  const note = frequencyNote('The frequency');
  const frequency = form.field({
    key: 'frequency',
    label: 'Frequency',
    unit: '',
    className: 'row frequency',
    entered(text) {
      note.entered(text);
      offer.entered(text);
    },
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
    element: section(
      'Wave',
      wavelength,
      frequency,
      note.element,
      offer.element,
      tune,
      row('Lengths in', units.element),
    ),
    render(state) {
      const { scene } = state;
      offer.render(state);
      if (scene.frequency !== tuned) centre = tuned = scene.frequency;
      tuner.set(Math.log2(tuned / centre), { low: -1, high: 1, step: 0.01 }, formatFrequency(tuned, 4));
      note.show(scene.frequency);
      units.set(scene.units);
      setText(wavelength, `λ = ${prefixed(wavelengthInMetres(scene), 'm', 4, true)}`);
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
  const name = form.field({
    key: 'name',
    label: 'Scene name',
    unit: '',
    absent: 'none',
    className: 'row text',
    words: true,
  });
  return {
    element: section('Solver', null, row('Method', method.element), row('Accuracy', accuracy.element), name),
    render({ scene: { solver } }) {
      method.set(solver.method);
      accuracy.set(solver.accuracy);
    },
  };
}

function furtherPart(form: SceneFields): Part {
  const parts = [planeWavePart(form), solverPart(form)];
  const { element, setUsed } = folded('Plane wave, solver and name', ...parts.map((part) => part.element));
  element.classList.add('further');
  return {
    element,
    render(state) {
      const { planeWave, solver, name } = state.scene;
      for (const part of parts) part.render(state);
      setUsed(planeWave !== undefined || name !== undefined || !sameJson(solver, DEFAULT_PRESET.scene.solver));
    },
  };
}

export function scenePanel(app: Workbench): HTMLElement {
  const form = new SceneFields(app);
  const parts = [
    mirrorPart(form, app, 'mirror'),
    mirrorPart(form, app, 'subreflector'),
    feedsPart(form, app),
    hornsPart(form, app),
    frequencyPart(form, app),
    furtherPart(form),
  ];
  const viewOnly = h('p', { class: 'note' }, 'View only: the presenter sets the scene. You may zoom and probe.');
  const element = h('fieldset', { class: 'scene-form' }, viewOnly, form.fault, ...parts.map((part) => part.element));
  app.store.watch(
    (state) => [state.scene, state.refusal, state.selectedFeed, state.selectedHorn, state.control, state.connection],
    (state) => {
      element.disabled = !state.control;
      viewOnly.hidden = state.control || state.connection !== 'online';
      for (const part of parts) part.render(state);
      form.render(state);
    },
  );
  return element;
}
