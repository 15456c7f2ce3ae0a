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
  /** image = A·direction, and the images are orthonormal. */
  const known: { direction: ComplexMatrix; image: ComplexMatrix }[] = [];

  function extend(from: ComplexMatrix): void {
    const direction = scaledBy(from, 1 / columnNorm(from));
    const image = apply(direction);
    for (const earlier of known) {
      const overlap = scaled(inner(earlier.image, image), -1);
      addMultiple(image, overlap, earlier.image);
      addMultiple(direction, overlap, earlier.direction);
    }
    const scale = 1 / columnNorm(image);
    known.push({ direction: scaledBy(direction, scale), image: scaledBy(image, scale) });
  }

  return (right, tolerance) => {
    const size = columnNorm(right);
    const [solution, rest] = [complexMatrix(right.rows, 1), scaledBy(right, 1)];
    for (let i = 0, last = known.length + mostSteps; i < last && columnNorm(rest) > tolerance * size; i++) {
      if (i === known.length) extend(rest);
      const share = inner(known[i].image, rest);
      addMultiple(solution, share, known[i].direction);
      addMultiple(rest, scaled(share, -1), known[i].image);
    }
    return { solution, residual: size === 0 ? 0 : columnNorm(rest) / size };
  };
}
