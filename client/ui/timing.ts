/** Runs at once if it has not run lately, and otherwise once more when the interval is over. */
export function throttled(milliseconds: number, run: () => void): () => void {
  let resting = false;
  let owed = false;
  const call = (): void => {
    owed = resting;
    if (resting) return;
    resting = true;
    setTimeout(() => {
      resting = false;
      if (owed) call();
    }, milliseconds);
    run();
  };
  return call;
}

/** Runs once before the next paint, however often it is called. */
export function oncePerFrame(run: () => void): () => void {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      run();
    });
  };
}
