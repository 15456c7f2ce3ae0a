// Pinned probes: the exact field at a few points, kept up to date as the scene changes.
import type { NamedPoint } from '../../shared/text/point-table.ts';
import { parsePointTable } from '../../shared/text/point-table.ts';
import { checkReach, parseVector, unitSymbol } from '../../shared/text/quantities.ts';
import { DEFINITIONS } from '../../shared/results/definitions.ts';
import { exposureLevels } from '../../shared/results/exposure.ts';
import type { ComplexVector, Probe } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { downloadButton } from '../net/downloads.ts';
import { standingQuery } from '../net/queries.ts';
import type { App } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import { dutyText } from '../state/exposure.ts';
import type { ViewSettings } from '../state/view-settings.ts';
import { attempt, button, fileChooser, iconButton } from '../ui/controls.ts';
import { fill, h, setAria, setText, uniqueId } from '../ui/dom.ts';
import { degrees, fixed, lengthText, modulus, pointText, prefixed, prefixFor, vectorLength } from '../ui/format.ts';
import { withFileText } from './read-file.ts';

const MOST_FILE_BYTES = 1 << 20;
/** In a longer list, only the newest probe starts unfolded. */
const MOST_UNFOLDED = 3;

/** A probe whose means over time are for the page's duty cycle. While the map shows exposure, its density comes first. */
type ShownProbe = Probe & { duty: number; exposure: boolean };

/** The duty cycle is set on the exposure map, and counts nowhere else. */
const dutyIn = ({ show, duty }: ViewSettings): number => (show === 'exposure' ? duty : 1);

/** Keeps the pinned probes answered while `wanted`, and calls `show` with each answer. */
export function followProbes(
  app: App,
  element: HTMLElement,
  wanted: (view: ViewSettings) => boolean,
  show: (probes: ShownProbe[], names: (string | undefined)[], scene: Scene) => void,
): void {
  standingQuery(app, {
    type: 'probe',
    element,
    question({ view }) {
      const ask = { points: view.probes.map(({ position }) => position), part: view.part };
      const labels = {
        names: view.probes.map(({ name }) => name),
        duty: dutyIn(view),
        exposure: view.show === 'exposure',
      };
      return ask.points.length > 0 && wanted(view) ? { ask, ...labels } : null;
    },
    draw: ({ probes }, { names, duty, exposure }, scene) =>
      show(
        probes.map((probe) => ({ ...probe, ...exposureLevels(probe, duty), duty, exposure })),
        names,
        scene,
      ),
  });
  app.store.watch(
    ({ view }) => [view.probes.length === 0],
    ({ view, scene }) => {
      if (view.probes.length === 0) show([], [], scene);
    },
  );
}

export function magnitudeText({ magnitude, density, exposure }: ShownProbe): string {
  const [value, unit] = exposure ? [density, 'W/m²'] : [magnitude, 'V/m'];
  return value === null ? 'unbounded' : prefixed(value, unit);
}

function errorText(error: number, field: ComplexVector, unit: string): string {
  const length = vectorLength(field);
  return prefixed(error, unit, 1) + (length > 0 ? ` (${Number(((100 * error) / length).toPrecision(1))} %)` : '');
}

function componentRows(field: string, unit: string, vector: ComplexVector): HTMLElement[] {
  const length = vectorLength(vector);
  const { prefix, size } = prefixFor(length);
  const decimals = Math.min(6, Math.max(0, 4 - Math.floor(Math.log10(length / size || 1))));
  return vector.map((component, axis) => {
    const phase = modulus(component) / size < 0.5 * 10 ** -decimals ? '' : `${fixed(degrees(component), 1)}°`;
    const cells = [...component.map((part) => fixed(part / size, decimals)), prefix + unit, phase];
    return h('tr', {}, h('th', { scope: 'row' }, field + 'xyz'[axis]), ...cells.map((cell) => h('td', {}, cell)));
  });
}

function details(probe: ShownProbe, { units, mirror, feeds }: Scene): HTMLElement[] {
  const { E, H, error, errorH, rmsE, rmsH, density, duty, distance, note } = probe;
  const heads = ['', 'Real', 'Imaginary', '', 'Phase'].map((text) => h(text ? 'th' : 'td', {}, text));
  const rows = E && H ? [...componentRows('E', 'V/m', E), ...componentRows('H', 'A/m', H)] : [];
  const atDuty = duty < 1 ? ` at ${dutyText(duty)}` : '';
  const bounded = E && H && error !== null && errorH !== null;
  const errors = bounded && `${errorText(error, E, 'V/m')}\n${errorText(errorH, H, 'A/m')}`;
  const rms = rmsE === null || rmsH === null ? null : `${prefixed(rmsE, 'V/m')}, ${prefixed(rmsH, 'A/m')}`;
  const facts = [
    ...(errors ? [['Error estimates', errors]] : []),
    ['Nearest metal', mirror || feeds.length > 0 ? lengthText(distance, units) : 'none'],
    ...(rms ? [[`RMS${atDuty}`, rms, DEFINITIONS.rms]] : []),
    ...(density === null ? [] : [[`Power density${atDuty}`, prefixed(density, 'W/m²'), DEFINITIONS.density]]),
  ];
  return [
    ...(rows.length > 0 ? [h('table', {}, h('thead', {}, h('tr', {}, ...heads)), h('tbody', {}, ...rows))] : []),
    h(
      'dl',
      { class: 'figures' },
      ...facts.map(([name, value, meaning]) => h('div', {}, h('dt', { title: meaning }, name), h('dd', {}, value))),
    ),
    ...(note ? [h('p', { class: 'note' }, note)] : []),
  ];
}

