// This thread's instance of the SIMD kernels, and the memory they work in.
// The memory never grows, so views of it stay valid, and `heap` is a constant to the compiler.
import { readFileSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import type { Address, Kernels } from './exports.ts';
import { KERNEL_BYTES, KernelMemoryError, type KernelSettings } from './memory-size.ts';

export type { Address };

// Node's type definitions leave WebAssembly to the DOM library.
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

const MEBIBYTE = 2 ** 20;
const STATIC_END = 2 * MEBIBYTE;
const MEMORY_END = (workerData as Partial<KernelSettings> | null | undefined)?.kernelBytes ?? KERNEL_BYTES.least;
const CACHE_END = Math.min(128 * MEBIBYTE, MEMORY_END - 64 * MEBIBYTE);

function createMemory(): { buffer: ArrayBuffer } {
  try {
    return new WebAssembly.Memory({ initial: MEMORY_END / 65536, maximum: MEMORY_END / 65536 });
  } catch (cause) {
    // V8 checks no bounds: it surrounds each memory with addresses that trap, unless Node has this flag.
    throw new Error(
      `The system refused ${MEMORY_END / MEBIBYTE} MiB of memory, in 10 GiB of address space, for a thread. ` +
        'Use fewer threads, or under a limit such as ulimit -v, set NODE_OPTIONS=--disable-wasm-trap-handler.',
      { cause },
    );
  }
}

const memory = createMemory();
const compiled = new WebAssembly.Module(readFileSync(new URL('../kernels/kernels.wasm', import.meta.url)));

export const kernels: Kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports;
export const heap = new Float64Array(memory.buffer);

export const view = (address: Address, count: number): Float64Array => heap.subarray(address / 8, address / 8 + count);

/** A bump allocator of float64 arrays. Each has a spare value at its end, since vector loops run in pairs. */
export class Arena {
  top: Address;
  readonly start: Address;
  readonly #end: Address;

  constructor(start: Address, end: Address) {
    this.top = this.start = start;
    this.#end = end;
  }

  reserve(count: number): Address {
    const address = this.top;
    const next = address + 64 * Math.ceil((count + 1) / 8);
    if (next > this.#end) throw new KernelMemoryError(count, MEMORY_END);
    this.top = next;
    return address;
  }

  zeros(count: number): Address {
    const address = this.reserve(count);
    heap.fill(0, address / 8, address / 8 + count);
    return address;
  }

  copy(values: ArrayLike<number>): Address {
    const address = this.reserve(values.length);
    heap.set(values, address / 8);
    return address;
  }
}

/** Holds what outlives a call; its one user, the near field's source cache, empties it. */
export const cacheArena = new Arena(STATIC_END, CACHE_END);
export const scratch = new Arena(CACHE_END, MEMORY_END);

/** Runs `work`, then frees the scratch memory that it took. */
export function withScratch<Result>(work: () => Result): Result {
  const top = scratch.top;
  try {
    return work();
  } finally {
    scratch.top = top;
  }
}
