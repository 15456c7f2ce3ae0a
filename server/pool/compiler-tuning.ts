// In a short command, V8's optimizing compiler takes a third of the processor time, most of it in copying large
// functions into their callers. Its flags hold for a whole process, so a program that uses the library keeps its own.
import { setFlagsFromString } from 'node:v8';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const KEY = 'mirrorfield tunes the compiler';
/**
 * Other threads may be compiling when these change, so each must be one that a compile job reads only once.
 * --max-inlined-bytecode-size is not: it is read twice, and V8 aborts if the two differ.
 */
const FLAGS = '--max-inlined-bytecode-size-cumulative=60 --no-turbo-loop-peeling';
/** Node 20's. That and the gain have been checked for no other. */
const V8_VERSION = '11.3.';

export const allowCompilerTuning = (): void => setEnvironmentData(KEY, true);

/** For a thread that has started: once a flag differs, Node can no longer use the bytecode that it ships with. */
export function tuneCompiler(): void {
  if (getEnvironmentData(KEY) === true && process.versions.v8.startsWith(V8_VERSION)) setFlagsFromString(FLAGS);
}
