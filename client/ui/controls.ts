// The page's form controls. Each has a label, and a `set` that shows a value without reporting it.
import { InputError } from '../../shared/errors.ts';
import { fill, h, setAria, setText, uniqueId, type Child } from './dom.ts';
import { icon, type IconName } from './icons.ts';

export type Options<Value> = readonly (readonly [value: Value, label: string])[];

/** Runs an action on what the user gave, and passes on the message of an InputError. Says whether it went well. */
export function attempt(action: () => void, report: (error: InputError) => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    report(error);
    return false;
  }
}

export function button(label: Child[] | string, press: () => void, className = 'button'): HTMLButtonElement {
  const element = h('button', { type: 'button', class: className }, ...(Array.isArray(label) ? label : [label]));
  element.onclick = press;
  return element;
}

export function iconButton(name: IconName, label: string, press: () => void): HTMLButtonElement {
  const element = button([icon(name)], press, 'icon-button');
  element.title = label;
  setAria(element, 'label', label);
  return element;
}

/** Radio buttons side by side. */
export function segmented<Value extends string>(
  label: string,
  options: Options<Value>,
  choose: (value: Value) => void,
) {
  const name = uniqueId();
  const inputs = options.map(([value]) => {
    const input = h('input', { type: 'radio', name, value });
    input.onchange = () => choose(value);
    return input;
  });
  const labels = options.map(([, text], index) => h('label', {}, inputs[index], h('span', {}, text)));
  return {
    element: h('div', { class: 'segmented', role: 'radiogroup', 'aria-label': label }, ...labels),
    set: (value: Value | null) => inputs.forEach((input) => (input.checked = input.value === value)),
  };
}

export function dropdown<Value extends string>(label: string, options: Options<Value>, choose: (value: Value) => void) {
  const element = h('select', { 'aria-label': label });
  const offer = (choices: Options<Value>): void =>
    fill(element, ...choices.map(([value, text]) => h('option', { value }, text)));
  offer(options);
  element.onchange = () => choose(element.value as Value);
  return { element, offer, set: (value: Value) => void (element.value = value) };
}

export const row = (label: string, ...controls: Child[]): HTMLElement =>
  h('div', { class: 'row' }, h('span', { class: 'row-label' }, label), ...controls);

export interface TextField {
  element: HTMLElement;
  label: HTMLElement;
  /** The input with its unit. */
  box: HTMLElement;
  input: HTMLInputElement;
  /** Never overwrites what the user is typing. */
  set: (text: string, unit?: string) => void;
  setFault: (message: string | null) => void;
}

export interface TextFieldOptions {
  label: string;
  /** For assistive technology, where the label alone would be unclear. */
  name?: string;
  unit?: string;
  placeholder?: string;
  className?: string;
  /** On Enter, or on leaving the field. An InputError that it throws is shown under the field. */
  commit: (text: string) => void;
  /** On Escape. */
  revert?: () => void;
}

export function textField(options: TextFieldOptions): TextField {
  const [id, faultId] = [uniqueId(), uniqueId()];
  const input = h('input', {
    id,
    type: 'text',
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: 'false',
    placeholder: options.placeholder,
    'aria-label': options.name,
    'aria-describedby': faultId,
  });
  const unit = h('span', { class: 'unit' }, options.unit ?? '');
  const fault = h('p', { id: faultId, class: 'fault', role: 'alert' });
  let shown = '';
  let typing = false;

  const setFault = (message: string | null): void => {
    setText(fault, message ?? '');
    setAria(input, 'invalid', message !== null);
  };
  input.oninput = () => (typing = true);
  input.onblur = () => (typing = false);
  input.onchange = () => {
    typing = false;
    setFault(null);
    attempt(
      () => options.commit(input.value),
      ({ message }) => setFault(message),
    );
  };
  input.onkeydown = ({ key }) => {
    if (key !== 'Escape') return;
    typing = false;
    input.value = shown;
    setFault(null);
    options.revert?.();
  };

  const label = h('label', { for: id, class: 'row-label' }, options.label);
  const box = h('span', { class: 'input' }, input, unit);
  return {
    element: h('div', { class: options.className ?? 'row' }, label, box, fault),
    label,
    box,
    input,
    setFault,
    set(text, unitText) {
      if (text !== shown) setFault(null);
      shown = text;
      if (!typing) input.value = text;
      if (unitText !== undefined) setText(unit, unitText);
    },
  };
}

export interface SliderRange {
  low: number;
  high: number;
  step: number;
}

export function slider(label: string, slide: (value: number) => void, release?: () => void) {
  const element = h('input', { type: 'range', 'aria-label': label });
  let held = false;
  element.oninput = () => slide(element.valueAsNumber);
  element.onchange = () => release?.();
  element.onpointerdown = () => (held = true);
  for (const type of ['pointerup', 'pointercancel']) addEventListener(type, () => (held = false));
  return {
    element,
    /** The range stands still under the hand. */
    set(value: number, { low, high, step }: SliderRange, valueText: string): void {
      setAria(element, 'valuetext', valueText);
      if (held) return;
      const onStep = (bound: number): string => (Math.round(bound / step) * step).toPrecision(12);
      Object.assign(element, { min: onStep(Math.min(low, value)), max: onStep(Math.max(high, value)), step });
      element.valueAsNumber = value;
    },
  };
}

/** A button that opens a card beneath it. Escape, or a press or focus elsewhere, closes it. */
export function menu(summary: Child[], className: string, ...content: Child[]): HTMLDetailsElement {
  const opener = h('summary', { class: 'button quiet' }, ...summary, icon('down'));
  const element = h('details', { class: `menu ${className}` }, opener, h('div', { class: 'menu-card' }, ...content));
  const closeFromOutside = ({ target }: Event): void => {
    if (!element.contains(target as Node)) element.open = false;
  };
  addEventListener('pointerdown', closeFromOutside, true);
  addEventListener('focusin', closeFromOutside);
  const close = (): void => {
    element.open = false;
    opener.focus();
  };
  element.onkeydown = ({ key }) => {
    if (key === 'Escape') close();
  };
  element.addEventListener('click', ({ target }) => (target as Element).closest('.menu-item') && close(), true);
  return element;
}

export function dialog(title: string, ...content: Child[]): HTMLDialogElement {
  const id = uniqueId();
  const close = iconButton('close', 'Close', () => element.close());
  const header = h('header', {}, h('h2', { id }, title), close);
  const element = h('dialog', { 'aria-labelledby': id }, h('div', { class: 'stack' }, header, ...content));
  element.onpointerdown = ({ target }) => {
    if (target === element) element.close();
  };
  document.body.append(element);
  return element;
}

/** Returns the function that opens the file chooser. */
export function fileChooser(accept: string, take: (file: File) => void): () => void {
  const input = h('input', { type: 'file', accept, hidden: '' });
  input.onchange = () => {
    const file = input.files?.item(0);
    input.value = '';
    if (file) take(file);
  };
  document.body.append(input);
  return () => input.click();
}
