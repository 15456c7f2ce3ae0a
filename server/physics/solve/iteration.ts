// The iterative solve. A mirror whose matrix S is not formed has the factor L of a matrix close to S, and coupling.ts
// solves the scene with that. This finds the light f that must fall on the mirror besides, for that solution to be exact.
// In the terms of reduction.ts, the mirror's `right` under f is y = y₀ + T·f, where T adds what the strips send back, and
//   f + (L⁻¹·S·L⁻ᵀ − 1)·y = 0
// So the feeds are inside the iteration, and there is one equation for each excitation. Both orders go together.
// All state is in shared memory: any thread may run any step, and leave for other work after it.
import type { Range } from '../../../shared/vectors.ts';
import { substitute } from '../../kernels/cholesky.ts';
import {
  addBlock,
  block,
  columnsOf,
  complexMatrix,
  type ComplexMatrix,
  multiply,
  rowsOf,
  scaledBy,
  setBlock,
  sharedMatrix,
} from '../../kernels/matrix.ts';
import { innerProducts, productRows } from '../../kernels/tall.ts';
import { sharedFloats } from '../../kernels/tiles.ts';
import { sizeOf, tilesOf } from '../bodies/blocks.ts';
import type { Order, Reflector, System } from '../bodies/body.ts';
import { columnNorm, descend, type Direction, orthonormalize } from '../numerics/minimal-residual.ts';
import { Unsettled } from '../numerics/unsettled.ts';

/** The mirror and the strips under the approximate factors. */
export interface Approximation {
  /** y₀, as unknowns × excitations. */
  start: ComplexMatrix;
  /** T·f = f + R·W·Rᵀ·f within each order, for R of unknowns × the strips' coupled terms. */
  strips: ComplexMatrix;
  feedback: Record<Order, ComplexMatrix>;
}

export interface Limits {
  /** Of the residual, as a share of y₀. */
  tolerance: number;
  /** For one pass of one excitation. */
  mostSteps: number;
}

export interface Iteration extends Approximation, Limits {
  /** f, as unknowns × excitations. */
  lights: ComplexMatrix;
  /** The excitation under way, its pass, the products taken in that, its ‖y₀‖ and residual, and the share of all that is done. */
  status: Float64Array;
  /** The columns below lie in this, and then the directions and their images. */
  memory: Float64Array;
}

const [EXCITATION, PASS, STEP, SIZE, RESIDUAL, PROGRESS] = [0, 1, 2, 3, 4, 5];
/** A product's error, times the residual that it corrects, is this share of the pass's goal. It is never over `most`. */
const ROUGHNESS = { share: 0.1, most: 2e-3 };
/** A finer tolerance is reached in two passes. The second starts with an exact product, which undoes the first's errors. */
const ONE_PASS = 1e-5;
/** Numbers in the factors and in R that one step goes through. */
const RUN_LENGTH = 1e5;

/** Neighbouring systems of one order. */
interface Run {
  order: Order;
  first: number;
  count: number;
  systems: System[];
}

function runsOf(systems: System[], sources: number): Run[] {
  const runs: Run[] = [];
  let [first, length] = [0, 0];
  for (const system of systems) {
    const [order, size] = [system.only ?? 'full', sizeOf(system.factor)];
    if (runs.at(-1)?.order !== order || length > RUN_LENGTH) {
      runs.push({ order, first, count: 0, systems: [] });
      length = 0;
    }
    const run = runs[runs.length - 1];
    run.systems.push(system);
    run.count += size;
    first += size;
    length += size * (size + 2 * sources);
  }
  return runs;
}

function layOut({ start, strips }: Approximation, { systems, products = [] }: Reflector<unknown>, take: Take) {
  const runs = runsOf(systems, strips.columns);
  return {
    runs: runs.map((run) => ({ ...run, onStrips: take(strips.columns) })),
    products: products.map((product) => ({ ...product, result: take(product.count) })),
    solution: take(start.rows),
    rest: take(start.rows),
    unknowns: take(start.rows),
    image: take(start.rows),
  };
}

type Take = (rows: number) => ComplexMatrix;

export function createIteration(
  approximation: Approximation,
  reflector: Reflector<unknown>,
  limits: Limits,
): Iteration {
  const { rows, columns } = approximation.start;
  let length = 4 * rows * limits.mostSteps;
  layOut(approximation, reflector, (count) => ((length += 2 * count), complexMatrix(0, 0)));
  return {
    ...approximation,
    ...limits,
    lights: sharedMatrix(rows, columns),
    status: sharedFloats(6),
    memory: sharedFloats(length),
  };
}

export const isSettled = ({ status, start }: Iteration): boolean => status[EXCITATION] === start.columns;

export const iterationProgress = ({ status }: Iteration): number => status[PROGRESS];

