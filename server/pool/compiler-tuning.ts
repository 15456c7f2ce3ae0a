// In a short command, V8's optimizing compiler takes a third of the processor time, most of it in copying large
// functions into their callers, or on functions that are soon done with. Its flags hold for a whole process, so a
// program that uses the library keeps its own.
import { setFlagsFromString } from 'node:v8';
import { workerData } from 'node:worker_threads';
import { sharedIntegers } from './counters.ts';

/**
 * Other threads may be compiling when these change, so each must be one that a compile job reads only once.
 * --max-inlined-bytecode-size is not: it is read twice, and V8 aborts if the two differ.
 */
const FLAGS = '--max-inlined-bytecode-size-cumulative=60 --no-turbo-loop-peeling --interrupt-budget=500000';
/** Node 20's. That and the gain have been checked for no other. */
const V8_VERSION = '11.3.';

/** What the pool tells a thread, in its `workerData`. */
interface TuningSettings {
  /** Shared; the threads that have had no task yet. */
  unused?: Int32Array;
}

let allowed = false;

export function allowCompilerTuning(): void {
  allowed = process.versions.v8.startsWith(V8_VERSION);
}

export const tuningSettings = (threads: number): TuningSettings =>
  allowed ? { unused: sharedIntegers(1).fill(threads) } : {};

let isUsed = false;

/** For each task of a thread. The last thread to get one sets the flags, since they put saved bytecode out of use. */
export function tuneCompiler(): void {
  if (isUsed) return;
  isUsed = true;
  const { unused } = workerData as TuningSettings;
  if (unused && Atomics.sub(unused, 0, 1) === 1) setFlagsFromString(FLAGS);
}
