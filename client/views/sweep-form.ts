// What to sweep, and over which range.
import { InputError } from '../../shared/errors.ts';
import { sceneNumber } from '../../shared/sweep/numbers.ts';
import { formatFrequency, parseFrequency } from '../../shared/text/quantities.ts';
import { REQUEST_LIMITS } from '../../shared/wire/limits.ts';
import type { ChartedWorkbench } from '../state/chart-state.ts';
import { sameJson } from '../state/store.ts';
import { dropdown, type Options, textField } from '../ui/controls.ts';
import { h, setText } from '../ui/dom.ts';
import { editable, parseCount } from '../ui/format.ts';
import { frequencyNote } from './frequency-note.ts';
import { fieldChoices, fieldUnit, usualRange } from './sweep-fields.ts';
import { type Range, rangeOf } from './sweep-question.ts';

const ENDS = ['from', 'to'] as const;

export function sweepForm({ store, editor, charts }: ChartedWorkbench): HTMLElement[] {
  const chooser = dropdown<string>('What to sweep', [], (key) => {
    editor.look({ vary: key === 'frequency' ? null : usualRange(store.state.scene, key) });
    const others = Object.entries(charts.state.markers).filter(([name]) => name !== 'sweep');
    charts.set({ markers: Object.fromEntries(others) });
  });
  const hint = h('p', { class: 'hint' });
  const notes = { from: frequencyNote('From'), to: frequencyNote('To') };

  function change(part: Partial<Omit<Range, 'key'>>): void {
    const { key, ...range } = { ...rangeOf(store.state), ...part };
    editor.look(key ? { vary: { key, ...range } } : { sweep: range });
  }
  function readEnd(end: (typeof ENDS)[number], text: string): number {
    const { key } = rangeOf(store.state);
    if (key) return sceneNumber(store.state.scene, key).parse(text);
    const hertz = parseFrequency(text);
    if (!(hertz > 0)) throw new InputError('A frequency must be above 0 Hz.');
    notes[end].entered(text);
    return hertz;
  }
  const cell = (label: string, commit: (text: string) => void) => textField({ label, className: 'cell', commit });
  const fields = {
    from: cell('From', (text) => change({ from: readEnd('from', text) })),
    to: cell('To', (text) => change({ to: readEnd('to', text) })),
    count: cell('Points', (text) => change({ count: parseCount(text, 2, REQUEST_LIMITS.frequencies) })),
  };

  let offered: Options<string> = [];
  store.watch(
    ({ scene, view }) => [scene, view.sweep, view.vary],
    (state) => {
      const { scene } = state;
      const { key, ...range } = rangeOf(state);
      const choices = fieldChoices(scene);
      if (!sameJson(choices, offered)) chooser.offer((offered = choices));
      chooser.set(key ?? 'frequency');
      for (const end of ENDS) {
        if (key) fields[end].set(editable(range[end], 8), fieldUnit(scene, key));
        else fields[end].set(formatFrequency(range[end]), '');
        notes[end].show(key ? NaN : range[end]);
      }
      fields.count.set(String(range.count));
      const movesLight = scene.horns && /^(mirror|subreflector|horns.*position)/.test(key ?? '');
      const remark = movesLight ? 'A horn keeps its aim and its taper angle.' : '';
      setText(hint, key ? remark : 'The metal keeps its physical size.');
      hint.hidden = hint.textContent === '';
    },
  );
  const cells = h('div', { class: 'cells' }, ...Object.values(fields).map(({ element }) => element));
  return [h('div', { class: 'group' }, chooser.element, hint), cells, notes.from.element, notes.to.element];
}