const rowsIn = ({ first, count }: Run): Range => [first, first + count];

function substituted({ systems }: Run, column: ComplexMatrix, direction: 'forward' | 'backward'): ComplexMatrix {
  let first = 0;
  for (const { factor } of systems) {
    setBlock(column, substitute(tilesOf(factor), rowsOf(column, first, sizeOf(factor)), direction), first);
    first += sizeOf(factor);
  }
  return column;
}

/** The stages of one product, to be gone through until the iteration is settled. A pass's first finds its residual. */
export function iterationStages(iteration: Iteration, reflector: Reflector<unknown>): (() => void)[][] {
  const { start, strips, feedback, status, memory, tolerance, mostSteps } = iteration;
  let at = 0;
  const { runs, products, solution, rest, unknowns, image } = layOut(iteration, reflector, (rows) =>
    complexMatrix(rows, 1, memory.subarray(at, (at += 2 * rows))),
  );
  const column = (index: number): ComplexMatrix =>
    complexMatrix(start.rows, 1, memory.subarray(at + 2 * start.rows * index, at + 2 * start.rows * (index + 1)));
  const directionAt = (step: number): Direction => ({ direction: column(2 * step), image: column(2 * step + 1) });
  const part = (all: ComplexMatrix, { first, count }: Pick<Run, 'first' | 'count'>) => rowsOf(all, first, count);

  const goals = tolerance < ONE_PASS ? [Math.sqrt(tolerance), tolerance] : [tolerance];
  const isFirst = (): boolean => status[STEP] === 0;
  /** f */
  const light = (): ComplexMatrix => (isFirst() ? solution : rest);

  const toStrips = runs.map((run) => () => setBlock(run.onStrips, innerProducts(strips, light(), rowsIn(run))));

  function fromStrips(run: Run): ComplexMatrix {
    const onStrips = complexMatrix(strips.columns, 1);
    for (const other of runs) if (other.order === run.order) addBlock(onStrips, other.onStrips);
    return productRows(strips, multiply(feedback[run.order], onStrips), rowsIn(run));
  }

  const toCurrents = runs.map((run) => () => {
    // y − f
    const added = fromStrips(run);
    if (isFirst()) addBlock(added, block(start, run.first, status[EXCITATION], run.count, 1));
    setBlock(image, scaledBy(added, -1), run.first);
    setBlock(unknowns, substituted(run, addBlock(added, part(light(), run)), 'backward'), run.first);
  });

  const allowedError = (): number =>
    Math.min(ROUGHNESS.most, (ROUGHNESS.share * goals[status[PASS]]) / (isFirst() ? 1 : status[RESIDUAL]));
  const toFields = products.map((product) => () => product.apply(unknowns, product.result, allowedError()));

  const toImage = runs.map((run) => () => {
    const field = complexMatrix(run.count, 1);
    for (const { first, count, result } of products) {
      const [from, to] = [Math.max(first, run.first), Math.min(first + count, run.first + run.count)];
      for (let row = from; row < to; row++) {
        field.data[row - run.first] += result.data[row - first];
        field.data[run.count + row - run.first] += result.data[count + row - first];
      }
    }
    const found = addBlock(substituted(run, field, 'forward'), part(image, run));
    if (isFirst()) {
      setBlock(rest, scaledBy(found, -1), run.first);
      return;
    }
    const next = directionAt(status[STEP] - 1);
    setBlock(next.direction, part(rest, run), run.first);
    setBlock(next.image, found, run.first);
  });

  function advance(): void {
    const step = status[STEP]++;
    if (step === 0) {
      status[SIZE] = columnNorm(columnsOf(start, status[EXCITATION]));
    } else {
      const next = directionAt(step - 1);
      orthonormalize(
        next,
        Array.from({ length: step - 1 }, (_, earlier) => directionAt(earlier)),
      );
      descend(next, solution, rest);
    }
    const left = columnNorm(rest);
    status[RESIDUAL] = left === 0 ? 0 : left / status[SIZE];
    // The residual falls at a steady rate, so its logarithm tells the share that is done.
    const done = (status[EXCITATION] + Math.min(1, Math.log(status[RESIDUAL]) / Math.log(tolerance))) / start.columns;
    if (done > status[PROGRESS]) status[PROGRESS] = done;
    if (status[RESIDUAL] <= goals[status[PASS]]) {
      status[STEP] = 0;
      if (++status[PASS] < goals.length) return;
      setBlock(iteration.lights, solution, 0, status[EXCITATION]++);
      solution.data.fill(0);
      status[PASS] = 0;
    } else if (step === mostSteps || Number.isNaN(left)) {
      throw new Unsettled(`its residual is ${status[RESIDUAL].toPrecision(2)} after ${step} steps`);
    }
  }

  return [toStrips, toCurrents, toFields, toImage, [advance]];
}
