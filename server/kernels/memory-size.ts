// How large a thread's kernel memory is. Windows counts all of it as in use, touched or not, so threads start small.
// Growing in place would leave old views detached or short, so the pool starts larger threads instead.

const MEBIBYTE = 2 ** 20;

/** The least holds the near field's cache when full, and five times the scratch that a mirror of 20 λ takes. */
export const KERNEL_BYTES = { least: 160 * MEBIBYTE, most: 1024 * MEBIBYTE };

/** What the pool tells a thread, as its `workerData`. */
export interface KernelSettings {
  kernelBytes: number;
}

export class KernelMemoryError extends RangeError {
  /** The size of a memory with room to spare for what was asked, or undefined if this one is the largest. */
  readonly largerBytes: number | undefined;

  constructor(count: number, bytes: number) {
    super(`The kernels' memory cannot hold ${count} more numbers`);
    const roomy = MEBIBYTE * Math.ceil(Math.max(3 * bytes, bytes + 2 * 8 * count) / MEBIBYTE);
    this.largerBytes = bytes < KERNEL_BYTES.most ? Math.min(KERNEL_BYTES.most, roomy) : undefined;
  }
}
