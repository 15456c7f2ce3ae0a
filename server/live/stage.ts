import type { ServerMessage, State } from '../../shared/wire/protocol.ts';
import type { Context } from './context.ts';
import type { Outbox } from './outbox.ts';
import { sceneIdOf, Showing } from './showing.ts';

export type Content = Pick<State, 'scene' | 'presentation' | 'presented' | 'tour'>;

export interface Spectator {
  readonly outbox: Outbox;
  /** Drop all work for the last scene, and start on this one. */
  show(showing: Showing): void;
}

/** The wait for a first picture doubles with each one missed, this many times at most. */
const MAX_DOUBLINGS = 3;

/**
 * A scene and those who watch it: a room's, or the tour's. It is solved only while someone watches.
 * In a drag, scenes come faster than pictures. Only the latest is kept, and it waits for the picture under way.
 */
export class Stage {
  readonly #owner: string;
  readonly #context: Context;
  readonly #spectators = new Set<Spectator>();
  /** Each author's last `present`, to be echoed with the next state. */
  readonly #receipts = new Map<Spectator, number>();
  #content: Content;
  #next: Content | undefined;
  #showing: Showing | undefined;
  /** Runs while the first picture is under way. */
  #hold: NodeJS.Timeout | undefined;
  #missed = 0;

  constructor(owner: string, content: Content, context: Context) {
    this.#owner = owner;
    this.#content = content;
    this.#context = context;
  }

  get latest(): Content {
    return this.#next ?? this.#content;
  }

  get showing(): Showing | undefined {
    return this.#showing;
  }

  add(spectator: Spectator): void {
    const showing = this.#showing ?? this.#start();
    this.#spectators.add(spectator);
    this.#sendState([spectator], showing);
    this.#introduce([spectator], showing);
  }

  remove(spectator: Spectator): void {
    this.#spectators.delete(spectator);
    this.#receipts.delete(spectator);
    if (this.#spectators.size > 0) return;
    this.#stop();
    this.#advance();
  }

  update(change: Partial<Content>, receipt?: { author: Spectator; id: number }): void {
    this.#next = { ...this.latest, ...change };
    if (receipt) this.#receipts.set(receipt.author, receipt.id);
    if (!this.#hold || sceneIdOf(this.#next.scene) === this.#showing?.sceneId) this.#advance();
  }

  #advance(): void {
    if (!this.#next) return;
    this.#content = this.#next;
    this.#next = undefined;
    if (this.#spectators.size === 0) return;

    const shown = this.#showing;
    if (shown?.sceneId === sceneIdOf(this.#content.scene) && shown.status?.type !== 'error') {
      shown.scene = this.#content.scene;
      this.#sendState(this.#spectators, shown);
      return;
    }
    this.#stop();
    const showing = this.#start();
    this.#sendState(this.#spectators, showing);
    this.#introduce(this.#spectators, showing);
  }

  #start(): Showing {
    const showing = new Showing(this.#content.scene, this.#owner, this.#context, (message) => {
      if (this.#showing) this.#broadcast(message);
    });
    const release = (missed: number): void => {
      if (showing.stopped) return;
      clearTimeout(this.#hold);
      this.#hold = undefined;
      this.#missed = missed;
      this.#advance();
    };
    this.#showing = showing;
    const patience = 1000 * this.#context.limits.patienceSeconds * 2 ** Math.min(this.#missed, MAX_DOUBLINGS);
    this.#hold = setTimeout(() => release(this.#missed + 1), patience);
    void showing.sketched.then(() => release(0));
    return showing;
  }

  #stop(): void {
    this.#showing?.stop();
    clearTimeout(this.#hold);
    this.#showing = this.#hold = undefined;
  }

  #sendState(spectators: Iterable<Spectator>, { sceneId }: Showing): void {
    const state: State = { type: 'state', sceneId, ...this.#content };
    const text = JSON.stringify(state);
    for (const spectator of spectators) {
      const id = this.#receipts.get(spectator);
      this.#receipts.delete(spectator);
      spectator.outbox.send(id === undefined ? text : { ...state, id });
    }
  }

  #introduce(spectators: Iterable<Spectator>, showing: Showing): void {
    const status = showing.status && JSON.stringify(showing.status);
    for (const spectator of spectators) {
      if (status) spectator.outbox.send(status);
      spectator.show(showing);
    }
  }

  #broadcast(message: ServerMessage): void {
    const text = JSON.stringify(message);
    for (const { outbox } of this.#spectators) {
      if (message.type !== 'solving' || !outbox.congested) outbox.send(text);
    }
  }
}
