const SLICE_MS = 2;

/** Runs short steps in order, a few milliseconds at a time: sending a tile to a full room must not stall the loop. */
export class Pacer {
  readonly #steps: (() => void)[] = [];

  run<Result>(step: () => Result): Promise<Result> {
    return new Promise((resolve) => {
      if (this.#steps.push(() => resolve(step())) === 1) setImmediate(this.#work);
    });
  }

  readonly #work = (): void => {
    const end = performance.now() + SLICE_MS;
    do this.#steps.shift()?.();
    while (this.#steps.length > 0 && performance.now() < end);
    if (this.#steps.length > 0) setImmediate(this.#work);
  };
}
