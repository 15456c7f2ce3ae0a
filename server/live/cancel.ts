/** One reason for every abort, since making an error for each of hundreds of viewers takes milliseconds. */
export const CANCELLED = new Error('No one awaits this work.');

/** Rejects as soon as the signal aborts, and leaves the promise to others. */
export function unlessAborted<Value>(promise: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort, { once: true });
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
