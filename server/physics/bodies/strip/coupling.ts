// What a strip's terms 1, 2, … send to other bodies, and what they receive.
import { lazy } from '../../../../shared/lazy.ts';
import type { Flat } from '../../../../shared/scene/shapes/flat.ts';
import { dot, type Vector } from '../../../../shared/vectors.ts';
import {
  addBlock,
  addProduct,
  block,
  complexMatrix,
  type ComplexMatrix,
  copyOf,
  from,
  load,
  type Matrix,
  type Operand,
  setBlock,
  viewOf,
  zerosInScratch,
} from '../../../kernels/matrix.ts';
import { heap, kernels, scratch, withScratch } from '../../../kernels/wasm.ts';
import { couplingDecay, type Grade } from '../../accuracy.ts';
import { WAVENUMBER } from '../../constants.ts';
import type { Incidence } from '../body.ts';
import { sheetMoments, type SheetMoments, testSheet } from '../cylinder/testing.ts';
import { closestResolved } from './orders.ts';
import { type StripBasis, stripSheet } from './strip.ts';

/** The other body is taken to be `distance` away all along the strip. */
function stripMoments(basis: StripBasis, distance: number, decay: number): SheetMoments {
  const rateOver = (half: number) => (from: number, to: number) => Math.asinh((2 * distance) / (half * (to - from)));
  return sheetMoments(stripSheet(basis), decay, {
    u: rateOver(basis.flat.halfWidth),
    v: rateOver(basis.flat.halfHeight),
  });
}

/** Points are banded by their distance from a strip, in steps of this factor, out to so many of its half-lengths. */
const BANDS = { step: 2.5, farthest: 4 };

/** In the strip's frame, three numbers for each point. `blur` is added to the square of the height above the strip. */
function localPoints({ origin, axes }: Flat, points: Float64Array, blur: number): Float64Array {
  const local = new Float64Array(points.length);
  const offset: Vector = [0, 0, 0];
  for (let at = 0; at < points.length; at += 3) {
    for (let i = 0; i < 3; i++) offset[i] = points[at + i] - origin[i];
    for (let i = 0; i < 3; i++) local[at + i] = dot(offset, axes[i]);
    local[at + 1] = Math.sqrt(local[at + 1] ** 2 + blur);
  }
  return local;
}

/** For each point, the last of some rising distances that it is beyond; or the first. */
function bandsOf({ halfWidth, halfHeight }: Flat, local: Float64Array, distances: number[]): Uint8Array {
  const bands = new Uint8Array(local.length / 3);
  for (let i = 0, at = 0; i < bands.length; i++, at += 3) {
    const aside = Math.max(0, Math.abs(local[at]) - halfWidth);
    const beyond = Math.max(0, Math.abs(local[at + 2]) - halfHeight);
    const distance = Math.sqrt(aside * aside + local[at + 1] ** 2 + beyond * beyond);
    while (bands[i] + 1 < distances.length && distance >= distances[bands[i] + 1]) bands[i]++;
  }
  return bands;
}

/** G summed across the strip's width, in scratch memory, as points × nodes along it. */
function greenAcross({ halfWidth, halfHeight }: Flat, { u, v }: SheetMoments, local: Float64Array): Operand {
  const nodes = v.nodes.length;
  const green = zerosInScratch(local.length / 3, nodes);
  const offsets = scratch.reserve(nodes);
  for (let at = 0, row = green.address; at < local.length; at += 3, row += 8 * nodes) {
    for (let j = 0; j < nodes; j++) heap[offsets / 8 + j] = local[at + 2] - halfHeight * v.nodes[j];
    for (let w = 0; w < u.nodes.length; w++) {
      const rho = Math.sqrt((local[at] - halfWidth * u.nodes[w]) ** 2 + local[at + 1] ** 2);
      kernels.addGreenAlongLine(row, row + green.plane, offsets, nodes, rho, u.charge.data[w] / (4 * Math.PI));
    }
  }
  return green;
}

/** The potentials of each term, for a body that is `distance` away. Its farther points take fewer of the strip's nodes. */
export function stripIncidence(basis: StripBasis, distance: number, grade: Grade, checkpoint: () => void): Incidence {
  const { flat, terms } = basis;
  const nearest = closestResolved(flat);
  const decay = couplingDecay(grade);
  const distances = [Math.max(distance, nearest)];
  for (let next = distances[0]; (next *= BANDS.step) < BANDS.farthest * flat.halfHeight;) distances.push(next);
  const rules = distances.map((each) => lazy(() => stripMoments(basis, each, decay)));
  return {
    count: terms,
    neighbours: [],
    nearest,
    decay,
    at(points, resolvable) {
      checkpoint();
      // Metal that is closer than can be resolved is treated as that far away: blurred, but bounded.
      const local = localPoints(flat, points, Math.max(0, Math.max(nearest, resolvable) ** 2 - distance ** 2));
      const bands = bandsOf(flat, local, distances);
      return withScratch(() => {
        const [vector, scalar] = [zerosInScratch(bands.length, terms), zerosInScratch(bands.length, terms)];
        for (let first = 0, end = 0; first < bands.length; first = end) {
          while (bands[end] === bands[first]) end++;
          const moments = rules[bands[first]]();
          withScratch(() => {
            const green = greenAcross(flat, moments, local.subarray(3 * first, 3 * end));
            // Index 0 of the strip's basis carries no current, and is left out.
            const add = (sums: Operand, weights: Matrix, scale: number): void =>
              addProduct(
                end - first,
                terms,
                weights.rows,
                scale,
                green,
                from(load(weights), 0, 1),
                from(sums, first, 0),
              );
            add(vector, moments.v.current, flat.halfHeight);
            add(scalar, moments.v.charge, -1 / WAVENUMBER ** 2);
          });
        }
        return { vector: [{ direction: flat.axes[2], values: copyOf(vector) }], scalar: copyOf(scalar) };
      });
    },
  };
}

/** Terms × fields, for sources that are `distance` away. */
export function testStrip(basis: StripBasis, incidence: Incidence, distance: number): ComplexMatrix {
  const moments = stripMoments(basis, Math.max(distance, incidence.nearest), incidence.decay);
  const result = complexMatrix(basis.terms, incidence.count);
  testSheet(stripSheet(basis), basis.flat, moments, incidence, ({ axial, charge }, field) => {
    const { data } = block(addBlock(viewOf(axial), viewOf(charge)), 0, 1, 1, basis.terms);
    setBlock(result, complexMatrix(basis.terms, 1, data), 0, field);
  });
  return result;
}
