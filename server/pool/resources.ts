// How many threads and how much memory an engine takes. This loads no physics, so the threads can start before it does.
import { backgroundNiceness, type System, thisSystem, usableCores } from '../system.ts';
import { Scheduler } from './scheduler.ts';

/** A thread's own heap, caches and kernel memory. */
export const THREAD_BYTES = 60e6;
/** Enough for the paper's antenna. */
const SMALL_SOLVE_BYTES = 100e6;

export const workingBytes = (threads: number): number => THREAD_BYTES * (threads + 1);

interface Resources {
  threads: number;
  memoryBytes: number;
}

/** Fills in the defaults: half of the memory, and a thread a core, as long as they take at most half of that. */
export function resourcesFor(wishes: Partial<Resources>, system: System = thisSystem()): Resources {
  const share = wishes.memoryBytes ?? system.memoryBytes / 2;
  const affordable = Math.max(1, Math.floor((share / 2 - workingBytes(0)) / THREAD_BYTES));
  const threads = wishes.threads ?? Math.min(usableCores(system), affordable);
  // A small machine gives more than half, rather than solve nothing.
  const least = Math.min(system.memoryBytes, workingBytes(threads) + SMALL_SOLVE_BYTES);
  return { threads, memoryBytes: wishes.memoryBytes ?? Math.max(share, least) };
}

export function startThreads({ interactive, ...wishes }: Partial<Resources> & { interactive?: boolean }) {
  const { threads, memoryBytes } = resourcesFor(wishes);
  // In a server, probes, the sockets and a browser on the same machine all come before tiles.
  return { scheduler: new Scheduler(threads, { niceIncrement: interactive ? backgroundNiceness() : 0 }), memoryBytes };
}
