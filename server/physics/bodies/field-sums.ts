// Where the kernels add up a body's point sources, and the cache in which those sources are kept between targets.
import type { Frame } from '../../../shared/scene/shapes/flat.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { KernelMemoryError } from '../../kernels/memory-size.ts';
import { cacheArena, heap } from '../../kernels/wasm.ts';
import { K_ETA } from '../constants.ts';
import type { Field, Target } from './body.ts';

/** The `kernel` argument of the field kernels: G, G0 and ΔG. */
export const [WHOLE, SINGULAR, REGULAR] = [0, 1, 2];

/** The last 12 numbers below the cache. */
export const SUMS = cacheArena.start - 96;

const LEAST_CACHE = 12 * 2 ** 20;
const MOST_CACHE = 88 * 2 ** 20;

/** Counts the times that the cache has been emptied. */
let generation = 0;
let cacheBytes = LEAST_CACHE;

function emptyCache(): void {
  cacheArena.top = cacheArena.start;
  cacheBytes = LEAST_CACHE;
  generation++;
}

/** Point sources that are built on demand in the cache. */
export interface CachedSources {
  /** How large the cache should be allowed to grow. */
  wantedBytes: number;
  /** Whether what it keeps outside the cache has grown too large. */
  overgrown: boolean;
  /** Adds the kernels' sums at a target to SUMS. */
  addSums: (target: Target) => void;
}

/** `build` is called again whenever the cache has been emptied. */
export function cachedField(build: () => CachedSources): Field {
  let sources: CachedSources | undefined;
  let builtIn = -1;
  const sum = (target: Target): void => {
    if (!sources || builtIn !== generation || sources.overgrown) {
      sources = build();
      builtIn = generation;
      cacheBytes = Math.max(cacheBytes, Math.min(MOST_CACHE, sources.wantedBytes));
    }
    for (let i = 0; i < 12; i++) heap[SUMS / 8 + i] = 0;
    sources.addSums(target);
  };
  return (target, out) => {
    if (cacheArena.top - cacheArena.start > cacheBytes) emptyCache();
    try {
      sum(target);
    } catch (error) {
      // One target's sources may overflow a cache that still holds those of others.
      if (!(error instanceof KernelMemoryError)) throw error;
      emptyCache();
      sum(target);
    }
    for (let i = 0, at = SUMS / 8; i < 6; i += 2, at += 2) {
      out[i] = (K_ETA / (4 * Math.PI)) * heap[at + 1];
      out[i + 1] = (-K_ETA / (4 * Math.PI)) * heap[at];
    }
    for (let i = 6; i < 12; i++) out[i] = (FREE_SPACE_IMPEDANCE / (4 * Math.PI)) * heap[SUMS / 8 + i];
  };
}

/** Turns the two complex vectors in `out` from a frame's axes to the scene's. */
export function turnOutOfFrame({ axes: [a, b, c] }: Frame, out: Float64Array): void {
  for (const at of [0, 1, 6, 7]) {
    const [x, y, z] = [out[at], out[at + 2], out[at + 4]];
    for (let i = 0; i < 3; i++) out[at + 2 * i] = x * a[i] + y * b[i] + z * c[i];
  }
}
