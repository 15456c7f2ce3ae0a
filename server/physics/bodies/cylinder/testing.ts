// Fields tested with a sheet's functions, on nodes that resolve those fields.
import type { Complex } from '../../../../shared/results/results.ts';
import { type Cylinder, distanceToProfile, type Sheet } from '../../../../shared/scene/shapes/cylinder.ts';
import { type Frame, intoFrame, outOfFrame } from '../../../../shared/scene/shapes/flat.ts';
import { minus, plus, type Range, stretched, type Vector } from '../../../../shared/vectors.ts';
import {
  addProduct,
  complexMatrix,
  type ComplexMatrix,
  from,
  load,
  type Operand,
  transposed,
  viewOf,
  zerosInScratch,
} from '../../../kernels/matrix.ts';
import { sharedFloats } from '../../../kernels/tiles.ts';
import { withScratch } from '../../../kernels/wasm.ts';
import { WAVENUMBER } from '../../constants.ts';
import { convergenceRate } from '../../numerics/convergence.ts';
import type { Incidence, Sample } from '../body.ts';
import { type AxisBasis, basisSize } from './basis.ts';
import { coveringMoments, type Moments } from './moments.ts';
import { profileOf } from './profile.ts';
import { type Component, COMPONENTS } from './sheet-current.ts';
import type { Kind } from './tables.ts';
import type { CylinderBasis, Discretized } from './unknowns.ts';

/**
 * Receives one field's tests, in scratch memory, as functions across × functions along z.
 * An unknown's entry is the sum of the three, with its weights from unknowns.ts.
 */
export type TestReceiver = (tested: Record<Component, Operand>, field: number) => void;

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

function placeLine(points: Float64Array, middle: Vector, half: Vector, nodes: Float64Array): void {
  for (let j = 0; j < nodes.length; j++) for (let i = 0; i < 3; i++) points[3 * j + i] = middle[i] + half[i] * nodes[j];
}

/** Adds each row of `sums` at `start` in its own field's two planes. */
function addLine(fields: Float64Array, plane: number, start: number, { rows, columns, data }: ComplexMatrix): void {
  for (let part = 0, at = 0; part < 2; part++) {
    for (let field = 0; field < rows; field++) {
      const to = (2 * field + part) * plane + start;
      for (let n = 0; n < columns; n++) fields[to + n] += data[at++];
    }
  }
}

/**
 * The fields tested along z. Each component of a sample is a complex matrix of nodes across × functions along z, or is
 * empty if it is zero. The fields are taken one line along z at a time, so that they are never all held at once.
 */
function sampleSheet(
  { sheet, v }: Discretized,
  frame: Frame,
  { u: { nodes }, v: along }: SheetMoments,
  incidence: Incidence,
  zeros = (length: number): Float64Array => new Float64Array(length),
): Sample[] {
  const profile = profileOf(sheet);
  const { count } = incidence;
  const functions = basisSize(v);
  const plane = nodes.length * functions;
  const all: Partial<Record<Component, Float64Array>> = {};
  const points = new Float64Array(3 * along.nodes.length);
  const tests = { charge: load(along.charge), current: load(along.current) };
  nodes.forEach((node, line) => {
    const middle = plus(frame.origin, outOfFrame(frame, [profile.x(node), profile.y(node), 0]));
    placeLine(points, middle, stretched(frame.axes[2], sheet.halfHeight), along.nodes);
    const add = (component: Component, kind: Kind, values: ComplexMatrix, factor: number): void =>
      withScratch(() => {
        const sums = zerosInScratch(count, functions);
        addProduct(count, functions, values.rows, factor, transposed(load(values)), tests[kind], sums);
        addLine((all[component] ??= zeros(2 * count * plane)), plane, line * functions, viewOf(sums));
      });
    const { vector, scalar } = incidence.at(points, 0);
    for (const { direction, values } of vector) {
      const [x, y, z] = intoFrame(frame, direction);
      if (x !== 0 || y !== 0) add('profile', 'charge', values, profile.halfWidth * (x + y * profile.slope(node, node)));
      if (z !== 0) add('axial', 'current', values, sheet.halfHeight * z);
    }
    if (scalar) add('charge', 'charge', scalar, 1);
  });
  return Array.from({ length: count }, (_, field) =>
    COMPONENTS.map((component) => all[component]?.subarray(2 * field * plane, 2 * (field + 1) * plane) ?? zeros(0)),
  );
}

export function testSheet(
  mirror: Discretized,
  frame: Frame,
  moments: SheetMoments,
  incidence: Incidence,
  receive: TestReceiver,
): void {
  const { count, samples = [withScratch(() => sampleSheet(mirror, frame, moments, incidence))] } = incidence;
  const [rows, columns] = [basisSize(mirror.u), basisSize(mirror.v)];
  withScratch(() => {
    const [current, charge] = [moments.u.current, moments.u.charge].map((tests) => transposed(load(tests)));
    const across = (tests: Operand, field: number, component: number): Operand => {
      const sums = zerosInScratch(rows, columns);
      let first = 0;
      for (const share of samples) {
        const data = share[field][component];
        const nodes = data.length / (2 * columns);
        withScratch(() =>
          addProduct(rows, columns, nodes, 1, from(tests, 0, first), load(complexMatrix(nodes, columns, data)), sums),
        );
        first += nodes;
      }
      return sums;
    };
    for (let field = 0; field < count; field++) {
      withScratch(() => {
        const [profile, axial, charges] = [current, charge, charge].map((tests, i) => across(tests, field, i));
        receive({ profile, axial, charge: charges }, field);
      });
    }
  });
}

export const frameOf = ({ origin }: Cylinder): Frame => ({
  origin,
  axes: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
});

function cylinderMoments(basis: CylinderBasis, { neighbours, decay, nearest }: Incidence): SheetMoments {
  const points = neighbours.flatMap(({ outline }) => outline.map((point) => minus(point, basis.sheet.origin)));
  return sheetMoments(basis, decay, ratesNear(basis.sheet, points, nearest));
}

export function testCylinder(basis: CylinderBasis, incidence: Incidence, receive: TestReceiver): void {
  testSheet(basis, frameOf(basis.sheet), cylinderMoments(basis, incidence), incidence, receive);
}

/** On a share of the nodes across. */
export function sampleCylinder(basis: CylinderBasis, incidence: Incidence, share: Range): Sample[] {
  const { u, v } = cylinderMoments(basis, incidence);
  const nodes = u.nodes.subarray(...share.map((end) => Math.round(end * u.nodes.length)));
  return withScratch(() =>
    sampleSheet(basis, frameOf(basis.sheet), { u: { ...u, nodes }, v }, incidence, sharedFloats),
  );
}
