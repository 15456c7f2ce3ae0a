// Feeds a Piscina pool one task per thread, so that the order of the queue stays ours: owners take even shares of the
// threads' time, and each owner's tasks go by priority.
import { setMaxListeners } from 'node:events';
import { InputError } from '../../shared/errors.ts';
import { Unsettled } from '../physics/numerics/unsettled.ts';
import { sharedIntegers } from './counters.ts';
import type { TaskInput, TaskName, TaskOutput, TaskReply } from './tasks.ts';
import { OutgrownError, type ThreadOptions, Threads, ThreadStartError, WorkerLostError } from './threads.ts';

/** Read whenever a thread comes free, so it may change while a task waits. */
export interface Urgency {
  owner: string;
  priority: number;
}

/** Runs only when nothing else waits, whoever owns it. */
export const IDLE = Infinity;

interface Task {
  name: TaskName;
  input: unknown;
  urgency: Urgency;
  /** The flag of the thread that runs it. */
  cancelled?: Int32Array;
  /** While it runs: the time up to which its owner has been charged. */
  chargedUntil: number;
  settle: (outcome: { output: unknown } | { error: unknown }) => void;
}

function outcomeOf(reply: TaskReply): { output: unknown } | { error: Error } {
  if ('output' in reply) return reply;
  const { input, unsettled, message, key, stack } = reply.failure;
  if (unsettled) return { error: new Unsettled(message) };
  return { error: input ? new InputError(message, key) : Object.assign(new Error(message), { stack }) };
}

export class Scheduler {
  readonly threads: number;
  readonly #pool: Threads;
  readonly #queue = new Set<Task>();
  readonly #running = new Set<Task>();
  readonly #freeFlags: Int32Array[];
  /** The queue's length, where the threads can read it. */
  readonly #waiting = sharedIntegers(1);
  /** Milliseconds of thread time that each owner with work has had. */
  readonly #used = new Map<string, number>();
  #closed: Promise<void> | undefined;

  constructor(threads: number, options: ThreadOptions = {}) {
    this.threads = threads;
    this.#pool = new Threads(threads, options);
    this.#freeFlags = Array.from({ length: threads }, () => sharedIntegers(1));
  }

  /** The tasks that one request should have under way: one more than can run, so that no thread idles between two. */
  get lanes(): number {
    return this.threads + 1;
  }

  get lostWorkers(): number {
    return this.#pool.lost;
  }

  get queued(): number {
    return this.#queue.size;
  }

  get running(): number {
    return this.#running.size;
  }

  /** Runs a task that is safe to repeat, once more if its thread dies. */
  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    urgency: Urgency,
    signal?: AbortSignal,
  ): Promise<TaskOutput<Name>> {
    return retryOnce(() => this.runOnce(name, input, urgency, signal));
  }

  async runOnce<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    urgency: Urgency,
    signal?: AbortSignal,
  ): Promise<TaskOutput<Name>> {
    signal?.throwIfAborted();
    if (this.#closed) throw new Error('The solver is closed.');
    const outcome = await new Promise<Parameters<Task['settle']>[0]>((resolve) => {
      const abort = (): void => this.#cancel(task, signal?.reason);
      const settle: Task['settle'] = (settled) => {
        signal?.removeEventListener('abort', abort);
        resolve(settled);
      };
      const task: Task = { name, input, urgency, chargedUntil: Infinity, settle };
      if (signal) setMaxListeners(0, signal);
      signal?.addEventListener('abort', abort);
      this.#queue.add(task);
      this.#dispatch();
    });
    if ('error' in outcome) throw outcome.error;
    return outcome.output as TaskOutput<Name>;
  }

  close(): Promise<void> {
    for (const task of [...this.#queue, ...this.#running]) this.#cancel(task, new Error('The solver is closed.'));
    return (this.#closed ??= this.#pool.close());
  }

  #cancel(task: Task, error: unknown): void {
    this.#queue.delete(task);
    Atomics.store(this.#waiting, 0, this.#queue.size);
    if (task.cancelled) Atomics.store(task.cancelled, 0, 1);
    task.settle({ error });
  }

  #dispatch(): void {
    while (this.#queue.size > 0) {
      const flag = this.#freeFlags.pop();
      if (!flag) break;
      void this.#start(this.#next(), flag);
    }
    Atomics.store(this.#waiting, 0, this.#queue.size);
  }

  #charge(task: Task): void {
    const [{ owner }, now] = [task.urgency, performance.now()];
    this.#used.set(owner, (this.#used.get(owner) ?? 0) + Math.max(0, now - task.chargedUntil));
    task.chargedUntil = now;
  }

  #next(): Task {
    // First, or a newcomer would be credited with a long turn that was taken while no one waited.
    for (const task of this.#running) if (task.cancelled) this.#charge(task);
    const active = new Set([...this.#queue, ...this.#running].map(({ urgency }) => urgency.owner));
    for (const owner of this.#used.keys()) if (!active.has(owner)) this.#used.delete(owner);
    // A newcomer starts just ahead of the rest: it goes next, but has no credit for its idle time.
    const fresh = this.#used.size > 0 ? Math.min(...this.#used.values()) - 1 : 0;
    for (const owner of active) if (!this.#used.has(owner)) this.#used.set(owner, fresh);
    const rank = ({ urgency }: Task): number =>
      urgency.priority === IDLE ? Number.MAX_VALUE : (this.#used.get(urgency.owner) ?? 0);
    return [...this.#queue].reduce((best, task) => {
      const lead =
        rank(task) - rank(best) ||
        (task.urgency.owner === best.urgency.owner ? task.urgency.priority - best.urgency.priority : 0);
      return lead < 0 ? task : best;
    });
  }

  async #start(task: Task, cancelled: Int32Array): Promise<void> {
    this.#queue.delete(task);
    this.#running.add(task);
    task.cancelled = cancelled.fill(0);
    task.chargedUntil = performance.now();
    const { name, input } = task;
    try {
      task.settle(outcomeOf(await this.#pool.run({ name, input, cancelled, waiting: this.#waiting })));
    } catch (error) {
      task.settle({ error });
      // Each waiting task would start the threads again, only to meet the same end.
      if (error instanceof ThreadStartError) for (const waiting of this.#queue) this.#cancel(waiting, error);
    }
    this.#charge(task);
    task.cancelled = undefined;
    // Let the task's owner queue its next one first: it then keeps both its place and its account.
    setImmediate(() => {
      this.#running.delete(task);
      this.#freeFlags.push(cancelled);
      this.#dispatch();
    });
  }
}

/** Repeats `work` once if a thread dies under it, and whenever it has made the threads' memory larger. */
export async function retryOnce<Result>(work: () => Promise<Result>): Promise<Result> {
  for (let deaths = 0; ;) {
    try {
      return await work();
    } catch (error) {
      const again = error instanceof OutgrownError || (error instanceof WorkerLostError && ++deaths === 1);
      if (!again) throw error;
    }
  }
}
