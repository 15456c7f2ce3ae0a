// The operations and the memory of filling a cylinder's blocks. Factors that no count explains are fitted to timings.
import { sum } from 'd3-array';
import type { FillExpense } from '../body.ts';
import { basisSize } from './basis.ts';
import { cylinderTableLengths, paritiesAlong } from './fill.ts';
import { galerkinRules, type GalerkinRules } from './galerkin-tables.ts';
import { expectedTerms } from './kronecker.ts';
import { pairCount } from './pair-sums.ts';
import { unformedTableLengths } from './unformed-fill.ts';
import { countUnknowns, type CylinderBasis, type Parity } from './unknowns.ts';

/** One node of a rule over pairs of points: placing it, and each function's value there. */
const NODE_OPERATIONS = { placing: 10_000, value: 150 };

/** Finding the modes, and starting an iteration's many short steps. */
const MODE_OPERATIONS = 3e9;

const pairsAlong = (basis: CylinderBasis, parities: Parity[], axis: 'u' | 'v'): number =>
  sum(paritiesAlong(parities, axis).map((parity) => pairCount(basis[axis], parity)));

/** Of the two stages that make the tables A and B. Each inner rule has about half the nodes of the outer one. */
function axisOperations(basis: CylinderBasis, { fans, chords, lines }: GalerkinRules, parities: Parity[]) {
  const along = lines.nodes.length ** 2 / 2;
  const { placing, value } = NODE_OPERATIONS;
  const inner = (fans.count * fans.outerNodes) / 2;
  return [
    inner * placing + along * (placing + value * basisSize(basis.v) + 10 * pairsAlong(basis, parities, 'v')),
    inner * 2 * value * basisSize(basis.u) + 6 * fans.count * chords.nodes.length * pairsAlong(basis, parities, 'u'),
  ];
}

export function formedExpense(basis: CylinderBasis, parities: Parity[]): FillExpense {
  const sizes = parities.map((parity) => countUnknowns(basis, parity));
  if (basis.method === 'collocation')
    return {
      shared: 0,
      serial: 0,
      bytes: 0,
      stages: [1],
      [parities.length > 1 ? 'shared' : 'serial']: 2e7 * sum(sizes),
    };
  const rules = galerkinRules(basis);
  const chords = rules.chords.nodes.length;
  const kernel = 12 * chords * rules.lines.nodes.length * pairsAlong(basis, parities, 'v');
  const entries = sum(parities.map(({ u, v }) => 20 * chords * pairCount(basis.u, u) * pairCount(basis.v, v)));
  const [first, second] = axisOperations(basis, rules, parities);
  const stages = [first, second + kernel, entries + 500 * sum(sizes, (size) => size ** 2)];
  return { shared: sum(stages), serial: 0, bytes: 8 * sum(cylinderTableLengths(basis, parities)), stages };
}

/** The modes and their matrices take about as long as two products. */
export function unformedExpense(basis: CylinderBasis, parities: Parity[], productOperations: number): FillExpense {
  const rules = galerkinRules(basis);
  const terms = expectedTerms(basis);
  const [across, along] = [rules.chords.nodes.length, 2 * rules.lines.nodes.length];
  const summing = 6 * terms * (pairsAlong(basis, parities, 'u') * across + pairsAlong(basis, parities, 'v') * along);
  const separating = 12 * terms * across * along;
  const [first, second] = axisOperations(basis, rules, parities);
  const stages = [
    first + separating,
    second + summing / 2,
    summing / 2,
    productOperations / 2,
    1.5 * productOperations,
  ];
  return {
    stages,
    shared: sum(stages),
    serial: MODE_OPERATIONS,
    bytes: 8 * sum(unformedTableLengths(basis, parities)) + 12 * across * along,
  };
}
