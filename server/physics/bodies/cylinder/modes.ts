// The unknowns of an iterative solve. An endless cylinder falls apart into one problem for each wave along z. The
// modes are the nearest thing on a finite one: the standing waves that the z basis can make, down to those that live
// in its corners. They are orthogonal in both current and charge at a very short chord, and nearly so at every other.
// Each has the loops and stars of unknowns.ts across the profile.
import { complexMatrix, type ComplexMatrix, matrix, type Matrix, multiply } from '../../../kernels/matrix.ts';
import { packedIndex } from '../../../kernels/tiles.ts';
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

/** An unknown: its place in the list of functions across, and how much it has of each component. */
export type Weights = Record<Component, number> & { place: number };

/** The unknowns of one block at one order, mode after mode. */
export class ModeUnknowns {
  readonly indices: Indices;
  readonly count: number;
  readonly #modes: Modes;
  readonly #squares: number[];

  constructor({ sheet, u }: Discretized, indices: Indices, modes: Modes) {
    const frequencies = typicalFrequencies(u);
    this.indices = indices;
    this.count = modeSizes(indices).reduce((sum, size) => sum + size);
    this.#modes = modes;
    this.#squares = indices.u.map((m) => (frequencies[m] / sheet.halfWidth) ** 2);
  }

  ofMode(mode: number): Weights[] {
    const { u, v } = this.indices;
    const list: Weights[] = [];
    this.#squares.forEach((square, place) => {
      if (u[place] + v[mode] === 0) return;
      const share = square / (square + this.#modes.squares[mode]);
      list.push({ place, profile: share, axial: 1 - share, charge: 1 });
      if (u[place] > 0 && v[mode] > 0) list.push({ place, profile: 1, axial: -1, charge: 0 });
    });
    return list;
  }

  /** From a column of unknowns to each component's coefficients, as functions along z × functions across. */
  spread({ data }: ComplexMatrix): Record<Component, ComplexMatrix> {
    const { u, v } = this.indices;
    const area = v.length * u.length;
    const [profile, axial, charge] = COMPONENTS.map(() => new Float64Array(2 * area));
    for (let mode = 0, row = 0; mode < v.length; mode++) {
      for (const weights of this.ofMode(mode)) {
        for (let at = mode * u.length + weights.place, from = row++; at < 2 * area; at += area, from += this.count) {
          profile[at] += weights.profile * data[from];
          axial[at] += weights.axial * data[from];
          charge[at] += weights.charge * data[from];
        }
      }
    }
    const inFunctions = (values: Float64Array): ComplexMatrix =>
      multiply(this.#modes.shapes, complexMatrix(v.length, u.length, values), 'AtB');
    return { profile: inFunctions(profile), axial: inFunctions(axial), charge: inFunctions(charge) };
  }

  /** The transpose of `spread`, for several fields: the columns are functions across × fields. */
  collect(tested: Record<Component, ComplexMatrix>): ComplexMatrix {
    const { u, v } = this.indices;
    const fields = tested.charge.columns / u.length;
    const [profile, axial, charge] = COMPONENTS.map(
      (component) => multiply(this.#modes.shapes, tested[component]).data,
    );
    const result = complexMatrix(this.count, fields);
    for (let mode = 0, row = 0; mode < v.length; mode++) {
      for (const weights of this.ofMode(mode)) {
        for (let part = 0; part < 2; part++) {
          const from = ((part * v.length + mode) * u.length + weights.place) * fields;
          const to = (part * this.count + row) * fields;
          for (let j = 0; j < fields; j++) {
            result.data[to + j] =
              weights.profile * profile[from + j] + weights.axial * axial[from + j] + weights.charge * charge[from + j];
          }
        }
        row++;
      }
    }
    return result;
  }
}
