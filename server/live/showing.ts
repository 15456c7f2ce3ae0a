import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ServerMessage } from '../../shared/wire/protocol.ts';
import type { Progress } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import type { Solution } from '../pool/engine-api.ts';
import { CANCELLED } from './cancel.ts';
import { PRIORITY, type Context } from './context.ts';
import { describeFailure } from './failure.ts';
import type { Source } from './pictures.ts';

export const digest = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex');

export const sceneIdOf = (scene: Scene): string => digest({ ...scene, name: undefined }).slice(0, 16);

/** After the first viewer has its cover, how long the others' covers may hold back the next step. */
const COVER_GRACE_MS = 120;
const PROGRESS_INTERVAL_MS = 100;

const ignore = (): void => undefined;

/** One scene on show: a draft solve, the covers drawn from it, then the real solve. */
export class Showing {
  /** Its name may change while it is on show. */
  scene: Scene;
  readonly sceneId: string;
  /** Whose share of the threads the work takes. */
  readonly owner: string;
  /** Resolves once the first pictures are out, or cannot be made. */
  readonly sketched: Promise<void>;
  readonly solved: Promise<Source>;
  /** The last word on the solve, for those who join late. */
  status: ServerMessage | undefined;

  readonly #context: Context;
  readonly #announce: (message: ServerMessage) => void;
  readonly #controller = new AbortController();
  readonly #covers = new Set<Promise<unknown>>();
  #best: Promise<Source>;

  constructor(scene: Scene, owner: string, context: Context, announce: (message: ServerMessage) => void) {
    this.scene = scene;
    this.sceneId = sceneIdOf(scene);
    this.owner = owner;
    this.#context = context;
    this.#announce = announce;

    const known = context.solutions.get(this.sceneId);
    const isDraft = scene.solver.method === 'galerkin' && scene.solver.accuracy === 'draft';
    const first = known ? Promise.resolve(this.#source(known, false)) : this.#solve(scene, !isDraft);
    this.#best = first;
    this.sketched = first.then(() => this.#coversSent()).catch(ignore);
    this.solved = this.#finish(scene, first);
    this.solved.catch((error: unknown) => {
      if (!this.stopped) this.#report({ ...describeFailure(error, context.log), sceneId: this.sceneId });
    });
  }

  get stopped(): boolean {
    return this.#controller.signal.aborted;
  }

  /** The real solution if it is there, or else the draft. */
  get best(): Promise<Source> {
    return this.#best;
  }

  /** Keeps the threads free of the real solve, and the next scene off the screen, until this cover is out. */
  waitFor(cover: Promise<unknown>): void {
    const settled: Promise<unknown> = cover.catch(ignore).then(() => this.#covers.delete(settled));
    this.#covers.add(settled);
  }

  stop(): void {
    this.#controller.abort(CANCELLED);
  }

  async #coversSent(): Promise<void> {
    if (this.#covers.size === 0) return;
    const covers = [...this.#covers];
    await Promise.race(covers);
    await Promise.race([Promise.all(covers), sleep(COVER_GRACE_MS, undefined, { ref: false })]);
  }

  async #finish(scene: Scene, first: Promise<Source>): Promise<Source> {
    let source = await first;
    if (source.draft) {
      await this.sketched;
      // A scene that waited for the sketch takes over in this turn, and spares the real solve.
      await new Promise(setImmediate);
      source = await this.#solve(scene, false, source.solution.leaks);
      this.#best = Promise.resolve(source);
    }
    this.#context.solutions.set(this.sceneId, source.solution);
    this.#report({ type: 'solved', sceneId: this.sceneId, result: source.solution.result });
    return source;
  }

  async #solve(scene: Scene, draft: boolean, afterRough = false): Promise<Source> {
    const { engine, log } = this.#context;
    const { sceneId, owner } = this;
    const { signal } = this.#controller;
    signal.throwIfAborted();
    const cost = engine.estimate(scene);
    const start = performance.now();
    let reported = -Infinity;
    const onProgress = (progress: Progress): void => {
      if (performance.now() - reported < PROGRESS_INTERVAL_MS) return;
      reported = performance.now();
      this.#report({ type: 'solving', sceneId, draft, cost, progress, ...(afterRough && { rough: true }) });
    };
    onProgress({ stage: 'fill', fraction: 0 });

    const solver: Scene['solver'] = draft ? { method: 'galerkin', accuracy: 'draft' } : scene.solver;
    const solution = await engine.solve({ ...scene, solver }, { signal, owner, onProgress, priority: PRIORITY.solve });
    const ms = Math.round(performance.now() - start);
    log[draft ? 'debug' : 'info']({ owner, sceneId, draft, unknowns: solution.result.unknowns, ms }, 'solved');
    return this.#source(solution, draft);
  }

  #source(solution: Solution, draft: boolean): Source {
    return { sceneId: this.sceneId, solution, draft };
  }

  #report(message: ServerMessage): void {
    if (this.stopped) return;
    this.status = message;
    this.#announce(message);
  }
}
