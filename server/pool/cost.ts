// Time and memory of a solve, from its plan alone.
import { InputError } from '../../shared/errors.ts';
import { MIRROR_KEYS } from '../../shared/scene/geometry.ts';
import { ITERATION_DECAY } from '../physics/accuracy.ts';
import type { Expense, FillExpense } from '../physics/bodies/body.ts';
import { type MirrorBasis, mirrorBody } from '../physics/bodies/kinds.ts';
import type { Plan } from '../physics/solve/plan.ts';
import { blockBytes } from './factor-job.ts';
import { THREAD_BYTES } from './resources.ts';

/** The unknowns of one block. Collocation's LU must fit the kernels' memory; Galerkin's tiles, one typed array. */
const LARGEST_BLOCK = { lu: 5000, cholesky: 60_000 };
/** Of all strips together, in the feeds' own dense system. */
const MOST_SOURCES = 3000;

/** Round trips between two mirrors, and the operations of one source's field at one point. */
const TRIPS = 16;
const PAIR_OPERATIONS = 100;

/** An iteration's steps for each neper, and the time of its mean product over what an exact one's operations say. */
const STEPS_PER_DECAY = 0.9;
const PRODUCT_SHARE = 0.8;
/** Of one term of a strip, at one point of a mirror. */
const STRIP_FIELD_OPERATIONS = 4000;
/** Before an iteration, besides, for one source at one point of the mirror. The strips' nodes grow with the count of sources. */
const LIGHTING_OPERATIONS = { each: 4000, perSource: 180 };

/** A complex multiply–add counts 8; Cholesky takes n³/6 of them, LU twice as many. */
export const factorOperations = (size: number): number => (4 / 3) * size ** 3;

/** Of filling and factoring. `factorShare` is the factorization's part of the work. */
export function factorExpense(basis: MirrorBasis, ids: number[]): FillExpense & { factorShare: number } {
  if (ids.length === 0) return { shared: 0, serial: 0, bytes: 0, stages: [], factorShare: 0 };
  const body = mirrorBody(basis);
  const expense = body.fillExpense(ids);
  const isLu = body.method === 'lu';
  const operations = (isLu ? 3.5 : 1) * ids.flatMap(body.sizes).reduce((sum, size) => sum + factorOperations(size), 0);
  // One thread does a whole LU, on a copy.
  expense[isLu && ids.length === 1 ? 'serial' : 'shared'] += operations;
  expense.bytes += (isLu ? 2 : 1) * ids.reduce((sum, id) => sum + blockBytes(body, id), 0);
  return { ...expense, factorShare: operations / (expense.shared + expense.serial) };
}

/** Of all that follows the factors. Only an iteration is shared between threads: its `lighting`, then its steps. */
export function couplingExpense({ model, mirrors, ports, sources }: Plan): Expense & { lighting: number } {
  const expense = { shared: 0, lighting: 0, serial: 5e8 + 6 * sources ** 3, bytes: 100 * sources ** 2 };
  const trips = mirrors.length > 1 ? TRIPS * Math.sqrt(1 + ports.length) : 0;
  const excitations = ports.length + (model.wave || model.horns.length > 0 ? 1 : 0);
  let pairs = 1;
  for (const { basis, reach } of mirrors) {
    const body = mirrorBody(basis);
    const { operations, bytes, points } = body.testExpense(reach);
    let [rows, entries] = [0, 0];
    for (const size of body.unknowns(reach)) [rows, entries] = [rows + size, entries + size ** 2];
    expense.serial += (150 + 100 * trips) * entries + 16 * rows * sources ** 2;
    expense.bytes += bytes * sources;
    pairs *= points;
    const testing =
      4 * sources * entries + operations * (1 + sources + trips) + STRIP_FIELD_OPERATIONS * points * sources;
    if (!body.productOperations) {
      expense.serial += testing;
      continue;
    }
    const steps = STEPS_PER_DECAY * ITERATION_DECAY[model.accuracy];
    const step = PRODUCT_SHARE * body.productOperations(reach) + 100 * entries + 120 * rows * sources;
    expense.lighting =
      testing + points * sources * (LIGHTING_OPERATIONS.each + LIGHTING_OPERATIONS.perSource * sources);
    expense.shared = expense.lighting + excitations * steps * step;
    expense.serial += excitations * 60 * rows * steps ** 2;
    expense.bytes += 16 * rows * (2 * steps + 30 + 2 * sources + 6 * excitations);
  }
  expense.serial += 2 * trips * pairs * PAIR_OPERATIONS;
  return expense;
}

const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2)).toLocaleString('en')} GB`;

/** Throws, with the figures, if the plan is past a limit of its method or needs more than `allowed` bytes. */
export function checkFits({ mirrors, sources, unknowns }: Plan, bytes: number, allowed: number, threads: number): void {
  if (sources > MOST_SOURCES) {
    throw new InputError(
      `The feeds are so long, or so close to other metal, that they couple through ${sources} terms; at most ${MOST_SOURCES} fit.`,
      'feeds',
    );
  }
  const bodies = mirrors.map(({ basis, reach }) => ({ body: mirrorBody(basis), reach }));
  const sizes = bodies.map(({ body, reach }) => body.unknowns(reach).reduce((a, b) => Math.max(a, b), 0));
  const largest = Math.max(0, ...sizes);
  if (bodies.some(({ body }) => body.method === 'lu') && largest > LARGEST_BLOCK.lu) {
    throw new InputError(
      `solver.method is "collocation", which takes up to ${LARGEST_BLOCK.lu} unknowns in one block; ` +
        `this mirror needs ${largest}. Use "galerkin", or a smaller mirror.`,
      'solver.method',
    );
  }
  const fitting = threads - Math.ceil((bytes - allowed) / THREAD_BYTES);
  if (bytes > allowed && fitting >= 1 && largest <= LARGEST_BLOCK.cholesky) {
    throw new InputError(
      `On ${threads} threads this scene needs more than the ${gigabytes(allowed)} of memory allowed. It fits on ${fitting}.`,
      'threads',
    );
  }
  if (bytes > allowed || largest > LARGEST_BLOCK.cholesky) {
    throw new InputError(
      `This scene has ${unknowns.toLocaleString('en')} unknowns and needs about ${gigabytes(bytes)} of memory; ` +
        `${gigabytes(Math.min(allowed, 8 * LARGEST_BLOCK.cholesky ** 2))} is allowed. Use a smaller mirror, a lower frequency or accuracy, ` +
        'or keep the feeds on the planes of symmetry.',
      mirrors.length > 0 ? MIRROR_KEYS[sizes.indexOf(largest)] : 'feeds',
    );
  }
}

export const busyError = (needed: number, taken: number, allowed: number): InputError =>
  new InputError(
    `This scene needs about ${gigabytes(needed)} of memory, and other solves hold ${gigabytes(taken)} of the ` +
      `${gigabytes(allowed)} allowed. Try again when they end.`,
  );
