// Time and memory of a solve, from its plan alone.
import { InputError } from '../../shared/errors.ts';
import { tiledLength, tiling } from '../kernels/tiles.ts';
import { basisSize } from '../physics/bodies/cylinder/basis.ts';
import type { MirrorPlan, Plan } from '../physics/solve/plan.ts';
import { countUnknowns, type Parity } from '../physics/bodies/cylinder/unknowns.ts';
import { type System, thisSystem, usableCores } from '../system.ts';

/** The unknowns of one block. Collocation's LU must fit the kernels' memory; Galerkin's tiles, one typed array. */
const LARGEST_BLOCK = { collocation: 5000, galerkin: 60_000 };
/** Of all strips together, in the feeds' own dense system. */
const MOST_SOURCES = 3000;
/** A thread's own heap, caches and kernel memory. */
const THREAD_BYTES = 60e6;
/** Enough for the paper's antenna. */
const SMALL_SOLVE_BYTES = 100e6;

export interface Expense {
  /** Floating-point operations that all threads share, and those that one thread does alone. */
  shared: number;
  serial: number;
  bytes: number;
}

/** A complex multiply–add counts 8; Cholesky takes n³/6 of them, LU twice as many. */
export const factorOperations = (size: number): number => (4 / 3) * size ** 3;

export function factorExpense({ mirror, method }: MirrorPlan, parities: Parity[]): Expense {
  const expense = { shared: 0, serial: 0, bytes: 0 };
  for (const size of parities.map((parity) => countUnknowns(mirror, parity))) {
    // The terms in n² and n are fitted to the fill and to the quadrature tables.
    if (method === 'galerkin') {
      expense.shared += factorOperations(size) + 2500 * size ** 2 + 2e6 * size;
      expense.bytes += 8 * tiledLength(tiling(size)) + 14_000 * size;
    } else {
      expense[parities.length > 1 ? 'shared' : 'serial'] += 3.5 * factorOperations(size) + 2e7 * size;
      expense.bytes += 32 * size ** 2;
    }
  }
  return expense;
}

export function feedExpense({ mirror, parities, sources }: Plan): Expense {
  const sizes = mirror ? parities.map((parity) => countUnknowns(mirror.mirror, parity)) : [];
  const cells = mirror ? basisSize(mirror.mirror.u) * basisSize(mirror.mirror.v) : 0;
  const substitutions = sizes.reduce(
    (sum, size) => sum + (4 * sources + 150) * size ** 2 + 16 * size * sources ** 2,
    0,
  );
  return {
    shared: 0,
    serial: 5e8 + substitutions + 6 * sources ** 3,
    bytes: 150 * cells * sources + 100 * sources ** 2,
  };
}

export const workingBytes = (threads: number): number => THREAD_BYTES * (threads + 1);

interface Resources {
  threads: number;
  memoryBytes: number;
}

/** Fills in the defaults: half of the memory, and a thread a core, as long as they take at most half of that. */
export function resourcesFor(wishes: Partial<Resources>, system: System = thisSystem()): Resources {
  const share = wishes.memoryBytes ?? system.memoryBytes / 2;
  const affordable = Math.max(1, Math.floor((share / 2 - workingBytes(0)) / THREAD_BYTES));
  const threads = wishes.threads ?? Math.min(usableCores(system), affordable);
  // A small machine gives more than half, rather than solve nothing.
  const least = Math.min(system.memoryBytes, workingBytes(threads) + SMALL_SOLVE_BYTES);
  return { threads, memoryBytes: wishes.memoryBytes ?? Math.max(share, least) };
}

const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2)).toLocaleString('en')} GB`;

/** Throws, with the figures, if the plan is past a limit of its method or needs more than `allowed` bytes. */
export function checkFits(
  { mirror, parities, sources, unknowns }: Plan,
  bytes: number,
  allowed: number,
  threads: number,
): void {
  if (sources > MOST_SOURCES) {
    throw new InputError(
      `The feeds are so long, or so close to other metal, that they couple through ${sources} terms; at most ${MOST_SOURCES} fit.`,
      'feeds',
    );
  }
  const largest = Math.max(0, ...parities.map((parity) => (mirror ? countUnknowns(mirror.mirror, parity) : 0)));
  if (mirror?.method === 'collocation' && largest > LARGEST_BLOCK.collocation) {
    throw new InputError(
      `solver.method is "collocation", which takes up to ${LARGEST_BLOCK.collocation} unknowns in one block; ` +
        `this mirror needs ${largest}. Use "galerkin", or a smaller mirror.`,
      'solver.method',
    );
  }
  const fitting = threads - Math.ceil((bytes - allowed) / THREAD_BYTES);
  if (bytes > allowed && fitting >= 1 && largest <= LARGEST_BLOCK.galerkin) {
    throw new InputError(
      `On ${threads} threads this scene needs more than the ${gigabytes(allowed)} of memory allowed. It fits on ${fitting}.`,
      'threads',
    );
  }
  if (bytes > allowed || largest > LARGEST_BLOCK.galerkin) {
    throw new InputError(
      `This scene has ${unknowns.toLocaleString('en')} unknowns and needs about ${gigabytes(bytes)} of memory; ` +
        `${gigabytes(Math.min(allowed, 8 * LARGEST_BLOCK.galerkin ** 2))} is allowed. Use a smaller mirror, a lower frequency or accuracy, ` +
        'or keep the feeds on the planes of symmetry.',
      mirror ? 'mirror' : 'feeds',
    );
  }
}

export const busyError = (needed: number, taken: number, allowed: number): InputError =>
  new InputError(
    `This scene needs about ${gigabytes(needed)} of memory, and other solves hold ${gigabytes(taken)} of the ` +
      `${gigabytes(allowed)} allowed. Try again when they end.`,
  );