/** Its elements last from one answer to the next, and with them the focus and the folding. */
function probeCard(remove: () => void, number: number) {
  const [title, value, body] = [h('span', { class: 'probe-title' }), h('strong'), h('div', { class: 'probe-body' })];
  const summary = h('summary', {}, h('span', { class: 'badge' }, String(number)), title, value);
  const folder = h('details', {}, summary, body);
  return {
    element: h(
      'li',
      { class: 'probe-card', 'data-testid': 'probe' },
      folder,
      iconButton('close', `Remove probe ${number}`, remove),
    ),
    folder,
    show(probe: ShownProbe, name: string | undefined, scene: Scene): void {
      fill(title, name ? h('b', {}, name) : null, pointText(probe.position, scene.units));
      setText(value, magnitudeText(probe));
      fill(body, ...details(probe, scene));
    },
  };
}

/** One line is a point as people type it; more are a table. */
function readPoints(text: string, scene: Scene): NamedPoint[] {
  if (/[\n\t]/.test(text.trim())) return parsePointTable(text, scene);
  const position = parseVector(text, scene);
  checkReach(position, scene);
  return [{ position }];
}

function pointEntry({ store, editor }: Workbench): { element: HTMLElement; openFile: () => void } {
  const id = uniqueId();
  const input = h('textarea', {
    rows: 1,
    'aria-label': 'Coordinates of a probe',
    'aria-describedby': id,
    spellcheck: 'false',
  });
  const fault = h('p', { id, class: 'fault', role: 'alert' });
  const report = (message: string): void => {
    setText(fault, message);
    setAria(input, 'invalid', message !== '');
  };
  const resize = (): void => void (input.rows = Math.min(6, input.value.split('\n').length));
  const pin = (): void => {
    report('');
    if (input.value.trim() === '') {
      report('Type x, y and z, or paste rows from a spreadsheet.');
      return;
    }
    const pinned = attempt(
      () => editor.pin(readPoints(input.value, store.state.scene)),
      ({ message }) => report(message),
    );
    if (pinned) input.value = '';
    resize();
  };
  input.oninput = resize;
  input.onkeydown = (event) => {
    if (event.key !== 'Enter' || event.shiftKey) return;
    event.preventDefault();
    pin();
  };
  store.watch(
    ({ scene }) => [scene.units],
    ({ scene }) => (input.placeholder = `x, y, z in ${unitSymbol(scene.units)}, or pasted rows`),
  );
  const openFile = fileChooser('.csv,.tsv,.txt,.dat', (file) => {
    report('');
    void withFileText(file, MOST_FILE_BYTES, (text) => editor.pin(parsePointTable(text, store.state.scene)), report);
  });
  return { element: h('div', { class: 'point-entry' }, input, button('Pin', pin, 'button primary'), fault), openFile };
}

export function probesPanel(app: Workbench): HTMLElement {
  const { store, editor } = app;
  const list = h('ol', { class: 'probe-list' });
  const cards: ReturnType<typeof probeCard>[] = [];
  const entry = pointEntry(app);
  const partNote = h('p', { class: 'note' }, 'These are the fields of the mirror’s currents alone, as on the map.');
  const clear = button('Clear', () => editor.edit({ view: { probes: [] } }));
  const csv = downloadButton(app, 'Export CSV', () => {
    const { view } = store.state;
    const { probes, part } = view;
    return {
      kind: 'probes',
      points: probes.map(({ position }) => position),
      names: probes.map(({ name = '' }) => name),
      part,
      duty: dutyIn(view),
    };
  });

  followProbes(
    app,
    list,
    ({ panel }) => panel === 'probes',
    (probes, names, scene) => {
      for (const { element } of cards.splice(probes.length)) element.remove();
      const grown = probes.length > cards.length;
      for (let index = cards.length; index < probes.length; index++) {
        cards.push(
          probeCard(() => editor.edit({ view: { probes: store.state.view.probes.toSpliced(index, 1) } }), index + 1),
        );
        list.append(cards[index].element);
      }
      cards.forEach((card, index) => {
        if (grown) card.folder.open = probes.length <= MOST_UNFOLDED || index === probes.length - 1;
        card.show(probes[index], names[index], scene);
      });
    },
  );
  store.watch(
    ({ view }) => [view.probes.length, view.part],
    ({ view }) => {
      csv.disabled = clear.disabled = view.probes.length === 0;
      partNote.hidden = view.part === 'total';
    },
  );
  const buttons = h('div', { class: 'buttons' }, button('Open list…', entry.openFile), csv, clear);
  return h('div', { class: 'stack' }, entry.element, buttons, partNote, list);
}
