// "Hold": a panel keeps its present answer, and draws it beside the next ones under its scene's name.
import type { Scene } from '../../shared/scene/scene.ts';
import { metresPerUnit } from '../../shared/units.ts';
import { physicsOf, type Figure, type Question } from '../state/answer-keeper.ts';
import type { Charted } from '../state/chart-state.ts';
import { fingerprint } from '../state/fingerprint.ts';
import type { Panel } from '../state/panel-settings.ts';
import { button } from '../ui/controls.ts';
import { h, setText } from '../ui/dom.ts';
import { sceneTitle } from './naming.ts';

const LONGEST_TITLE = 80;

export interface Answered<Q, Answer> {
  answer: Answer;
  question: Q;
  scene: Scene;
}

export interface HoldableFigure<Q extends Question, Answer> extends Omit<Figure<Q, Answer>, 'draw'> {
  draw: (now: Answered<Q, Answer>, held: Answered<Q, Answer> | null) => void;
  /** What the note says of the held question, beside its scene's name. */
  detail?: (held: Answered<Q, Answer>) => string;
}

const sceneKey = (scene: Scene): string => fingerprint(physicsOf(scene));

/** A figure for an answer keeper, and the note that names what it holds. */
export function holdable<Q extends Question, Answer>(
  { charts }: Charted,
  panel: Panel,
  { element, draw, drawFault, detail }: HoldableFigure<Q, Answer>,
): { figure: Figure<Q, Answer>; note: HTMLElement } {
  const note = h('p', { class: 'held-note', 'data-testid': 'held' });
  let last: Answered<Q, Answer> | null = null;
  let kept: (Answered<Q, Answer> & { id: number }) | null = null;

  /** A wall may hear of a hold before it has the answer, and then takes the first that it gets for that scene. */
  function show(current: boolean): void {
    const hold = charts.state.held[panel];
    if (kept?.id !== hold?.id) kept = null;
    if (hold && !kept && last && current && sceneKey(last.scene) === hold.scene) kept = { ...last, id: hold.id };
    setText(note, hold && kept ? [`Held: ${hold.title}`, detail?.(kept)].filter(Boolean).join(' · ') : '');
    if (last) draw(last, kept);
  }
  charts.watch(
    ({ held }) => [held[panel]?.id],
    () => show(element.dataset.answer === 'current' && element.dataset.fault === undefined),
  );
  const figure: Figure<Q, Answer> = {
    element,
    draw(answer, question, scene) {
      last = { answer, question, scene };
      show(true);
    },
    drawFault:
      drawFault &&
      ((...fault) => {
        last = null;
        drawFault(...fault);
      }),
  };
  return { figure, note };
}

/** It can be pressed once every figure in `page` has its answer. */
export function holdButton({ store, charts }: Charted, panel: Panel, page: HTMLElement): HTMLElement {
  const holding = (): boolean => charts.state.held[panel] !== undefined;
  function toggle(): void {
    const { state } = store;
    const title = sceneTitle(state).title.slice(0, LONGEST_TITLE);
    const hold = holding() ? undefined : { id: Date.now(), scene: sceneKey(state.scene), title };
    charts.set({ held: { ...charts.state.held, [panel]: hold } });
  }
  const element = button('', toggle, 'button small hold');
  function update(): void {
    const answered = page.querySelector('[data-answer="current"]:not([data-fault])');
    element.disabled = !holding() && (!answered || page.querySelector('[aria-busy="true"]') !== null);
    element.title = holding() ? 'Drop what is held' : 'Keep these curves and figures beside the next scene’s';
    element.classList.toggle('holding', holding());
    setText(element, holding() ? 'Release' : 'Hold');
  }
  new MutationObserver(update).observe(page, { subtree: true, attributeFilter: ['data-answer', 'aria-busy'] });
  charts.watch(({ held }) => [held[panel]], update);
  return element;
}

/** The present answer and the held one, each drawn by one function. */
export const withHeld = <Shown, Item>(
  now: Shown,
  held: Shown | null,
  items: (shown: Shown, held: boolean) => Item[],
): Item[] => [...items(now, false), ...(held ? items(held, true) : [])];

/** From one scene's lengths to another's. Wavelengths stay wavelengths, whatever the frequency. */
export const lengthFactor = (from: Scene, to: Scene): number =>
  from.units === to.units ? 1 : metresPerUnit(from) / metresPerUnit(to);
