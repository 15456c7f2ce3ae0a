// Shared counters, by which threads divide a job's steps and wait for each other.

/** Places in a job's counters: the next step to claim, and the first count of what is done. */
export const [NEXT, DONE] = [0, 1];

export const sharedIntegers = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));

/** Spins briefly, since waits are short and a sleeping thread wakes slowly. */
export function waitUntil(values: Int32Array, index: number, least: number, checkpoint: () => void): void {
  for (let spins = 0, value; (value = Atomics.load(values, index)) < least; spins++) {
    checkpoint();
    if (spins > 5000) Atomics.wait(values, index, value, 5);
  }
}

export function advance(values: Int32Array, index: number, amount: number): void {
  Atomics.add(values, index, amount);
  Atomics.notify(values, index);
}
