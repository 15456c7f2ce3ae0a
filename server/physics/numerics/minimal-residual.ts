// Solves A·x = b, for a complex A known only by its products, by generalized conjugate residuals. The directions are
// kept between right-hand sides, so that later ones start with what earlier ones learnt of A.
import type { Complex } from '../../../shared/results/results.ts';
import { complexMatrix, type ComplexMatrix, scaledBy } from '../../kernels/matrix.ts';
import { scaled } from './complex.ts';

/** ⟨a, b⟩ = Σ conj(a)·b, for columns. */
function inner({ rows, data: a }: ComplexMatrix, { data: b }: ComplexMatrix): Complex {
  let [re, im] = [0, 0];
  for (let i = 0, j = rows; i < rows; i++, j++) {
    re += a[i] * b[i] + a[j] * b[j];
    im += a[i] * b[j] - a[j] * b[i];
  }
  return [re, im];
}

/** y += factor·x */
function addMultiple({ rows, data: y }: ComplexMatrix, [re, im]: Complex, { data: x }: ComplexMatrix): void {
  for (let i = 0, j = rows; i < rows; i++, j++) {
    y[i] += re * x[i] - im * x[j];
    y[j] += re * x[j] + im * x[i];
  }
}

export const columnNorm = (column: ComplexMatrix): number => Math.sqrt(inner(column, column)[0]);

/** image = A·direction */
export interface Direction {
  direction: ComplexMatrix;
  image: ComplexMatrix;
}

/** Changes a direction, in place, until its image is of length 1 and orthogonal to those `known`. */
export function orthonormalize({ direction, image }: Direction, known: Direction[]): void {
  for (const earlier of known) {
    const overlap = scaled(inner(earlier.image, image), -1);
    addMultiple(image, overlap, earlier.image);
    addMultiple(direction, overlap, earlier.direction);
  }
  const scale = 1 / columnNorm(image);
  for (const { data } of [direction, image]) for (let i = 0; i < data.length; i++) data[i] *= scale;
}

/** Moves `solution` along a direction, as far as shortens its residual `rest` the most. */
export function descend({ direction, image }: Direction, solution: ComplexMatrix, rest: ComplexMatrix): void {
  const share = inner(image, rest);
  addMultiple(solution, share, direction);
  addMultiple(rest, scaled(share, -1), image);
}

export interface Iterated {
  solution: ComplexMatrix;
  /** ‖b − A·x‖/‖b‖ */
  residual: number;
}

/** The solver stops at `tolerance`, or after `mostSteps` products for one right-hand side. */
export function minimalResidual(
  apply: (column: ComplexMatrix) => ComplexMatrix,
  mostSteps: number,
): (right: ComplexMatrix, tolerance: number) => Iterated {
  const known: Direction[] = [];

  function extend(from: ComplexMatrix): void {
    const direction = scaledBy(from, 1 / columnNorm(from));
    const next = { direction, image: apply(direction) };
    orthonormalize(next, known);
    known.push(next);
  }

  return (right, tolerance) => {
    const size = columnNorm(right);
    const [solution, rest] = [complexMatrix(right.rows, 1), scaledBy(right, 1)];
    for (let i = 0, last = known.length + mostSteps; i < last && columnNorm(rest) > tolerance * size; i++) {
      if (i === known.length) extend(rest);
      descend(known[i], solution, rest);
    }
    return { solution, residual: size === 0 ? 0 : columnNorm(rest) / size };
  };
}
