// The page's form controls. Each has a label, and a `set` that shows a value without reporting it.
import { fill, h, setAria, uniqueId, type Child } from './dom.ts';
import { icon, type IconName } from './icons.ts';

export { attempt } from './attempt.ts';
export { takeBackEntry, textField, type TextField } from './text-field.ts';

export type Options<Value> = readonly (readonly [value: Value, label: string])[];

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
