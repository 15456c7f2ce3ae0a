// A rule for a target almost on a box whose density is a polynomial. Substituting u = centre + width·sinh t moves the
// kernel's singularity to a distance π/2 from the real t axis, so the nodes grow only as the logarithm of the closeness.
import { type Address, heap, scratch } from '../kernels/wasm.ts';
import { type Interval, POLYNOMIAL_ORDER } from './moments.ts';
import { gaussLegendre, lagrangeAt } from './quadrature.ts';

/** Its square is what the kernels can hold. */
const MOST_CLOSE_NODES = 128;

export interface CloseRule {
  nodes: Float64Array;
  /** In scratch memory, nodes × POLYNOMIAL_ORDER: turns the interval's moments into weights at these nodes. */
  transfer: Address;
}

const moments = gaussLegendre(POLYNOMIAL_ORDER);

/** For a kernel that is singular at centre + j·height. */
export function closeRule({ from, to }: Interval, centre: number, height: number, decay: number): CloseRule {
  const width = Math.hypot(height, Math.max(0, from - centre, centre - to) / 2);
  const start = Math.asinh((from - centre) / width);
  const half = (Math.asinh((to - centre) / width) - start) / 2;
  const order = Math.min(MOST_CLOSE_NODES, 4 * Math.ceil(((decay * (half + 1)) / Math.PI + 6) / 4));
  const gauss = gaussLegendre(order);
  const nodes = new Float64Array(order);
  const transfer = scratch.reserve(order * POLYNOMIAL_ORDER);
  for (let i = 0, at = transfer / 8; i < order; i++) {
    const shift = width * Math.sinh(start + half * (1 + gauss.nodes[i]));
    nodes[i] = centre + shift;
    const weight = (2 * half * gauss.weights[i] * Math.sqrt(width * width + shift * shift)) / (to - from);
    lagrangeAt(moments, (2 * (centre - from + shift)) / (to - from) - 1, heap, at);
    for (let j = 0; j < POLYNOMIAL_ORDER; j++) heap[at++] *= weight / moments.weights[j];
  }
  return { nodes, transfer };
}
