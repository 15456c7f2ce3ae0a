// The steps that fill a cylinder's blocks.
import { lazy } from '../../../../shared/lazy.ts';
import { scratch, withScratch } from '../../../kernels/wasm.ts';
import { tilesOf } from '../blocks.ts';
import type { Block, Factor, Step } from '../body.ts';
import { fillCollocationBlock } from './collocation.ts';
import { blockFiller } from './galerkin-matrix.ts';
import { fillKernelRows, fillLine, fillProfilePanel, galerkinRules } from './galerkin-tables.ts';
import { pairCount, type Table } from './pair-sums.ts';
import { allParities, type CylinderBasis, type Parity } from './unknowns.ts';

const LINES_PER_STEP = 16;
const CHORDS_PER_STEP = 48;
const PAIRS_PER_STEP = 64;

type TableName = 'profile' | 'lines' | 'kernel';

/** A, B and K of galerkin-tables.ts, for each parity in use. Each is two arrays of this length. */
function tableShapes(
  basis: CylinderBasis,
  parities: Parity[],
): { name: TableName; parity: number | null; length: number }[] {
  if (basis.method === 'collocation') return [];
  const { chords, lines } = galerkinRules(basis, basis.refinement);
  const shapes = (name: TableName, axis: 'u' | 'v', depth: number) =>
    [...new Set(parities.map((parity) => parity[axis]))].map((parity) => ({
      name,
      parity,
      length: depth * pairCount(basis[axis], parity),
    }));
  return [
    ...shapes('profile', 'u', chords.nodes.length),
    ...shapes('lines', 'v', lines.nodes.length),
    ...shapes('kernel', 'v', 2 * chords.nodes.length),
  ];
}

export const cylinderTableLengths = (basis: CylinderBasis, parities: Parity[]): number[] =>
  tableShapes(basis, parities).flatMap(({ length }) => [length, length]);

/** Steps that each take a run of `size` out of `count` items. */
const inRuns = (count: number, size: number, step: (from: number, to: number) => void): Step[] =>
  Array.from({ length: Math.ceil(count / size) }, (_, i) => () => step(i * size, Math.min(count, (i + 1) * size)));

function galerkinSteps(
  basis: CylinderBasis,
  blocks: { parity: Parity; factor: Factor }[],
  arrays: Float64Array[],
): Step[][] {
  const rules = galerkinRules(basis, basis.refinement);
  const tables: Record<TableName, Table[]> = { profile: [], lines: [], kernel: [] };
  tableShapes(
    basis,
    blocks.map(({ parity }) => parity),
  ).forEach(({ name, parity }, i) => tables[name].push({ parity, charge: arrays[2 * i], current: arrays[2 * i + 1] }));
  const tableOf = (name: TableName, parity: number | null): Table =>
    tables[name][tables[name].findIndex((table) => table.parity === parity)];
  const panels = rules.chords.breaks.length - 1;
  // The longest chords have the most points, and go first.
  const profile = inRuns(panels, 1, (step) => fillProfilePanel(basis.u, rules, panels - 1 - step, tables.profile));
  const lines = inRuns(rules.lines.nodes.length, LINES_PER_STEP, (from, to) => {
    for (let line = from; line < to; line++) fillLine(basis, rules, line, tables.lines);
  });
  const kernel = tables.kernel.flatMap((table, t) =>
    inRuns(rules.chords.nodes.length, CHORDS_PER_STEP, (from, to) =>
      fillKernelRows(basis.sheet.halfHeight, rules, from, to, tables.lines[t], table),
    ),
  );
  const entries = blocks.flatMap(({ parity, factor }) => {
    const filler = lazy(() =>
      blockFiller(basis, parity, tableOf('profile', parity.u), tableOf('kernel', parity.v), tilesOf(factor)),
    );
    return inRuns(pairCount(basis.u, parity.u), PAIRS_PER_STEP, (from, to) => filler()(from, to));
  });
  return [[...profile, ...lines], kernel, entries];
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
