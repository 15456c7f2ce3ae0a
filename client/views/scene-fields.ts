// Fields that each edit one key of the scene. What the user types goes to the scene reader as it is.
import { formatFrequency, unitSymbol } from '../../shared/text/quantities.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { roundLength } from '../map/axis-ticks.ts';
import type { AppState } from '../state/app.ts';
import type { Change, Workbench } from '../state/editor.ts';
import { valueAt, withValues } from '../state/scene-edits.ts';
import { attempt, slider, textField } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { editable, lengthText } from '../ui/format.ts';
import { dismissButton } from './status.ts';

export interface SceneField {
  /** As in `mirror.width`. `feeds[]` stands for the selected feed. */
  key: string;
  label: string;
  name?: string;
  /** By default, the scene's unit of length. */
  unit?: string;
  /** Shown when the key is left out; an empty field then leaves it out. */
  absent?: string;
  /** A slider's usual range, in wavelengths. */
  slide?: [low: number, high: number];
  className?: string;
  /** Is told each entry, as it was typed. */
  entered?: (text: string) => void;
}

export const selectedFeed = ({ selectedFeed, scene }: AppState): number =>
  Math.min(selectedFeed, scene.feeds.length - 1);

function textOf(key: string, value: unknown): string {
  if (typeof value !== 'number') return typeof value === 'string' ? value : '';
  return key === 'frequency' ? formatFrequency(value, 12) : editable(value, 8);
}

export class SceneFields {
  /** Shows a refusal that belongs to no field on show. */
  readonly fault = h('div', { class: 'banner trouble', role: 'alert' });
  private readonly app: Workbench;
  /** Typed but refused. It is tried again with each later entry, since the mend may lie in another field. */
  private readonly typed = new Map<string, string | undefined>();
  private readonly fields: ((state: AppState) => boolean)[] = [];

  constructor(app: Workbench) {
    this.app = app;
  }

  /** Makes a change, or shows why it cannot be made. */
  change(make: (scene: Scene) => Change, gesture?: string): void {
    const { store, editor } = this.app;
    attempt(
      () => editor.edit(make(store.state.scene), gesture),
      ({ message, key }) => store.set({ refusal: { message, key: key ?? '' } }),
    );
  }

  set(key: string, value: unknown, gesture?: string): void {
    this.change((scene) => ({ scene: withValues(scene, [[key, value]]) }), gesture);
  }

  render(state: AppState): void {
    if (!state.refusal) this.typed.clear();
    const placed = this.fields.filter((render) => render(state)).length > 0;
    const message = state.refusal?.key === undefined || placed ? null : state.refusal.message;
    fill(this.fault, message, message !== null && dismissButton(this.app));
  }

  field(spec: SceneField): HTMLElement {
    const { store, editor } = this.app;
    const keyNow = (): string => spec.key.replace('[]', `[${selectedFeed(store.state)}]`);
    const field = textField({
      ...spec,
      placeholder: spec.absent,
      className: spec.className ?? (spec.slide ? 'row sliding' : 'row'),
      commit: (text) => {
        const key = keyNow();
        spec.entered?.(text);
        this.typed.delete(key);
        this.typed.set(key, spec.absent !== undefined && text.trim() === '' ? undefined : text);
        this.change((scene) => ({ scene: withValues(scene, this.typed) }));
      },
      revert: () => store.set({ refusal: null }),
    });
    const handle =
      spec.slide &&
      slider(
        `Slide the ${(spec.name ?? spec.label).toLowerCase()}`,
        (value) => this.set(keyNow(), value, spec.key),
        () => editor.endGesture(),
      );
    if (handle) field.label.after(handle.element);

    this.fields.push(({ scene, refusal }) => {
      const key = keyNow();
      const value = valueAt(scene, key);
      field.set(this.typed.get(key) ?? textOf(key, value), spec.unit ?? unitSymbol(scene.units));
      if (spec.slide && typeof value === 'number') {
        const [low, high] = spec.slide.map((bound) => bound * wavelengthInUnits(scene));
        handle?.set(value, { low, high, step: roundLength((high - low) / 150) }, lengthText(value, scene.units));
      }
      // A fault of a whole position is shown at the coordinate that was typed last.
      const ours =
        refusal?.key === key || (refusal?.key === key.replace(/\[\d]$/, '') && [...this.typed.keys()].at(-1) === key);
      const shown = refusal !== null && ours && !field.element.closest('.group[hidden], .row[hidden]');
      field.setFault(shown ? refusal.message : null);
      return shown;
    });
    return field.element;
  }
}
