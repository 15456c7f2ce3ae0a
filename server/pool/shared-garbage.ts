// V8 does not count shared buffers as memory in use, so dropping them never starts a collection.
// Ordinary buffers do count, and untouched ones cost no memory: one hung on the garbage speaks for it.

const LUMP = 64 * 2 ** 20;
const ballast = new WeakMap<object, ArrayBuffer>();
let uncounted = 0;

/** Call when this thread drops its last lasting reference to a shared buffer. */
export function discardShared(buffer: ArrayBufferLike): void {
  uncounted += buffer.byteLength;
  if (uncounted < LUMP) return;
  uncounted = 0;
  ballast.set(buffer, new ArrayBuffer(LUMP));
}
