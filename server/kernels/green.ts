import { type ComplexMatrix, complexMatrix } from './matrix.ts';
import { kernels, scratch, view, withScratch } from './wasm.ts';

/**
 * For each row of `distances`, Σᵢ weights[i]·G(√(distances[i]² + offset²)) at every offset, with G = exp(−jkR)/(4πR).
 * The result has a row for each row of distances and a column for each offset.
 */
export function greenSums(
  distances: ArrayLike<number>[],
  weights: ArrayLike<number>,
  offsets: Float64Array,
): ComplexMatrix {
  const count = offsets.length;
  const even = count + (count & 1);
  const result = complexMatrix(distances.length, count);
  withScratch(() => {
    const along = scratch.zeros(even);
    view(along, count).set(offsets);
    const sums = scratch.reserve(2 * even);
    distances.forEach((row, r) => {
      view(sums, 2 * even).fill(0);
      for (let i = 0; i < row.length; i++) {
        kernels.addGreenAlongLine(sums, sums + 8 * even, along, even, row[i], weights[i] / (4 * Math.PI));
      }
      result.data.set(view(sums, count), r * count);
      result.data.set(view(sums + 8 * even, count), (distances.length + r) * count);
    });
  });
  return result;
}
