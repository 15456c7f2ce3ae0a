// Chebyshev series in (s, t) of `depth` numbers at once. Samples and series are both s × (t × depth).
import type { Range } from '../../../shared/vectors.ts';
import { addProduct, type Operand, operandAt } from '../../kernels/matrix.ts';
import { type Address, heap, scratch, view, withScratch } from '../../kernels/wasm.ts';

/** In ascending order. */
export const chebyshevNodes = ([from, to]: Range, count: number): number[] =>
  Array.from({ length: count }, (_, i) => (from + to - (to - from) * Math.cos((Math.PI * (i + 0.5)) / count)) / 2);

/** A value of the range, mapped to [−1, 1]. */
export const localIn = ([from, to]: Range, value: number): number =>
  to > from ? (2 * value - from - to) / (to - from) : 0;

const transforms = new Map<number, Float64Array>();

/** From values at the nodes to coefficients, in scratch memory. */
export function transformOf(count: number): Operand {
  let transform = transforms.get(count);
  if (!transform) {
    transforms.set(count, (transform = new Float64Array(count * count)));
    for (let n = 0; n < count; n++) {
      for (let i = 0; i < count; i++)
        transform[n * count + i] = ((n ? 2 : 1) * Math.cos((n * Math.PI * (count - i - 0.5)) / count)) / count;
    }
  }
  return operandAt(scratch.copy(transform), count, count, false);
}

export interface Series {
  coefficients: Float64Array;
  /** Terms along s and along t. */
  s: number;
  t: number;
  depth: number;
}

export function seriesOf(samples: Address, s: number, t: number, depth: number): Series {
  const width = t * depth;
  return withScratch(() => {
    const [alongS, both] = [scratch.zeros(s * width), scratch.zeros(s * width)];
    addProduct(s, width, s, 1, transformOf(s), operandAt(samples, s, width, false), operandAt(alongS, s, width, false));
    const transform = transformOf(t);
    for (let at = 0; at < 8 * s * width; at += 8 * width)
      addProduct(
        t,
        depth,
        t,
        1,
        transform,
        operandAt(alongS + at, t, depth, false),
        operandAt(both + at, t, depth, false),
      );
    return { coefficients: view(both, s * width).slice(), s, t, depth };
  });
}

/** The size of the last two coefficients along a direction, for the six numbers at `offset`. */
export function tailOf(series: Series, offset: number, direction: 's' | 't'): number {
  const { coefficients, s, t, depth } = series;
  if (series[direction] === 1) return 0;
  let square = 0;
  for (let i = direction === 's' ? s - 2 : 0; i < s; i++) {
    for (let j = direction === 't' ? t - 2 : 0; j < t; j++) {
      for (let at = (i * t + j) * depth + offset, end = at + 6; at < end; at++) square += coefficients[at] ** 2;
    }
  }
  return Math.sqrt(square);
}

/** For each of some columns, the series that is left along t: columns × (t × depth), in scratch memory. */
export function seriesByColumn(
  { coefficients, s, t, depth }: Series,
  range: Range,
  columns: ArrayLike<number>,
  [first, end]: Range,
): Address {
  const [count, width] = [end - first, t * depth];
  const result = scratch.zeros(count * width);
  withScratch(() => {
    const polynomials = scratch.reserve(count * s);
    for (let column = first, at = polynomials / 8; column < end; column++) {
      const x = localIn(range, columns[column]);
      for (let n = 0; n < s; n++, at++) heap[at] = n < 2 ? (n ? x : 1) : 2 * x * heap[at - 1] - heap[at - 2];
    }
    const right = operandAt(scratch.copy(coefficients), s, width, false);
    addProduct(
      count,
      width,
      s,
      1,
      operandAt(polynomials, count, s, false),
      right,
      operandAt(result, count, width, false),
    );
  });
  return result;
}
