// The unknowns of an iterative solve. An endless cylinder falls apart into one problem for each wave along z. The
// modes are the nearest thing on a finite one: the standing waves that the z basis can make, down to those that live
// in its corners. They are orthogonal in both current and charge at a very short chord, and nearly so at every other.
// Each has the loops and stars of unknowns.ts across the profile.
import { sum } from 'd3-array';
import { lazy } from '../../../../shared/lazy.ts';
import {
  addProduct,
  type ComplexMatrix,
  load,
  matrix,
  type Matrix,
  multiply,
  type Operand,
  transposed,
  zerosInScratch,
} from '../../../kernels/matrix.ts';
import { packedIndex } from '../../../kernels/tiles.ts';
import { heap, withScratch } from '../../../kernels/wasm.ts';
import { sharedEigenvectors } from '../../numerics/pencil.ts';
import type { Order } from '../body.ts';
import { indicesOf, typicalFrequencies } from './basis.ts';
import { type Component, COMPONENTS } from './sheet-current.ts';
import type { Kind } from './tables.ts';
import type { Discretized, Parity } from './unknowns.ts';

/** The functions of one block at one order, across and along z. */
export type Indices = Record<'u' | 'v', number[]>;

export function indicesIn(mirror: Discretized, parity: Parity, order: Order): Indices {
  const [u, v] = (['u', 'v'] as const).map((axis) =>
    indicesOf(mirror[axis], parity[axis]).filter((index) => order === 'full' || index < mirror[axis].coarse),
  );
  return { u, v };
}

export interface Modes {
  /** Modes × functions along z. If q_0 is among the functions, the first mode is uniform, and has no current along z. */
  shapes: Matrix;
  /** The square of each one's wavenumber. */
  squares: Float64Array;
}

/** Each mode's count of unknowns. */
export const modeSizes = ({ u, v }: Indices): number[] =>
  v.map((n) => u.length - (u[0] === 0 ? 1 : 0) + (n === 0 ? 0 : u.length));

/** Writes the modes, given the packed tables along z at one short chord. */
export function findModes(halfHeight: number, { v }: Indices, short: Record<Kind, Float64Array>, modes: Modes): void {
  const skipped = v[0] === 0 ? 1 : 0;
  const size = v.length - skipped;
  const [charge, current] = [short.charge, short.current].map((packed) => {
    const square = matrix(size, size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++)
        square.data[i * size + j] = square.data[j * size + i] = packed[packedIndex(i + skipped, j + skipped)];
    }
    return square;
  });
  const { vectors, values } = sharedEigenvectors(charge, current);
  values.forEach((value, mode) => {
    modes.shapes.data.set(vectors.data.subarray(mode * size, (mode + 1) * size), (mode + skipped) * v.length + skipped);
    modes.squares[mode + skipped] = 1 / Math.abs(value * halfHeight ** 2);
  });
  if (skipped === 0) return;
  const overlaps = Float64Array.from(values, (_, i) => -short.charge[packedIndex(i + 1, 0)]);
  modes.shapes.data.set([1, ...multiply(multiply(matrix(1, size, overlaps), vectors, 'ABt'), vectors).data]);
}

/** For each unknown: its mode times the functions across plus its place among them, and its share of each component. */
export interface Weights extends Record<Component, Float64Array> {
  cell: Int32Array;
}

/** Where a column of unknowns lies in a matrix. */
export interface Column {
  within: ComplexMatrix;
  firstRow: number;
  column: number;
}

function addToCells(
  cells: Operand,
  cell: Int32Array,
  shares: Float64Array,
  { within, firstRow, column }: Column,
): void {
  const { data, rows, columns } = within;
  for (let part = 0; part < 2; part++) {
    const to = (cells.address + part * cells.plane) / 8;
    for (let i = 0, at = (part * rows + firstRow) * columns + column; i < cell.length; i++, at += columns)
      heap[to + cell[i]] += shares[i] * data[at];
  }
}

function addFromCells(
  cells: Operand,
  cell: Int32Array,
  shares: Float64Array,
  { within, firstRow, column }: Column,
): void {
  const { data, rows, columns } = within;
  for (let part = 0; part < 2; part++) {
    const from = (cells.address + part * cells.plane) / 8;
    for (let i = 0, at = (part * rows + firstRow) * columns + column; i < cell.length; i++, at += columns)
      data[at] += shares[i] * heap[from + cell[i]];
  }
}

/** The unknowns of one block at one order, mode after mode. */
export class ModeUnknowns {
  readonly indices: Indices;
  readonly count: number;
  /** The modes must have been found by the first call. */
  readonly weights = lazy(() => this.#weigh());
  readonly #mirror: Discretized;
  readonly #modes: Modes;

  constructor(mirror: Discretized, indices: Indices, modes: Modes) {
    this.indices = indices;
    this.count = sum(modeSizes(indices));
    this.#mirror = mirror;
    this.#modes = modes;
  }

  #weigh(): Weights {
    const { u, v } = this.indices;
    const frequencies = typicalFrequencies(this.#mirror.u);
    const cell = new Int32Array(this.count);
    const [profile, axial, charge] = COMPONENTS.map(() => new Float64Array(this.count));
    for (let mode = 0, row = 0; mode < v.length; mode++) {
      for (let place = 0; place < u.length; place++) {
        if (u[place] + v[mode] === 0) continue;
        const square = (frequencies[u[place]] / this.#mirror.sheet.halfWidth) ** 2;
        cell[row] = mode * u.length + place;
        profile[row] = square / (square + this.#modes.squares[mode]);
        axial[row] = 1 - profile[row];
        charge[row++] = 1;
        if (u[place] === 0 || v[mode] === 0) continue;
        cell[row] = cell[row - 1];
        profile[row] = 1;
        axial[row++] = -1;
      }
    }
    return { cell, profile, axial, charge };
  }

  /** From the unknowns to one component's coefficients, in scratch memory, as functions along z × functions across. */
  spread(component: Component, column: Column): Operand {
    const [rows, columns] = [this.indices.v.length, this.indices.u.length];
    const inFunctions = zerosInScratch(rows, columns);
    withScratch(() => {
      const inModes = zerosInScratch(rows, columns);
      addToCells(inModes, this.weights().cell, this.weights()[component], column);
      addProduct(rows, columns, rows, 1, transposed(load(this.#modes.shapes)), inModes, inFunctions);
    });
    return inFunctions;
  }

  /** The transpose of `spread`. It adds to the column. */
  collect(component: Component, tested: Operand, column: Column): void {
    const [rows, columns] = [this.indices.v.length, this.indices.u.length];
    withScratch(() => {
      const inModes = zerosInScratch(rows, columns);
      addProduct(rows, columns, rows, 1, load(this.#modes.shapes), tested, inModes);
      addFromCells(inModes, this.weights().cell, this.weights()[component], column);
    });
  }
}
