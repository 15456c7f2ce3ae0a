// The steps that fill blocks for an iterative solve: the terms, the modes, then each mode's matrix with itself.
import { matrix, type Matrix, multiply } from '../../../kernels/matrix.ts';
import { columnOffset, packedIndex, rowOffset } from '../../../kernels/tiles.ts';
import { heap, kernels, scratch, withScratch } from '../../../kernels/wasm.ts';
import { inRuns, tilesOf } from '../blocks.ts';
import type { Block, Step } from '../body.ts';
import { axisTableLengths, axisTables } from './fill.ts';
import { galerkinRules } from './galerkin-tables.ts';
import { componentTerms, mostTerms, separateGreen, unpackInto } from './kronecker.ts';
import { findModes, indicesIn } from './modes.ts';
import { COMPONENTS } from './sheet-current.ts';
import { type Kind, KINDS } from './tables.ts';
import { type BlockOrder, type UnformedBlock, unformedBlock } from './unformed-block.ts';
import { type CylinderBasis, finestDetail, type Parity } from './unknowns.ts';

const PAIRS_PER_STEP = 256;
const TERMS_PER_STEP = 24;
const MODES_PER_STEP = 12;
/** The modes' chord, as a share of the finest detail. At a longer one, the finest modes couple and the solve stalls. */
const SHORT_CHORD = 1e-3;

/** G's two factors; the diagonals, for each block, order and kind; then the tables of the axes. */
export function unformedTableLengths(basis: CylinderBasis, parities: Parity[]): number[] {
  const { chords, lines } = galerkinRules(basis);
  const modes = parities.map((parity) => indicesIn(basis, parity, 'full').v.length);
  const columns = [chords.nodes.length, 2 * lines.nodes.length, ...modes.map((count) => 2 * 2 * 2 * count)];
  return [...columns.map((count) => mostTerms(basis) * count), ...axisTableLengths(basis, parities)];
}

const leading = ({ columns, data }: Matrix, rows: number): Matrix =>
  matrix(rows, columns, data.subarray(0, rows * columns));

/** Copies `source` into the columns from `first` on of a table whose rows are `length` long. */
function paste(table: Float64Array, length: number, first: number, { rows, columns, data }: Matrix): void {
  for (let i = 0; i < rows; i++) table.set(data.subarray(i * columns, (i + 1) * columns), i * length + first);
}

function cut(table: Float64Array, length: number, first: number, rows: number, columns: number): Matrix {
  const part = matrix(rows, columns);
  for (let i = 0; i < rows; i++)
    part.data.set(table.subarray(i * length + first, i * length + first + columns), i * columns);
  return part;
}

/** Writes x·K_r·xᵀ for each mode x. `diagonal` is terms × (real, imaginary) × modes. */
function fillDiagonal(along: Matrix, shapes: Matrix, diagonal: Float64Array, from: number, to: number): void {
  const n = shapes.rows;
  withScratch(() => {
    const [x, k, product] = [scratch.copy(shapes.data), scratch.reserve(n * n), scratch.reserve(n * n)];
    for (let plane = 2 * from; plane < 2 * to; plane++) {
      unpackInto(k, along, (plane * along.columns) / 2, n);
      heap.fill(0, product / 8, product / 8 + n * n);
      kernels.multiplyAdd(n, n, n, 1, x, n, 1, k, n, 1, product, n);
      for (let mode = 0; mode < n; mode++) {
        let sum = 0;
        for (let at = mode * n; at < (mode + 1) * n; at++) sum += heap[product / 8 + at] * shapes.data[at];
        diagonal[plane * n + mode] = sum;
      }
    }
  });
}

