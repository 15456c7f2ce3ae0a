// What a block keeps in place of its matrix: the terms of kronecker.ts, and at each order the modes and their factors.
import { matrix, type Matrix } from '../../../kernels/matrix.ts';
import { type Block, type Factor, type Order, ORDERS } from '../body.ts';
import { mostTerms, type Terms } from './kronecker.ts';
import { indicesIn, type Modes, ModeUnknowns } from './modes.ts';
import { pairCount } from './pair-sums.ts';
import { allParities, type CylinderBasis, type Parity } from './unknowns.ts';

export interface BlockOrder {
  order: Order;
  modes: Modes;
  unknowns: ModeUnknowns;
  /** One for each mode. */
  factors: Factor[];
}

export interface UnformedBlock {
  parity: Parity;
  /** G's relative error with the first 0, 1, … terms. With all of them it counts as 0. */
  errors: Float64Array;
  terms: Terms;
  orders: BlockOrder[];
}

/** The fewest terms whose error is within `allowed`. */
export const termCount = ({ errors }: UnformedBlock, allowed = 0): number =>
  errors.findIndex((error) => error <= allowed);

function layOut(basis: CylinderBasis, id: number, take: (rows: number, columns: number) => Matrix) {
  const parity = allParities(basis.sheet)[id];
  const rows = mostTerms(basis);
  const tables = (columns: number) => ({ charge: take(rows, columns), current: take(rows, columns) });
  return {
    parity,
    errors: take(1, rows + 1).data,
    terms: { across: tables(pairCount(basis.u, parity.u)), along: tables(2 * pairCount(basis.v, parity.v)) },
    orders: ORDERS.map((order) => {
      const indices = indicesIn(basis, parity, order);
      const { length } = indices.v;
      return { order, indices, modes: { shapes: take(length, length), squares: take(1, length).data } };
    }),
  };
}

export function keptLength(basis: CylinderBasis, id: number): number {
  let length = 0;
  layOut(basis, id, (rows, columns) => ((length += rows * columns), matrix(0, 0)));
  return length;
}

export function unformedBlock(basis: CylinderBasis, { id, factors, kept }: Block): UnformedBlock {
  let [at, first] = [0, 0];
  const laid = layOut(basis, id, (rows, columns) => matrix(rows, columns, kept.subarray(at, (at += rows * columns))));
  const orders = laid.orders.map(({ order, indices, modes }) => ({
    order,
    modes,
    unknowns: new ModeUnknowns(basis, indices, modes),
    factors: factors.slice(first, (first += indices.v.length)),
  }));
  return { ...laid, orders };
}
