// Where the kernels add up a body's point sources, and the cache in which those sources are kept between targets.
import type { Frame } from '../../../shared/scene/shapes/flat.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import type { Range } from '../../../shared/vectors.ts';
import { KernelMemoryError } from '../../kernels/memory-size.ts';
import { cacheArena, heap } from '../../kernels/wasm.ts';
import { K_ETA } from '../constants.ts';
import type { Extent, Field, Target } from './body.ts';

/** The `kernel` argument of the field kernels: G, G0 and ΔG. */
export const [WHOLE, SINGULAR, REGULAR] = [0, 1, 2];

/** A box's orders follow the slant at which the target sees it, unless it has fewer radians than this. */
export const LEAST_SLANTED_PHASE = 3;

/** The last 12 numbers below the cache. */
export const SUMS = cacheArena.start - 96;

const LEAST_CACHE = 16 * 2 ** 20;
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

/** Re E, Im E, Re H and Im H. */
const VECTOR_STARTS = [0, 1, 6, 7];

/** Turns the two complex vectors in `out` from a frame's axes to the scene's. */
export function turnOutOfFrame({ axes }: Frame, out: Float64Array): void {
  for (const at of VECTOR_STARTS) {
    const x = out[at];
    const y = out[at + 2];
    const z = out[at + 4];
    for (let i = 0; i < 3; i++) out[at + 2 * i] = x * axes[0][i] + y * axes[1][i] + z * axes[2][i];
  }
}

/** In a tree of halves, the one that is this share of the root. */
export function halfAt<Span extends { halves: [Span, Span] }>(root: Span, share: Range): Span {
  let span = root;
  for (let start = 0, length = 0.5; length >= share[1] - share[0]; length /= 2) {
    const upper = share[0] >= start + length;
    span = span.halves[upper ? 1 : 0];
    if (upper) start += length;
  }
  return span;
}

export const WHOLE_BODY: Extent = [
  [0, 1],
  [0, 1],
];
