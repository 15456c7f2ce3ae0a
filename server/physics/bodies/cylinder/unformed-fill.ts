// The steps that fill blocks for an iterative solve: the terms, the modes, then each mode's matrix with itself.
import { matrix, type Matrix } from '../../../kernels/matrix.ts';
import { type Address, heap, kernels, scratch, view, withScratch } from '../../../kernels/wasm.ts';
import { inRuns } from '../blocks.ts';
import type { Block, Step } from '../body.ts';
import { axisTableLengths, axisTables } from './fill.ts';
import { galerkinRules } from './galerkin-tables.ts';
import { mostTerms, separateGreen } from './kronecker.ts';
import { fillDiagonal, fillModes } from './mode-matrices.ts';
import { findModes, indicesIn } from './modes.ts';
import { type Kind, KINDS } from './tables.ts';
import { termCount, unformedBlock } from './unformed-block.ts';
import { type CylinderBasis, finestDetail, type Parity } from './unknowns.ts';

const PAIRS_PER_STEP = 256;
const TERMS_PER_STEP = 24;
const MODES_PER_STEP = 16;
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

/** Copies a product in scratch memory, of rows × columns, into the columns from `first` on of a table. */
function paste(table: Float64Array, length: number, first: number, sums: Address, rows: number, columns: number): void {
  for (let i = 0; i < rows; i++) table.set(view(sums + 8 * i * columns, columns), i * length + first);
}

const inRunsOfPairs = (pairs: number, add: (kind: Kind, from: number, run: number) => void): Step[] =>
  inRuns(pairs, PAIRS_PER_STEP, (from, to) => KINDS.forEach((kind) => withScratch(() => add(kind, from, to - from))));

export function unformedSteps(basis: CylinderBasis, given: Block[], arrays: Float64Array[]): Step[][] {
  const rules = galerkinRules(basis);
  const [chords, lines] = [rules.chords.nodes.length, rules.lines.nodes.length];
  const blocks = given.map((block) => unformedBlock(basis, block));
  const most = mostTerms(basis);
  const [left, right] = [matrix(most, chords, arrays[0]), matrix(most, 2 * lines, arrays[1])];
  const parities = blocks.map(({ parity }) => parity);
  const axes = axisTables(basis, rules, parities, arrays.slice(2 + blocks.length));
  const count = (): number => termCount(blocks[0]);

  const separate: Step = (report) => {
    const errors = withScratch(() => separateGreen(basis, rules, { left, right }, report));
    for (const block of blocks) block.errors.set(errors);
  };

  const across = axes.profile.flatMap((table) => {
    const pairs = table.charge.length / chords;
    return inRunsOfPairs(pairs, (kind, from, run) => {
      const [a, b] = [
        scratch.copy(leading(left, count()).data),
        scratch.copy(table[kind].subarray(from * chords, (from + run) * chords)),
      ];
      const sums = scratch.zeros(count() * run);
      kernels.multiplyAdd(count(), run, chords, 1, a, chords, 1, b, 1, chords, sums, run);
      for (const { parity, terms } of blocks)
        if (parity.u === table.parity) paste(terms.across[kind].data, pairs, from, sums, count(), run);
    });
  });

  const along = axes.lines.flatMap((table) => {
    const pairs = table.charge.length / lines;
    return inRunsOfPairs(pairs, (kind, from, run) => {
      const [a, b] = [scratch.copy(leading(right, count()).data), scratch.reserve(lines * run)];
      for (let line = 0, at = from; line < lines; line++, at += pairs)
        heap.set(table[kind].subarray(at, at + run), b / 8 + line * run);
      const sums = scratch.zeros(2 * count() * run);
      kernels.multiplyAdd(2 * count(), run, lines, 1, a, lines, 1, b, run, 1, sums, run);
      for (const { parity, terms } of blocks)
        if (parity.v === table.parity) paste(terms.along[kind].data, pairs, from, sums, 2 * count(), run);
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

  const stages: Step[][] = [[separate, ...axes.firstSteps], [...axes.profileSteps, ...along], [], [], []];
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
            withScratch(() =>
              fillDiagonal(tables[kind], order.modes.shapes, diagonals[kind], from, Math.min(to, count())),
            );
        }),
      );
      filling.push(
        ...inRuns(order.factors.length, MODES_PER_STEP, (...run) =>
          withScratch(() => fillModes(basis.sheet.halfHeight, block, order, diagonals, run)),
        ),
      );
    });
  });
  // Finding the modes has few steps, and the sums across keep the other threads busy meanwhile.
  finding.push(...across);
  return stages;
}
