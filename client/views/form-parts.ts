// What the sections of the scene form are built from.
import type { AppState } from '../state/app.ts';
import { h, type Child } from '../ui/dom.ts';

export interface Part {
  element: HTMLElement;
  render: (state: AppState) => void;
}

export const section = (title: string, control: Child, ...content: Child[]): HTMLElement =>
  h('section', { class: 'section', 'aria-label': title }, h('header', {}, h('h3', {}, title), control), ...content);

export const group = (...content: Child[]): HTMLElement => h('div', { class: 'group' }, ...content);

export const cells = (...content: Child[]): HTMLElement => h('div', { class: 'cells' }, ...content);

/** Fields that few scenes need. They unfold for a scene that uses them, and never fold under the hand. */
export function folded(title: string, ...content: Child[]) {
  const element = h('details', { class: 'folded' }, h('summary', {}, title), group(...content));
  let wasUsed = false;
  return {
    element,
    setUsed: (used: boolean): void => {
      if (used !== wasUsed) element.open = used || element.contains(document.activeElement);
      wasUsed = used;
    },
  };
}
