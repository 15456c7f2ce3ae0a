// The strips' own equations. Only a strip's first few terms reach other metal. With those of all strips in c, and Y a
// strip's inverse matrix,
//   terms of a strip = Y·(gap's field − incident − interaction·c)
// and the first rows of that are a small system for c.
import { LRUCache } from 'lru-cache';
import type { Method } from '../../../../shared/scene/scene.ts';
import { factorLu, solveDense, solveLu } from '../../../kernels/lu.ts';
import {
  addBlock,
  block,
  columnsOf,
  complexMatrix,
  type ComplexMatrix,
  identity,
  joinRows,
  matrix,
  multiply,
  rowsOf,
  setEntry,
  sumOf,
} from '../../../kernels/matrix.ts';
import { K_ETA } from '../../constants.ts';
import type { Order } from '../body.ts';
import { collocationStripMatrix } from './collocation.ts';
import { galerkinStripMatrix, gapAverages } from './galerkin.ts';
import type { StripOrders } from './orders.ts';
import type { Strip } from './strip.ts';

export interface Port extends StripOrders {
  strip: Strip;
  /** Where its coupled terms start in c. */
  first: number;
  /** Y, if it is known already. */
  inverses?: Record<Order, ComplexMatrix>;
}

/** The share of a strip's terms in its coarse basis. Its error goes as 1/N², so the two differ by about one error. */
const COARSE_TERMS = 0.7;

const inverses = new LRUCache<string, ComplexMatrix>({
  maxSize: 64 * 2 ** 20,
  sizeCalculation: ({ data }) => data.byteLength,
});
const selfMatrices = new LRUCache<string, ComplexMatrix>({ max: 1 });

/** A strip's odd terms and its even ones do not meet. Writes the inverse of one kind, among the first `kept` terms. */
function invertParity(self: ComplexMatrix, kept: number, parity: number, inverse: ComplexMatrix): void {
  const size = Math.ceil((kept - parity) / 2);
  const places = new Int32Array(2 * size * size);
  for (let part = 0, at = 0; part < 2; part++) {
    for (let row = parity; row < kept; row += 2)
      for (let column = parity; column < kept; column += 2)
        places[at++] = (part * self.rows + row) * self.rows + column;
  }
  const { data } = solveDense(
    complexMatrix(
      size,
      size,
      new Float64Array(places).map((at) => self.data[at]),
    ),
    identity(size),
  );
  places.forEach((to, at) => (inverse.data[to] = data[at]));
}

function stripInverse({ strip: { flat }, terms }: Port, method: Method, order: Order): ComplexMatrix {
  const key = JSON.stringify([method, flat.halfWidth, flat.halfHeight, terms]);
  const known = inverses.get(key + order);
  if (known) return known;
  const self =
    selfMatrices.get(key) ?? (method === 'galerkin' ? galerkinStripMatrix : collocationStripMatrix)(flat, terms);
  selfMatrices.set(key, self);
  const kept = order === 'full' ? terms : Math.round(COARSE_TERMS * terms);
  const inverse = complexMatrix(terms, terms);
  for (const parity of [0, 1]) invertParity(self, kept, parity, inverse);
  inverses.set(key + order, inverse);
  return inverse;
}

export const withInverses = (ports: Port[], method: Method): Port[] =>
  ports.map((port) => ({
    ...port,
    inverses: { full: stripInverse(port, method, 'full'), coarse: stripInverse(port, method, 'coarse') },
  }));

/** Each has a column for each case. */
export interface PortCurrents {
  /** c */
  coupled: ComplexMatrix;
  /** Every term of each strip. */
  terms: ComplexMatrix[];
  /** Amperes in each gap. */
  gaps: ComplexMatrix;
}

/** The solver takes what falls on the coupled terms, and the volts on each gap. */
export function portSolver(
  ports: Port[],
  interaction: ComplexMatrix,
  method: Method,
  order: Order,
): (incident: ComplexMatrix, voltages: ComplexMatrix) => PortCurrents {
  const system = identity(interaction.rows);
  const parts = ports.map((port) => {
    const { strip, terms, coupled, first } = port;
    const inverse = port.inverses?.[order] ?? stripInverse(port, method, order);
    const averages = gapAverages(strip, terms);
    const impressed = complexMatrix(terms, 1);
    averages.forEach((average, n) => setEntry(impressed, n, 0, 0, -average / K_ETA));
    addBlock(system, multiply(block(inverse, 0, 0, coupled, coupled), rowsOf(interaction, first, coupled)), first, 0);
    return { ...port, averages, driven: multiply(inverse, impressed), induced: columnsOf(inverse, 0, coupled) };
  });
  const pivots = new Int32Array(system.rows);
  factorLu(system, pivots);

  return (incident, voltages) => {
    const termsUnder = (field: ComplexMatrix): ComplexMatrix[] =>
      parts.map(({ driven, induced, first, coupled }, i) =>
        addBlock(multiply(driven, rowsOf(voltages, i, 1)), multiply(induced, rowsOf(field, first, coupled)), 0, 0, -1),
      );
    const alone = termsUnder(incident).map((terms, i) => rowsOf(terms, 0, parts[i].coupled));
    const coupled = solveLu(system, pivots, joinRows(alone, incident.columns));
    const terms = termsUnder(sumOf(incident, multiply(interaction, coupled)));
    const gaps = parts.map(({ averages }, i) => multiply(matrix(1, averages.length, averages), terms[i]));
    return { coupled, terms, gaps: joinRows(gaps, incident.columns) };
  };
}
