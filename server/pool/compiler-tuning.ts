// In a short command, V8's optimizing compiler takes a third of the processor time, most of it in copying large
// functions into their callers. Its flags hold for a whole process, so a program that uses the library keeps its own.
import { setFlagsFromString } from 'node:v8';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const KEY = 'mirrorfield tunes the compiler';
const FLAGS = '--max-inlined-bytecode-size=70 --max-inlined-bytecode-size-cumulative=100 --no-turbo-loop-peeling';
/** The last major version of V8 that is known to have these flags. One that lacks a flag prints an error. */
const LAST_V8 = 13;

export const allowCompilerTuning = (): void => setEnvironmentData(KEY, true);

/** For a thread that has started: once a flag differs, Node can no longer use the bytecode that it ships with. */
export function tuneCompiler(): void {
  if (getEnvironmentData(KEY) === true && Number.parseInt(process.versions.v8) <= LAST_V8) setFlagsFromString(FLAGS);
}
