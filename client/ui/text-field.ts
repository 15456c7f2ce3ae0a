// A field for a number or a name, with its label, its unit and its fault.
import { attempt } from './attempt.ts';
import { h, setAria, setText, uniqueId } from './dom.ts';
import { editable } from './format.ts';
import { readWritten, stepped, usualStep } from './stepping.ts';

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
  /** The field holds a name, which is neither stepped nor rounded. */
  words?: boolean;
  /** What an arrow key adds, in the field's unit, where the number's own size is no guide. */
  step?: () => number;
  /** On Enter, an arrow key, or on leaving the field. An InputError that it throws is shown under the field. */
  commit: (text: string) => void;
  /** On Escape. */
  revert?: () => void;
}

const DIRECTIONS: Partial<Record<string, number>> = { ArrowUp: 1, ArrowDown: -1 };
const TAKE_BACK = 'take-back';

/** Does to a field what Escape does. */
export const takeBackEntry = (input: HTMLElement): void => void input.dispatchEvent(new Event(TAKE_BACK));

/** Covers a number that is too long for its box with five of its digits, or those that fit. The value stays whole. */
function fit(input: HTMLInputElement, cover: HTMLElement): void {
  const { value } = input;
  setText(cover, '');
  if (!/^-?\d+\.\d+(e[-+]\d+)?$/.test(value) || input.scrollWidth <= input.clientWidth) return;
  for (const digits of [5, 4, 3, 2]) {
    setText(cover, editable(Number(value), digits));
    if (cover.offsetWidth <= input.clientWidth || !cover.textContent.includes('.')) return;
  }
}

/** The step stays the same through a run of presses, so that as many the other way lead back. */
function addStepping(input: HTMLInputElement, unit: HTMLElement, ownStep?: () => number): void {
  let run: { suffix: string; step: number } | null = null;
  for (const type of ['input', 'blur']) input.addEventListener(type, () => (run = null));
  input.addEventListener('keydown', (event) => {
    const direction = DIRECTIONS[event.key];
    const written = direction && !event.ctrlKey && !event.metaKey ? readWritten(input.value) : null;
    if (!direction || !written) return;
    event.preventDefault();
    const { suffix } = written;
    if (run?.suffix !== suffix) {
      run = { suffix, step: ownStep && suffix === '' ? ownStep() : usualStep(written, unit.textContent) };
    }
    input.value = stepped(written, direction * run.step * (event.shiftKey ? 10 : event.altKey ? 0.1 : 1));
    input.dispatchEvent(new Event('change', { bubbles: true }));
  });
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
  const cover = h('span', { class: 'rounded', 'aria-hidden': 'true' });
  const fault = h('p', { id: faultId, class: 'fault', role: 'alert' });
  /** The text that was last set, and the one that was last set or entered. */
  let shown = '';
  let held = '';

  const setTyping = (typing: boolean): void => void input.toggleAttribute('data-typing', typing);
  const setFault = (message: string | null): void => {
    setText(fault, message ?? '');
    setAria(input, 'invalid', message !== null);
  };
  const display = (): void => {
    if (!input.hasAttribute('data-typing') && input.value !== held) input.value = held;
    if (!options.words) fit(input, cover);
  };
  const takeBack = (): void => {
    setTyping(false);
    held = shown;
    display();
    setFault(null);
    options.revert?.();
  };
  input.oninput = () => setTyping(input.value !== held);
  input.onblur = () => {
    if (input.hasAttribute('data-typing')) held = input.value;
    setTyping(false);
    display();
  };
  input.onchange = () => {
    setTyping(false);
    held = input.value;
    setFault(null);
    attempt(
      () => options.commit(held),
      ({ message }) => setFault(message),
    );
  };
  input.onkeydown = ({ key }) => {
    if (key === 'Escape') takeBack();
  };
  input.addEventListener(TAKE_BACK, takeBack);
  if (!options.words) addStepping(input, unit, options.step);
  new ResizeObserver(display).observe(input);

  const label = h('label', { for: id, class: 'row-label' }, options.label);
  const box = h('span', { class: 'input' }, cover, input, unit);
  return {
    element: h('div', { class: options.className ?? 'row' }, label, box, fault),
    label,
    box,
    input,
    setFault,
    set(text, unitText) {
      if (text !== shown) setFault(null);
      if (unitText !== undefined) setText(unit, unitText);
      shown = text;
      // Fitting costs a layout, and most steps of a drag leave most fields alone.
      if (text === held) return;
      held = text;
      display();
    },
  };
}
