// Collocation on a strip. Ez is averaged across the width with the current's own weight: on the centre line alone,
// the series converges to a current several percent off.
import type { Flat } from '../../../../shared/scene/shapes/flat.ts';
import { solveDense } from '../../../kernels/lu.ts';
import {
  addBlock,
  block,
  complexMatrix,
  type ComplexMatrix,
  matrix,
  multiply,
  setEntry,
} from '../../../kernels/matrix.ts';
import { WAVENUMBER } from '../../constants.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { sineBasis } from '../cylinder/basis.ts';
import { splitKernel } from '../cylinder/split-kernel.ts';
import { widthRule } from './galerkin.ts';

/** Ez/(−jkη) of the terms 1, 2, … of a strip at z = half·cos(centre), summed across the width in θ. */
function stripFieldRow({ halfWidth, halfHeight }: Flat, terms: number, centre: number): ComplexMatrix {
  const finest = 1e-5 * Math.min(halfWidth, halfHeight / terms);
  const across = widthRule(halfWidth, finest);
  const kernel = splitKernel(sineBasis(terms), halfHeight, centre, across.nodes, across.nodes[0]);
  const weights = matrix(1, across.weights.length, across.weights);
  const row = complexMatrix(1, terms + 1);
  addBlock(row, multiply(multiply(weights, kernel.green), kernel.current), 0, 0, halfHeight);
  addBlock(row, multiply(multiply(weights, kernel.axial), kernel.charge), 0, 0, 1 / WAVENUMBER ** 2);
  return block(row, 0, 1, 1, terms);
}

/**
 * The strip's equations at its nodes, recombined into coefficients of U_n. The gap's step cannot be sampled, only
 * projected on the U_n; in this form the right-hand sides are those of the Galerkin matrix.
 */
export function collocationStripMatrix(flat: Flat, terms: number): ComplexMatrix {
  const [fields, chebyshev] = [complexMatrix(terms, terms), complexMatrix(terms, terms)];
  const { nodes } = gaussLegendre(terms);
  for (let b = 0; b < terms / 2; b++) {
    const angle = Math.acos(nodes[b]);
    const { data } = stripFieldRow(flat, terms, angle);
    for (let n = 0; n < terms; n++) {
      const value = (2 * Math.sin((n + 1) * angle)) / (Math.sin(angle) * Math.PI * flat.halfHeight);
      for (const [row, sign] of [
        [b, 1],
        [terms - 1 - b, n % 2 ? -1 : 1],
      ]) {
        setEntry(fields, row, n, sign * data[n], sign * data[terms + n]);
        setEntry(chebyshev, row, n, sign * value, 0);
      }
    }
  }
  return solveDense(chebyshev, fields);
}
