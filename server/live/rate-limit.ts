/** A token bucket. */
export class RateLimit {
  readonly #perSecond: number;
  readonly #burst: number;
  #left: number;
  #time = performance.now();

  constructor(perSecond: number, burstSeconds: number) {
    this.#perSecond = perSecond;
    this.#left = this.#burst = perSecond * burstSeconds;
  }

  allows(amount: number): boolean {
    const now = performance.now();
    this.#left = Math.min(this.#burst, this.#left + ((now - this.#time) / 1000) * this.#perSecond) - amount;
    this.#time = now;
    return this.#left >= 0;
  }
}
