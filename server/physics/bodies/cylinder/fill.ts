// The steps that fill a cylinder's blocks.
import { lazy } from '../../../../shared/lazy.ts';
import { scratch, withScratch } from '../../../kernels/wasm.ts';
import { inRuns, tilesOf } from '../blocks.ts';
import type { Block, Factor, Step } from '../body.ts';
import { fillCollocationBlock } from './collocation.ts';
import { blockFiller } from './galerkin-matrix.ts';
import { fillKernelRows, fillLine, galerkinRules, type GalerkinRules } from './galerkin-tables.ts';
import { pairCount, type Table } from './pair-sums.ts';
import { fillProfilePanel } from './profile-table.ts';
import { KINDS } from './tables.ts';
import { allParities, type CylinderBasis, type Parity } from './unknowns.ts';

/** Enough for all of a small mirror's, so that only one thread has to compile that code. */
const FANS_PER_STEP = 320;
const LINES_PER_STEP = 16;
const CHORDS_PER_STEP = 48;
const PAIRS_PER_STEP = 64;

/** A, B and K of galerkin-tables.ts: one for each parity in use along an axis, and each two arrays. */
export const paritiesAlong = (parities: Parity[], axis: 'u' | 'v') => [
  ...new Set(parities.map((parity) => parity[axis])),
];

const tableLengths = (basis: CylinderBasis, parities: Parity[], axis: 'u' | 'v', depth: number): number[] =>
  paritiesAlong(parities, axis).flatMap((parity) => KINDS.map(() => depth * pairCount(basis[axis], parity)));

const tablesIn = (arrays: Float64Array[], parities: Parity[], axis: 'u' | 'v'): Table[] =>
  paritiesAlong(parities, axis).map((parity, i) => ({ parity, charge: arrays[2 * i], current: arrays[2 * i + 1] }));

/** Of the fans, then of A and B. */
export function axisTableLengths(basis: CylinderBasis, parities: Parity[]): number[] {
  const { chords, fans, lines } = galerkinRules(basis);
  return [
    fans.tableLength,
    ...tableLengths(basis, parities, 'u', chords.nodes.length),
    ...tableLengths(basis, parities, 'v', lines.nodes.length),
  ];
}

/** A and B in their arrays, the steps that fill B and the fans, and those that then fill A. */
export function axisTables(
  basis: CylinderBasis,
  rules: GalerkinRules,
  parities: Parity[],
  [fanTable, ...arrays]: Float64Array[],
) {
  const profile = tablesIn(arrays, parities, 'u');
  const lines = tablesIn(arrays.slice(2 * profile.length), parities, 'v');
  const fans = lazy(() => rules.fans.read(fanTable));
  const firstSteps = [
    ...inRuns(rules.fans.outerNodes, FANS_PER_STEP, (from, to) => {
      for (let node = from; node < to; node++) rules.fans.fill(fanTable, node);
    }),
    ...inRuns(rules.lines.nodes.length, LINES_PER_STEP, (from, to) => {
      for (let line = from; line < to; line++) fillLine(basis, rules, line, lines);
    }),
  ];
  const profileSteps = inRuns(rules.chords.breaks.length - 1, 1, (panel) =>
    fillProfilePanel(basis.u, fans(), rules.chords, panel, profile),
  );
  return { profile, lines, firstSteps, profileSteps };
}

/** Of K, then of the axes' tables. */
export function cylinderTableLengths(basis: CylinderBasis, parities: Parity[]): number[] {
  if (basis.method === 'collocation') return [];
  const chords = galerkinRules(basis).chords.nodes.length;
  return [...tableLengths(basis, parities, 'v', 2 * chords), ...axisTableLengths(basis, parities)];
}

function galerkinSteps(
  basis: CylinderBasis,
  blocks: { parity: Parity; factor: Factor }[],
  arrays: Float64Array[],
): Step[][] {
  const rules = galerkinRules(basis);
  const parities = blocks.map(({ parity }) => parity);
  const kernels = tablesIn(arrays, parities, 'v');
  const axes = axisTables(basis, rules, parities, arrays.slice(2 * kernels.length));
  const tableOf = (tables: Table[], parity: number | null): Table =>
    tables[tables.findIndex((table) => table.parity === parity)];
  const kernel = kernels.flatMap((table, t) =>
    inRuns(rules.chords.nodes.length, CHORDS_PER_STEP, (from, to) =>
      fillKernelRows(basis.sheet.halfHeight, rules, from, to, axes.lines[t], table),
    ),
  );
  const entries = blocks.flatMap(({ parity, factor }) => {
    const tables = { across: tableOf(axes.profile, parity.u), kernel: tableOf(kernels, parity.v) };
    const filler = lazy(() => blockFiller(basis, parity, tables, tilesOf(factor)));
    return inRuns(pairCount(basis.u, parity.u), PAIRS_PER_STEP, (from, to) => filler()(from, to));
  });
  return [axes.firstSteps, [...axes.profileSteps, ...kernel], entries];
}

export function cylinderSteps(basis: CylinderBasis, blocks: Block[], arrays: Float64Array[]): Step[][] {
  const listed = blocks.map(({ id, factors: [factor] }) => ({ parity: allParities(basis.sheet)[id], factor }));
  if (basis.method === 'galerkin') return galerkinSteps(basis, listed, arrays);
  const steps = listed.map(({ parity, factor }): Step => (report) => {
    if (factor.method !== 'lu') throw new Error("Collocation's matrix is not symmetric");
    // If the LU needs more memory than this thread has, learn it before the fill.
    withScratch(() => scratch.reserve(factor.matrix.data.length));
    fillCollocationBlock(basis, parity, factor.matrix, report);
  });
  return [steps];
}
