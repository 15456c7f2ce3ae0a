// Decides what a figure may show. No view keeps or checks an answer by itself.
import type { Scene } from '../../shared/scene/scene.ts';
import { setAria } from '../ui/dom.ts';

/** Plain JSON: all that a figure depends on, besides the scene. Only `ask` changes the answer; the rest is for drawing. */
export interface Question<Ask = unknown> {
  ask: Ask;
}

/** A question about one scene. */
export interface Posed<Q extends Question> {
  question: Q;
  scene: Scene;
  /** Equal where one answer serves both. */
  topic: string;
}

export type Reply<Q extends Question, Answer> = Posed<Q> & ({ answer: Answer } | { fault: string });

export interface Figure<Q extends Question, Answer> {
  /** Is given `data-answer`, and `aria-busy` while it waits. */
  element: HTMLElement;
  /** Must read nothing but its arguments, which always belong together. */
  draw: (answer: Answer, question: Q, scene: Scene) => void;
  /** By default, the server's reason takes the figure's place. */
  drawFault?: (message: string, question: Q, scene: Scene) => void;
}

/**
 * `current` answers what the page asks now. `trailing` answers an earlier step of a drag: it stays, so that nothing
 * flickers, and fades if it lags. After any other change there is `none`, and the figure is an empty space of its size.
 */
type Standing = 'current' | 'trailing' | 'none';

/** A scene's name changes no answer. */
export const physicsOf = (scene: Scene): string => JSON.stringify({ ...scene, name: undefined });

export function pose<Q extends Question>(question: Q, scene: Scene): Posed<Q>;
export function pose<Q extends Question>(question: Q | null, scene: Scene): Posed<Q> | null;
export function pose<Q extends Question>(question: Q | null, scene: Scene): Posed<Q> | null {
  return question && { question, scene, topic: physicsOf(scene) + JSON.stringify(question.ask) };
}

export class AnswerKeeper<Q extends Question, Answer> {
  private readonly figure: Figure<Q, Answer>;
  private standing: Standing = 'none';
  private wantedKey = '';
  private drawn: { reply: Reply<Q, Answer>; key: string } | null = null;
  /** Kept even if it is not wanted when it comes, since an undo may ask for it again before the server hears. */
  private latest: Reply<Q, Answer> | null = null;

  constructor(figure: Figure<Q, Answer>) {
    this.figure = figure;
  }

  take(reply: Reply<Q, Answer>): void {
    this.latest = reply;
    if (this.standing === 'trailing') this.draw(reply, reply, '');
  }

  hasAnswer({ topic }: Posed<Q>): boolean {
    return this.latest?.topic === topic && 'answer' in this.latest;
  }

  /** `dragged` says that the last change was a step of a drag. */
  show(wanted: Posed<Q> | null, dragged: boolean): void {
    const key = wanted ? wanted.topic + JSON.stringify({ ...wanted.question, ask: null }) : '';
    const reply = [this.latest, this.drawn?.reply].find((known) => known?.topic === wanted?.topic);
    const mayTrail = wanted && this.standing !== 'none' && (dragged || key === this.wantedKey);
    this.wantedKey = key;
    if (wanted && reply) {
      if (this.standing === 'none' || reply !== this.drawn?.reply || key !== this.drawn.key) {
        this.draw(reply, wanted, key);
      }
      this.standing = 'current';
    } else if (mayTrail) {
      this.standing = 'trailing';
    } else {
      delete this.figure.element.dataset.fault;
      this.standing = 'none';
    }
    this.figure.element.dataset.answer = this.standing;
    setAria(this.figure.element, 'busy', wanted !== null && this.standing !== 'current');
  }

  private draw(reply: Reply<Q, Answer>, { question, scene }: Posed<Q>, key: string): void {
    const { element, draw, drawFault } = this.figure;
    this.drawn = { reply, key };
    delete element.dataset.fault;
    if ('answer' in reply) draw(reply.answer, question, scene);
    else if (drawFault) drawFault(reply.fault, question, scene);
    else element.dataset.fault = reply.fault;
  }
}
