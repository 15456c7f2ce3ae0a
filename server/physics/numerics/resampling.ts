// Where the density is a polynomial, its moments give its value anywhere, and so its weights on any other rule.
import { type Address, heap, scratch } from '../../kernels/wasm.ts';
import { gaussLegendre, lagrangeAt } from './quadrature.ts';

/** Where a density is smooth, this many moments give the density itself to 1e-8. */
export const POLYNOMIAL_ORDER = 14;

interface Span {
  from: number;
  to: number;
}

/** Its square is what the kernels can hold. */
const MOST_CLOSE_NODES = 128;

export interface Resampling {
  nodes: Float64Array;
  /** In the kernels' memory, nodes × POLYNOMIAL_ORDER: turns the interval's moments into weights at these nodes. */
  transfer: Address;
}

const moments = gaussLegendre(POLYNOMIAL_ORDER);

function writeTransferRow({ from, to }: Span, node: number, weight: number, transfer: Address, row: number): void {
  const at = transfer / 8 + row * POLYNOMIAL_ORDER;
  lagrangeAt(moments, (2 * (node - from)) / (to - from) - 1, heap, at);
  for (let j = 0; j < POLYNOMIAL_ORDER; j++) heap[at + j] *= (2 * weight) / ((to - from) * moments.weights[j]);
}

/** Gauss's rule on a part of the interval. */
export function partRule(interval: Span, { from, to }: Span, order: number, arena = scratch): Resampling {
  const gauss = gaussLegendre(order);
  const nodes = new Float64Array(order);
  const transfer = arena.reserve(order * POLYNOMIAL_ORDER);
  for (let i = 0; i < order; i++) {
    nodes[i] = from + ((to - from) * (1 + gauss.nodes[i])) / 2;
    writeTransferRow(interval, nodes[i], ((to - from) * gauss.weights[i]) / 2, transfer, i);
  }
  return { nodes, transfer };
}

/**
 * For a kernel that is singular at centre + j·height, almost on the interval. Substituting u = centre + width·sinh t
 * moves the singularity π/2 from the real t axis, so the nodes grow only as the logarithm of the closeness.
 */
export function closeRule(interval: Span, centre: number, height: number, decay: number): Resampling {
  const { from, to } = interval;
  const width = Math.hypot(height, Math.max(0, from - centre, centre - to) / 2);
  const start = Math.asinh((from - centre) / width);
  const half = (Math.asinh((to - centre) / width) - start) / 2;
  const order = Math.min(MOST_CLOSE_NODES, 4 * Math.ceil(((decay * (half + 1)) / Math.PI + 6) / 4));
  const gauss = gaussLegendre(order);
  const nodes = new Float64Array(order);
  const transfer = scratch.reserve(order * POLYNOMIAL_ORDER);
  for (let i = 0; i < order; i++) {
    const shift = width * Math.sinh(start + half * (1 + gauss.nodes[i]));
    nodes[i] = centre + shift;
    writeTransferRow(
      interval,
      nodes[i],
      half * gauss.weights[i] * Math.sqrt(width * width + shift * shift),
      transfer,
      i,
    );
  }
  return { nodes, transfer };
}
