// What the workbench asks over the map. Unlike a notice, a question stays until it is answered.
import { counted } from '../../shared/text/wording.ts';
import { canStop, type LongSolves } from '../net/long-solves.ts';
import { roomAddress } from '../state/address-bar.ts';
import type { App } from '../state/app.ts';
import type { Workbench } from '../state/editor.ts';
import { encodeLink } from '../state/link.ts';
import { sameWork } from '../state/own-work.ts';
import { button, iconButton } from '../ui/controls.ts';
import { h, setText } from '../ui/dom.ts';
import { durationText, prefixed } from '../ui/format.ts';

function question(name: string, ...answers: HTMLElement[]) {
  const text = h('p', { role: 'alert' });
  const element = h(
    'div',
    { class: 'banner question', role: 'group', 'aria-label': name },
    text,
    h('div', { class: 'buttons' }, ...answers),
  );
  return {
    element,
    ask: (words: string | null): void => {
      element.hidden = words === null;
      setText(text, words ?? '');
    },
  };
}

export function longSolveQuestion({ store }: App, solves: LongSolves): HTMLElement {
  const { element, ask } = question(
    'Long solve',
    button('Solve', () => solves.proceed(), 'button small primary'),
    button('Go back', () => solves.goBack(), 'button small'),
  );
  store.watch(
    ({ withheld }) => [withheld],
    ({ withheld }) => {
      if (!withheld) {
        ask(null);
        return;
      }
      const { seconds, bytes, unknowns } = withheld.cost;
      const cost = `${durationText(seconds)} and ${prefixed(bytes, 'B', 2)}, for ${counted(unknowns)} unknowns`;
      ask(`${withheld.stopped ? 'Stopped. ' : ''}This scene takes ${cost}.`);
    },
  );
  return element;
}

export function stopButton({ store }: App, solves: LongSolves): HTMLElement {
  const element = button('Stop', () => solves.stop(), 'button small');
  store.watch(
    (state) => [canStop(state)],
    (state) => (element.hidden = !canStop(state)),
  );
  return element;
}

export function displacedQuestion({ store, editor }: Workbench): HTMLElement {
  const bringBack = (): void => {
    const { displaced } = store.state;
    if (displaced) editor.edit(displaced);
  };
  const workApart = (): void => {
    const { displaced } = store.state;
    const room = `apart-${Math.random().toString(36).slice(2, 8)}`;
    if (displaced) location.assign(roomAddress('/', room) + encodeLink(displaced));
  };
  const { element, ask } = question(
    'Replaced work',
    button('Bring mine back', bringBack, 'button small primary'),
    button('Keep both', workApart, 'button small'),
    iconButton('close', 'Dismiss', () => store.set({ displaced: null })),
  );
  store.watch(
    ({ displaced, scene, view }) => [displaced, scene, view],
    (state) => {
      const open = state.displaced !== null && !sameWork(state.displaced, state);
      if (state.displaced && !open) store.set({ displaced: null });
      ask(open ? 'Another page in this room has replaced your scene or probes.' : null);
    },
  );
  return element;
}
