// What a strip's terms 1, 2, … send to other bodies, and what they receive.
import type { Flat } from '../../../../shared/scene/shapes/flat.ts';
import { dot, type Vector } from '../../../../shared/vectors.ts';
import {
  addBlock,
  addProduct,
  block,
  complexMatrix,
  type ComplexMatrix,
  from,
  load,
  type Matrix,
  type Operand,
  setBlock,
  viewOf,
  zerosInScratch,
} from '../../../kernels/matrix.ts';
import { heap, kernels, scratch, view, withScratch } from '../../../kernels/wasm.ts';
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

/** G summed across the strip's width, in scratch memory, as points × nodes along it. `blur` is added to each R². */
function greenAcross(
  { origin, axes, halfWidth, halfHeight }: Flat,
  { u, v }: SheetMoments,
  points: Float64Array,
  blur: number,
): Operand {
  const nodes = v.nodes.length;
  const green = zerosInScratch(points.length / 3, nodes);
  const offsets = scratch.reserve(nodes);
  const offset: Vector = [0, 0, 0];
  for (let at = 0, row = green.address; at < points.length; at += 3, row += 8 * nodes) {
    for (let i = 0; i < 3; i++) offset[i] = points[at + i] - origin[i];
    const x = dot(offset, axes[0]);
    const y = dot(offset, axes[1]);
    const z = dot(offset, axes[2]);
    for (let j = 0; j < nodes; j++) heap[offsets / 8 + j] = z - halfHeight * v.nodes[j];
    for (let w = 0; w < u.nodes.length; w++) {
      const rho = Math.sqrt((x - halfWidth * u.nodes[w]) ** 2 + y * y + blur);
      kernels.addGreenAlongLine(row, row + green.plane, offsets, nodes, rho, u.charge.data[w] / (4 * Math.PI));
    }
  }
  return green;
}

/** The potentials of each term, for a body that is `distance` away. */
export function stripIncidence(basis: StripBasis, distance: number, grade: Grade, checkpoint: () => void): Incidence {
  const { flat, terms } = basis;
  const nearest = closestResolved(flat);
  const decay = couplingDecay(grade);
  const moments = stripMoments(basis, Math.max(distance, nearest), decay);
  const { v } = moments;
  const nodes = v.nodes.length;
  return {
    count: terms,
    neighbours: [],
    nearest,
    decay,
    at(points, resolvable) {
      checkpoint();
      // Metal that is closer than can be resolved is treated as that far away: blurred, but bounded.
      const blur = Math.max(0, Math.max(nearest, resolvable) ** 2 - distance ** 2);
      const count = points.length / 3;
      return withScratch(() => {
        const green = greenAcross(flat, moments, points, blur);
        // Index 0 of the strip's basis carries no current, and is left out.
        const summed = (weights: Matrix, scale: number): ComplexMatrix => {
          const sums = zerosInScratch(count, terms);
          addProduct(count, terms, nodes, scale, green, from(load(weights), 0, 1), sums);
          return complexMatrix(count, terms, view(sums.address, 2 * count * terms).slice());
        };
        return {
          vector: [{ direction: flat.axes[2], values: summed(v.current, flat.halfHeight) }],
          scalar: summed(v.charge, -1 / WAVENUMBER ** 2),
        };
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
