import { setImmediate } from 'node:timers/promises';

export type Pieces = Iterable<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

const CHUNK_CHARACTERS = 2 ** 16;

/** Bytes in chunks fit for a file or a socket. The event loop gets a turn after each, so a server stays responsive. */
export async function* inChunks(pieces: Pieces, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  let text = '';
  for await (const piece of pieces) {
    if (typeof piece === 'string') {
      text += piece;
      if (text.length < CHUNK_CHARACTERS) continue;
    }
    if (text) yield Buffer.from(text);
    text = '';
    if (typeof piece !== 'string') yield piece;
    await setImmediate();
    signal?.throwIfAborted();
  }
  if (text) yield Buffer.from(text);
}
