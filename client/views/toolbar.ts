// What the map shows, and in which colours.
import { onScale, type ColourRange } from '../../shared/results/colour-range.ts';
import { InputError } from '../../shared/errors.ts';
import { parseNumber } from '../../shared/text/quantities.ts';
import { inDecibels } from '../map/colouring.ts';
import { wavePhase } from '../map/field-map.ts';
import { componentOf, quantityOf } from '../map/quantity.ts';
import type { Workbench } from '../state/editor.ts';
import type { ViewSettings } from '../state/view-settings.ts';
import { button, dropdown, menu, row, segmented, textField } from '../ui/controls.ts';
import { fill, h, setAria } from '../ui/dom.ts';
import { editable } from '../ui/format.ts';
import { icon } from '../ui/icons.ts';

const CHANNELS = ['E', 'Ex', 'Ey', 'Ez', 'H', 'Hx', 'Hy', 'Hz'] as const;
const STRENGTHS = [...CHANNELS.map((name) => [name, `|${name}|`] as const), ['exposure', 'Exposure'] as const];
export const SCALES = [
  ['db', 'Decibels'],
  ['linear', 'Linear'],
] as const;

/** The exposure map's range is kept in decibels like the others, but read and typed in W/m² like its bar. */
const inWatts = ({ show, scale }: ViewSettings): boolean => show === 'exposure' && scale === 'db';
const endText = (end: number, view: ViewSettings): string =>
  inWatts(view) ? editable(10 ** (end / 10), 4) : editable(end);

function colourMenu({ store, editor }: Workbench): HTMLElement {
  const scale = segmented('Colour scale', SCALES, (chosen) => editor.look({ scale: chosen, range: null }));
  const mode = segmented(
    'Colour range',
    [
      ['automatic', 'Automatic'],
      ['locked', 'Locked'],
    ],
    (chosen) => editor.look({ range: chosen === 'locked' ? store.state.range : null }),
  );
  const setEnd = (end: number) => (text: string) => {
    const { range, view } = store.state;
    const typed = parseNumber(text);
    if (inWatts(view) && typed <= 0) throw new InputError('On a scale of decibels, both ends must be over 0 W/m².');
    const value = inWatts(view) ? onScale(typed, 'db-power') : typed;
    const ends = (view.range ?? range ?? [0, 1]).with(end, value) as ColourRange;
    // A wave keeps its zero in the middle.
    const [low, high] = view.show === 'wave' ? [-Math.abs(value), Math.abs(value)] : ends;
    if (!(low < high))
      throw new InputError(`The bottom, ${endText(low, view)}, must lie under the top, ${endText(high, view)}.`);
    editor.look({ range: [low, high] });
  };
  const ends = ['Bottom', 'Top'].map((label, end) => textField({ label, commit: setEnd(end) }));
  const scaleRow = row('Scale', scale.element);
  const lock = h('span', { title: 'The range is locked' }, icon('lock'));
  const element = menu(
    [lock, 'Colours'],
    'colours to-left',
    scaleRow,
    row('Range', mode.element),
    ends[1].element,
    ends[0].element,
  );

  store.watch(
    ({ view, range }) => [view, range],
    (state) => {
      const { view } = state;
      const quantity = quantityOf(state);
      const range = view.range ?? state.range;
      element.hidden = view.show === 'phase';
      scaleRow.hidden = view.show === 'wave';
      lock.hidden = view.range === null;
      scale.set(view.scale);
      mode.set(view.range ? 'locked' : 'automatic');
      const unit = inDecibels(quantity.scale) && !inWatts(view) ? 'dB' : quantity.unit;
      ends.forEach((field, end) => field.set(range ? endText(range[end], view) : '', unit));
    },
  );
  return element;
}

export function toolbar(app: Workbench, exposureBar: HTMLElement): HTMLElement {
  const { store, editor } = app;
  /** A range that was set for one unit means nothing in another. */
  const change = (patch: Partial<ViewSettings>): void => {
    const { scene, view } = store.state;
    const [before, after] = [view, { ...view, ...patch }].map((settings) => quantityOf({ scene, view: settings }));
    const comparable = before.unit === after.unit && before.scale === after.scale;
    editor.look({ ...patch, range: comparable ? view.range : null });
  };

  const show = segmented(
    'Show',
    [
      ['strength', 'Strength'],
      ['wave', 'Wave'],
      ['phase', 'Phase'],
      ['power', 'Power flow'],
    ],
    (chosen) => change({ show: chosen }),
  );
  // Exposure is one more kind of strength, so it needs no control of its own until it is chosen.
  const channel = dropdown<ViewSettings['channel'] | 'exposure'>('Field component', [], (chosen) => {
    const { show } = store.state.view;
    change(
      chosen === 'exposure' ? { show: chosen } : { channel: chosen, show: show === 'exposure' ? 'strength' : show },
    );
  });
  const part = segmented(
    'Part of the field',
    [
      ['total', 'Total'],
      ['mirror', 'Mirror only'],
    ],
    (chosen) => editor.look({ part: chosen }),
  );
  const pause = button(
    '',
    () => editor.look({ pausedAt: store.state.view.pausedAt === null ? Math.round(wavePhase()) : null }),
    'icon-button',
  );

  store.watch(
    ({ view, scene }) => [
      view.show,
      view.channel,
      view.part,
      view.pausedAt,
      componentOf(view.channel, scene),
      scene.mirror === null,
    ],
    ({ view, scene }) => {
      const exposure = view.show === 'exposure';
      const whole = exposure || view.show === 'strength';
      show.set(view.show === 'exposure' ? 'strength' : view.show);
      channel.offer(whole ? STRENGTHS : CHANNELS.filter((name) => name.length > 1).map((name) => [name, name]));
      channel.set(exposure ? 'exposure' : whole ? view.channel : componentOf(view.channel, scene));
      channel.element.hidden = view.show === 'power';
      part.set(view.part);
      part.element.hidden = !scene.mirror || exposure;
      pause.hidden = view.show !== 'wave';
      pause.title = view.pausedAt === null ? 'Pause the wave' : 'Play the wave';
      setAria(pause, 'label', pause.title);
      fill(pause, icon(view.pausedAt === null ? 'pause' : 'play'));
    },
  );
  return h(
    'div',
    { class: 'toolbar' },
    show.element,
    channel.element,
    part.element,
    pause,
    colourMenu(app),
    exposureBar,
  );
}
