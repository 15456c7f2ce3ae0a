// The strips, coupled to each other and through the mirror: the Schur complement that leaves the mirror's factors alone.
// Only a strip's first few terms reach other metal. With those of all strips in c, and Y a strip's inverse matrix,
//   terms of a strip = Y·(gap's field − interaction·[c; waves])
// and the first rows of that are a small system for c.
import { LRUCache } from 'lru-cache';
import { solveDense } from '../../kernels/lu.ts';
import {
  addBlock,
  block,
  type ComplexMatrix,
  complexMatrix,
  identity,
  matrix,
  multiply,
  setEntry,
} from '../../kernels/matrix.ts';
import { collocationStripMatrix } from '../bodies/strip/collocation.ts';
import { K_ETA } from '../constants.ts';
import { discretizeStrip, type Tested, testStripField, testWaves } from '../bodies/cylinder/coupling.ts';
import {
  coarsened,
  type MirrorFactors,
  reduceBlock,
  type ReducedBlock,
  subtractColumn,
} from '../bodies/cylinder/mirror-system.ts';
import type { Model, Strip, Wave } from '../model.ts';
import { settingsOf, stripOrders } from '../bodies/cylinder/orders.ts';
import { type SheetCurrent, zeroCurrent } from '../bodies/cylinder/sheet-current.ts';
import { galerkinStripMatrix, gapAverages } from '../bodies/strip/galerkin.ts';
import type { Discretized } from '../bodies/cylinder/unknowns.ts';

export type Order = 'full' | 'coarse';

/** The share of a strip's terms in its coarse basis. Its error goes as 1/N², so the two differ by about one error. */
const COARSE_TERMS = 0.7;

const inverses = new LRUCache<string, ComplexMatrix>({
  maxSize: 64 * 2 ** 20,
  sizeCalculation: ({ data }) => data.byteLength,
});
const selfMatrices = new LRUCache<string, ComplexMatrix>({ max: 1 });

function stripInverse({ method }: Model, { sheet }: Strip, terms: number, order: Order): ComplexMatrix {
  const key = JSON.stringify([method, sheet.halfWidth, sheet.halfHeight, terms]);
  const known = inverses.get(key + order);
  if (known) return known;
  const self =
    selfMatrices.get(key) ?? (method === 'galerkin' ? galerkinStripMatrix : collocationStripMatrix)(sheet, terms);
  selfMatrices.set(key, self);
  const kept = order === 'full' ? terms : Math.round(COARSE_TERMS * terms);
  const inverse = addBlock(complexMatrix(terms, terms), solveDense(block(self, 0, 0, kept, kept), identity(kept)));
  inverses.set(key + order, inverse);
  return inverse;
}

/** One column of a strip's terms as a current. */
function stripCurrent(strip: Strip, terms: ComplexMatrix, column: number): SheetCurrent {
  const current = zeroCurrent(discretizeStrip(strip.sheet, terms.rows));
  const row = complexMatrix(1, terms.rows, block(terms, 0, column, terms.rows, 1).data);
  addBlock(current.axial, row, 0, 1);
  addBlock(current.charge, row, 0, 1);
  return current;
}

/** What a strip's terms 1, 2, … receive. */
function received({ axial, charge }: Tested): ComplexMatrix {
  return block(addBlock(axial, charge), 1, 0, axial.rows - 1, axial.columns);
}

interface Coupled {
  strip: Strip;
  terms: number;
  /** The terms that reach other metal, and where they start in c. */
  reaching: Discretized;
  count: number;
  first: number;
}

/** The currents for each excitation: 1 V on each feed in turn, then each wave. */
export interface Response {
  /** Amperes in the gaps, as feeds × excitations. */
  gapCurrents: ComplexMatrix;
  /** For each column of weights on the excitations: the mirror's current, if there is a mirror, then the strips'. */
  currents(weights: ComplexMatrix): SheetCurrent[][];
}

