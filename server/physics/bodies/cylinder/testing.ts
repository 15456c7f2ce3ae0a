// Fields tested with a sheet's functions, on nodes that resolve those fields.
import type { Complex } from '../../../../shared/results/results.ts';
import { type Cylinder, distanceToProfile, type Sheet } from '../../../../shared/scene/shapes/cylinder.ts';
import { type Frame, intoFrame, outOfFrame } from '../../../../shared/scene/shapes/flat.ts';
import { minus, plus, type Vector } from '../../../../shared/vectors.ts';
import { addBlock, complexMatrix, type ComplexMatrix, type Matrix, multiply } from '../../../kernels/matrix.ts';
import { WAVENUMBER } from '../../constants.ts';
import { convergenceRate } from '../../numerics/convergence.ts';
import type { Incidence } from '../body.ts';
import { type AxisBasis, basisSize } from './basis.ts';
import { coveringMoments, type Moments } from './moments.ts';
import { profileOf } from './profile.ts';
import { type Component, COMPONENTS } from './sheet-current.ts';
import type { CylinderBasis, Discretized } from './unknowns.ts';

/** Cells × fields. An unknown's entry is the sum of the three, with its weights from unknowns.ts. */
export type Tested = Record<Component, ComplexMatrix>;

export type SheetMoments = Record<'u' | 'v', Moments>;

/** The rate at which a rule converges on an interval of u, and on one of v. */
export type Rates = Record<'u' | 'v', (from: number, to: number) => number>;

const SMOOTH: Rates = { u: () => Infinity, v: () => Infinity };

/** Nodes on each axis of a sheet that resolve a wave, and the singularities behind `rates`. */
export function sheetMoments({ sheet, u, v }: Discretized, decay: number, rates = SMOOTH): SheetMoments {
  const profile = profileOf(sheet);
  const cover = (basis: AxisBasis, speed: (from: number, to: number) => number, rate: Rates['u']): Moments =>
    coveringMoments(basis, (interval) => {
      const { from, to } = interval;
      return interval.orderFor((WAVENUMBER * speed(from, to) * (to - from)) / 2, rate(from, to), decay);
    });
  return { u: cover(u, (from, to) => profile.speed(from, to), rates.u), v: cover(v, () => sheet.halfHeight, rates.v) };
}

/** For fields that are singular at these points, in the sheet's own coordinates, but taken to be at least `nearest` away. */
export function ratesNear(sheet: Sheet, points: Vector[], nearest: number): Rates {
  const profile = profileOf(sheet);
  const distinct = (zeros: Complex[]): Complex[] => [...new Map(zeros.map((zero) => [String(zero), zero])).values()];
  const inU = points.flatMap(([x, y, z]) => {
    const lift = Math.max(Math.abs(z) - sheet.halfHeight, nearest) / profile.speed(-1, 1);
    return profile.zeros(x, y).map(([re, im]): Complex => [re, Math.hypot(im, lift)]);
  });
  const inV = points.map(([x, y, z]): Complex => [
    z / sheet.halfHeight,
    Math.max(distanceToProfile(sheet, x, y), nearest) / sheet.halfHeight,
  ]);
  const slowest = (zeros: Complex[]) => (from: number, to: number) =>
    zeros.reduce((least, [re, im]) => Math.min(least, convergenceRate(from, to, re, im)), Infinity);
  return { u: slowest(distinct(inU)), v: slowest(distinct(inV)) };
}

/** The fields are taken one line along z at a time, so that they are never all held at once. */
export function testSheet(
  { sheet, u, v }: Discretized,
  frame: Frame,
  moments: SheetMoments,
  incidence: Incidence,
): Tested {
  const profile = profileOf(sheet);
  const width = basisSize(v) * incidence.count;
  const [along, up, charges] = COMPONENTS.map(() => complexMatrix(moments.u.nodes.length, width));
  const points = new Float64Array(3 * moments.v.nodes.length);
  moments.u.nodes.forEach((node, row) => {
    const middle = plus(frame.origin, outOfFrame(frame, [profile.x(node), profile.y(node), 0]));
    moments.v.nodes.forEach((height, j) => points.set(plus(middle, frame.axes[2], sheet.halfHeight * height), 3 * j));
    const add = (into: ComplexMatrix, tests: Matrix, values: ComplexMatrix, factor: number): void => {
      if (factor !== 0) addBlock(into, complexMatrix(1, width, multiply(tests, values, 'AtB').data), row, 0, factor);
    };
    const { vector, scalar } = incidence.at(points, 0);
    for (const { direction, values } of vector) {
      const [x, y, z] = intoFrame(frame, direction);
      add(along, moments.v.charge, values, profile.halfWidth * (x + y * profile.slope(node, node)));
      add(up, moments.v.current, values, sheet.halfHeight * z);
    }
    if (scalar) add(charges, moments.v.charge, scalar, 1);
  });
  const across = (tests: Matrix, values: ComplexMatrix): ComplexMatrix => {
    const cells = basisSize(u) * basisSize(v);
    return complexMatrix(
      cells,
      incidence.count,
      values.data.some(Boolean) ? multiply(tests, values, 'AtB').data : undefined,
    );
  };
  return {
    profile: across(moments.u.current, along),
    axial: across(moments.u.charge, up),
    charge: across(moments.u.charge, charges),
  };
}

export const frameOf = ({ origin }: Cylinder): Frame => ({
  origin,
  axes: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
});

export function testCylinder(basis: CylinderBasis, incidence: Incidence): Tested {
  const { sheet } = basis;
  const points = incidence.neighbours.flatMap(({ outline }) => outline.map((point) => minus(point, sheet.origin)));
  const moments = sheetMoments(basis, incidence.decay, ratesNear(sheet, points, incidence.nearest));
  return testSheet(basis, frameOf(sheet), moments, incidence);
}
