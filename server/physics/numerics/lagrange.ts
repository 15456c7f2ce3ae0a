// Lagrange polynomials at an even count of points, as a table of polynomials × points in scratch memory.
import { type Address, kernels, scratch } from '../../kernels/wasm.ts';
import type { LagrangeNodes } from './quadrature.ts';

/** weights[p]·Lᵢ(x[p]) */
export function lagrangeTable(
  { nodes, barycentric }: LagrangeNodes,
  x: Address,
  weights: Address,
  count: number,
): Address {
  const table = scratch.reserve(nodes.length * count);
  kernels.tabulateLagrange(table, count, x, weights, nodes.length, scratch.copy(nodes), scratch.copy(barycentric));
  return table;
}