/** Does the work that the full and the coarse solution share. */
export function coupleFeeds(
  model: Model,
  factors: MirrorFactors | null,
  waves: Wave[],
  checkpoint: () => void,
): (order: Order) => Response {
  const settings = settingsOf(model);
  let total = 0;
  const strips = model.strips.map((strip): Coupled => {
    const { terms, coupled } = stripOrders(model, strip).value;
    total += coupled;
    return { strip, terms, reaching: discretizeStrip(strip.sheet, coupled), count: coupled, first: total - coupled };
  });
  const direct = complexMatrix(total, total + waves.length);
  strips.forEach((target, i) => {
    addBlock(direct, received(testWaves(target.reaching, waves, settings)), target.first, total);
    for (const source of strips.slice(0, i)) {
      const mutual = received(testStripField(target.reaching, source.reaching, settings, checkpoint));
      addBlock(direct, mutual, target.first, source.first);
      addBlock(direct, multiply(mutual, identity(target.count), 'AtB'), source.first, target.first);
    }
  });
  let blocks: ReducedBlock[] = [];
  if (factors) {
    const { mirror } = factors;
    const sources = [
      ...strips.map(({ reaching }) => testStripField(mirror, reaching, settings, checkpoint)),
      testWaves(mirror, waves, settings),
    ];
    blocks = factors.blocks.map((factored) => (checkpoint(), reduceBlock(mirror, factored, sources)));
  }

  return (order) => {
    const reduced = order === 'full' ? blocks : blocks.map(coarsened);
    const interaction = addBlock(complexMatrix(total, direct.columns), direct);
    for (const { left, right } of reduced)
      addBlock(interaction, multiply(block(left, 0, 0, left.rows, total), right, 'AtB'), 0, 0, -1);
    checkpoint();
    const { sources, terms, gapCurrents } = solveStrips(model, strips, interaction, order);
    const currents = (weights: ComplexMatrix): SheetCurrent[][] => {
      const weighted = multiply(sources, weights);
      const solved = reduced.map(({ right, expand }) => (checkpoint(), expand(multiply(right, weighted))));
      const stripTerms = terms.map((columns) => multiply(columns, weights));
      return Array.from({ length: weights.columns }, (_, column) => {
        const onStrips = strips.map(({ strip }, i) => stripCurrent(strip, stripTerms[i], column));
        if (!factors) return onStrips;
        const onMirror = zeroCurrent(factors.mirror);
        reduced.forEach(({ unknowns }, b) => subtractColumn(onMirror, unknowns, solved[b], column));
        return [onMirror, ...onStrips];
      });
    };
    return { gapCurrents, currents };
  };
}

/** For each excitation: `sources` is [c; waves], and `terms` every term of each strip. */
function solveStrips(model: Model, strips: Coupled[], interaction: ComplexMatrix, order: Order) {
  const total = interaction.rows;
  const waves = interaction.columns - total;
  const excitations = strips.length + waves;
  const system = identity(total);
  const known = complexMatrix(total, excitations);
  const parts = strips.map(({ strip, terms, count, first }, port) => {
    const inverse = stripInverse(model, strip, terms, order);
    const averages = gapAverages(strip, terms);
    const impressed = complexMatrix(terms, 1);
    averages.forEach((average, n) => setEntry(impressed, n, 0, 0, -average / K_ETA));
    const driven = multiply(inverse, impressed);
    const induced = multiply(
      block(inverse, 0, 0, terms, count),
      block(interaction, first, 0, count, interaction.columns),
    );
    addBlock(system, block(induced, 0, 0, count, total), first, 0);
    addBlock(known, block(driven, 0, 0, count, 1), first, port);
    addBlock(known, block(induced, 0, total, count, waves), first, strips.length, -1);
    return { averages, driven, induced };
  });
  const sources = addBlock(complexMatrix(total + waves, excitations), solveDense(system, known));
  addBlock(sources, identity(waves), total, strips.length);
  const gapCurrents = complexMatrix(strips.length, excitations);
  const terms = parts.map(({ averages, driven, induced }, port) => {
    const all = addBlock(complexMatrix(driven.rows, excitations), driven, 0, port);
    addBlock(all, multiply(induced, sources), 0, 0, -1);
    addBlock(gapCurrents, multiply(matrix(1, averages.length, averages), all), port, 0);
    return all;
  });
  return { sources, terms, gapCurrents };
}
