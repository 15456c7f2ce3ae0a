// V8 does not count shared buffers as memory in use, so dropping them never starts a collection.
// Ordinary buffers do count, and untouched ones cost no memory: one hung on the garbage speaks for it.
import type { Solved } from '../physics/solve/solve.ts';

/** V8 starts a collection once ordinary buffers have grown by 64 MiB. */
const BALLAST = 72 * 2 ** 20;
const TOLERATED = 24 * 2 ** 20;
const ballast = new WeakMap<object, ArrayBuffer>();
let uncounted = 0;

/** Call when this thread drops its last lasting reference to a shared buffer. */
export function discardShared(buffer: ArrayBufferLike): void {
  uncounted += buffer.byteLength;
  if (uncounted < TOLERATED) return;
  uncounted = 0;
  ballast.set(buffer, new ArrayBuffer(BALLAST));
}

/** All of a solution's currents are in one buffer. */
export function discardSolution({ currents }: Solved): void {
  if (currents.length > 0) discardShared(currents[0].coefficients.buffer);
}
