// Fields that each edit one key of the scene. What the user types goes to the scene reader as it is.
import { formatFrequency, unitSymbol } from '../../shared/text/quantities.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { roundLength } from '../map/axis-ticks.ts';
import { notify, type AppState } from '../state/app.ts';
import type { Change, Workbench } from '../state/editor.ts';
import { valueAt, withValues } from '../state/scene-edits.ts';
import { replacementNotice } from '../state/source-edits.ts';
import { attempt, slider, textField, type TextField } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { editable, lengthText } from '../ui/format.ts';
import { pageWords } from '../ui/page-words.ts';
import { decadeUnder } from '../ui/stepping.ts';
import { dismissButton } from './status.ts';

export interface SceneField {
  /** As in `mirror.width`. `feeds[]` stands for the selected feed, and `horns[]` for the selected horn. */
  key: string;
  label: string;
  name?: string;
  /** By default, the scene's unit of length. */
  unit?: string;
  /** Shown when the key is left out; an empty field then leaves it out. */
  absent?: string;
  /** A slider's usual range, in wavelengths. */
  slide?: [low: number, high: number];
  digits?: number;
  className?: string;
  /** The field holds a name, not a number. */
  words?: boolean;
  /** Is told each entry, as it was typed. */
  entered?: (text: string) => void;
}

export type SourceKind = 'feed' | 'horn';

export function selectedSource({ selectedFeed, selectedHorn, scene }: AppState, kind: SourceKind): number {
  const [index, list = []] = kind === 'feed' ? [selectedFeed, scene.feeds] : [selectedHorn, scene.horns];
  return Math.min(index, list.length - 1);
}

function textOf(key: string, value: unknown, digits = 8): string {
  if (Array.isArray(value)) return value.map((part: number) => editable(part, 3)).join(', ');
  if (typeof value !== 'number') return typeof value === 'string' ? value : '';
  return key === 'frequency' ? formatFrequency(value, 12) : editable(value, digits);
}

interface Field {
  key: () => string;
  control: TextField;
  render: (scene: Scene) => void;
}

export class SceneFields {
  /** Shows a refusal that belongs to no field on show. */
  readonly fault = h('div', { class: 'banner trouble', role: 'alert' });
  private readonly app: Workbench;
  /** Typed but refused. It is tried again with each later entry, since the mend may lie in another field. */
  private readonly typed = new Map<string, string | undefined>();
  /** Whether the last change came from a field, and not from a button or a slider. */
  private wasTyped = false;
  private readonly fields: Field[] = [];

  constructor(app: Workbench) {
    this.app = app;
  }

  /** Makes a change, or shows why it cannot be made. */
  change(make: (scene: Scene) => Change, gesture?: string): void {
    const { store, editor } = this.app;
    this.wasTyped = false;
    attempt(
      () => {
        const before = store.state.scene;
        editor.edit(make(before), gesture);
        const notice = replacementNotice(before, store.state.scene);
        if (notice) notify(this.app, notice);
      },
      ({ message, key }) => store.set({ refusal: { message: pageWords(message), key: key ?? '' } }),
    );
  }

  set(key: string, value: unknown, gesture?: string): void {
    this.change((scene) => ({ scene: withValues(scene, [[key, value]]) }), gesture);
  }

  render(state: AppState): void {
    if (!state.refusal) this.typed.clear();
    const faulty = state.refusal?.key === undefined ? undefined : this.fieldAtFault(state.refusal.key);
    for (const field of this.fields) {
      field.render(state.scene);
      field.control.setFault(field === faulty ? (state.refusal?.message ?? null) : null);
    }
    const message = state.refusal?.key === undefined || faulty ? null : state.refusal.message;
    fill(this.fault, message, message !== null && dismissButton(this.app));
  }

  /** A fault of a whole position, or of two pieces together, is shown at the field that was typed last. */
  private fieldAtFault(key: string): Field | undefined {
    const onShow = this.fields.filter(
      ({ control }) => !control.element.closest('.scene-form [hidden], details:not([open])'),
    );
    const find = (wanted?: string): Field | undefined => onShow.find((field) => field.key() === wanted);
    return find(key) ?? (this.wasTyped ? find([...this.typed.keys()].at(-1)) : undefined);
  }

  field(spec: SceneField): HTMLElement {
    const { store, editor } = this.app;
    const keyNow = (): string =>
      spec.key.replace(/(feed|horn)s\[]/, (_, kind: SourceKind) => `${kind}s[${selectedSource(store.state, kind)}]`);
    const field = textField({
      ...spec,
      placeholder: spec.absent,
      step: /position|offset/.test(spec.key) ? () => decadeUnder(wavelengthInUnits(store.state.scene) / 10) : undefined,
      className: spec.className ?? (spec.slide ? 'row sliding' : 'row'),
      commit: (text) => {
        const key = keyNow();
        spec.entered?.(text);
        this.typed.delete(key);
        this.typed.set(key, spec.absent !== undefined && text.trim() === '' ? undefined : text);
        this.change((scene) => ({ scene: withValues(scene, this.typed) }));
        this.wasTyped = true;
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

    const render = (scene: Scene): void => {
      const key = keyNow();
      const value = valueAt(scene, key);
      field.set(this.typed.get(key) ?? textOf(key, value, spec.digits), spec.unit ?? unitSymbol(scene.units));
      if (spec.slide && typeof value === 'number') {
        const [low, high] = spec.slide.map((bound) => bound * wavelengthInUnits(scene));
        handle?.set(value, { low, high, step: roundLength((high - low) / 150) }, lengthText(value, scene.units));
      }
    };
    this.fields.push({ key: keyNow, control: field, render });
    return field.element;
  }
}