function fillModes(
  basis: CylinderBasis,
  { terms, count: [count] }: UnformedBlock,
  { unknowns, factors }: BlockOrder,
  diagonals: Record<Kind, Float64Array>,
  [from, to]: [number, number],
): void {
  const meets = componentTerms(basis.sheet.halfHeight);
  // Each is modes × (real, imaginary) × pairs across.
  const [profile, axial, charge] = COMPONENTS.map((component) => {
    const { across, along, scale } = meets[component];
    const weights = matrix(count, 2 * (to - from));
    weights.data.forEach((_, at) => {
      const [term, column] = [Math.floor(at / weights.columns), at % weights.columns];
      weights.data[at] = scale * diagonals[along][(2 * term + (column & 1)) * factors.length + from + (column >> 1)];
    });
    return multiply(weights, leading(terms.across[across], count), 'AtB').data;
  });
  const pairs = terms.across.charge.columns;
  for (let mode = from; mode < to; mode++) {
    const target = tilesOf(factors[mode]);
    const list = unknowns.ofMode(mode);
    const columnAt = list.map((_, j) => columnOffset(target, j));
    list.forEach((one, i) => {
      for (let part = 0; part < 2; part++) {
        const start = (2 * (mode - from) + part) * pairs + packedIndex(one.place, 0);
        const row = rowOffset(target, i) + part * target.tile ** 2;
        for (let j = 0; j <= i; j++) {
          const other = list[j];
          const at = start + other.place;
          target.data[row + columnAt[j]] =
            one.profile * other.profile * profile[at] +
            one.axial * other.axial * axial[at] +
            one.charge * other.charge * charge[at];
        }
      }
    });
  }
}

export function unformedSteps(basis: CylinderBasis, given: Block[], arrays: Float64Array[]): Step[][] {
  const rules = galerkinRules(basis);
  const [chords, lines] = [rules.chords.nodes.length, rules.lines.nodes.length];
  const blocks = given.map((block) => unformedBlock(basis, block));
  const most = mostTerms(basis);
  const [left, right] = [matrix(most, chords, arrays[0]), matrix(most, 2 * lines, arrays[1])];
  const parities = blocks.map(({ parity }) => parity);
  const axes = axisTables(basis, rules, parities, arrays.slice(2 + blocks.length));
  const count = (): number => blocks[0].count[0];

  const separate: Step = (report) => {
    const found = separateGreen(basis, rules, { left, right }, report);
    for (const block of blocks) block.count[0] = found;
  };

  const across = axes.profile.flatMap((table) => {
    const pairs = table.charge.length / chords;
    return inRuns(pairs, PAIRS_PER_STEP, (from, to) => {
      for (const kind of KINDS) {
        const run = matrix(to - from, chords, table[kind].subarray(from * chords, to * chords));
        const sums = multiply(leading(left, count()), run, 'ABt');
        for (const { parity, terms } of blocks)
          if (parity.u === table.parity) paste(terms.across[kind].data, pairs, from, sums);
      }
    });
  });

  const along = axes.lines.flatMap((table) => {
    const pairs = table.charge.length / lines;
    return inRuns(pairs, PAIRS_PER_STEP, (from, to) => {
      for (const kind of KINDS) {
        const planes = leading(matrix(2 * most, lines, right.data), 2 * count());
        const sums = multiply(planes, cut(table[kind], pairs, from, lines, to - from));
        for (const { parity, terms } of blocks)
          if (parity.v === table.parity) paste(terms.along[kind].data, pairs, from, sums);
      }
    });
  });

  /** Re K at the short chord. */
  function shortTable({ columns, data }: Matrix): Float64Array {
    const chord = rules.chords.nodes.findIndex((rho) => rho >= SHORT_CHORD * finestDetail(basis));
    const sums = new Float64Array(columns / 2);
    for (let term = 0; term < count(); term++) {
      const weight = left.data[term * chords + chord];
      for (let pair = 0; pair < sums.length; pair++) sums[pair] += weight * data[term * columns + pair];
    }
    return sums;
  }

  const stages: Step[][] = [[separate, ...axes.steps], [...along, ...across], [], [], []];
  const [, , finding, diagonalizing, filling] = stages;
  blocks.forEach((block, b) => {
    const { along: tables } = block.terms;
    const quarter = (i: number): Float64Array => arrays[2 + b].subarray((i * arrays[2 + b].length) / 4);
    block.orders.forEach((order, o) => {
      const diagonals = { charge: quarter(2 * o), current: quarter(2 * o + 1) };
      finding.push(() => {
        const short = { charge: shortTable(tables.charge), current: shortTable(tables.current) };
        findModes(basis.sheet.halfHeight, order.unknowns.indices, short, order.modes);
      });
      diagonalizing.push(
        ...inRuns(most, TERMS_PER_STEP, (from, to) => {
          for (const kind of KINDS)
            fillDiagonal(tables[kind], order.modes.shapes, diagonals[kind], from, Math.min(to, count()));
        }),
      );
      filling.push(
        ...inRuns(order.factors.length, MODES_PER_STEP, (...run) => fillModes(basis, block, order, diagonals, run)),
      );
    });
  });
  return stages;
}
