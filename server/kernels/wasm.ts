// This thread's instance of the SIMD kernels, and the memory they work in.
// The memory never grows, so views of it stay valid; the system commits only the pages that are touched.
import { readFileSync } from 'node:fs';
import type { Address, Kernels } from './exports.ts';

export type { Address };

// Node's type definitions leave WebAssembly to the DOM library.
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

const MEBIBYTE = 2 ** 20;
const STATIC_END = 2 * MEBIBYTE;
const CACHE_END = 128 * MEBIBYTE;
const MEMORY_END = 1024 * MEBIBYTE;

const memory = new WebAssembly.Memory({ initial: MEMORY_END / 65536, maximum: MEMORY_END / 65536 });
const compiled = new WebAssembly.Module(readFileSync(new URL('../kernels/kernels.wasm', import.meta.url)));

export const kernels: Kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports;
export const heap = new Float64Array(memory.buffer);

export const view = (address: Address, count: number): Float64Array => heap.subarray(address / 8, address / 8 + count);

/** A bump allocator of float64 arrays. Each has a spare value at its end, since vector loops run in pairs. */
class Arena {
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
    if (next > this.#end) throw new RangeError(`The kernels' memory cannot hold ${count} more numbers`);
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
