// All bodies, coupled without touching any mirror's factors. The strips meet the main mirror in a Schur complement.
// A subreflector's current is then iterated on: its field falls on the rest, and what they send back falls on it.
import { InputError } from '../../../shared/errors.ts';
import { lazy } from '../../../shared/lazy.ts';
import {
  addBlock,
  columnsOf,
  complexMatrix,
  type ComplexMatrix,
  identity,
  joinColumns,
  multiply,
  sumOf,
} from '../../kernels/matrix.ts';
import type { Block, Field, Order } from '../bodies/body.ts';
import { type BodyCurrent, conductorOf } from '../bodies/kinds.ts';
import { type PortCurrents, portSolver } from '../bodies/strip/ports.ts';
import { stripCurrent } from '../bodies/strip/strip.ts';
import { minimalResidual } from '../numerics/minimal-residual.ts';
import { fieldIncidence } from '../sources/incidence.ts';
import { illuminate, type Illumination, incidenceDecay, type Lit } from './illumination.ts';
import { Layout } from './layout.ts';
import type { Plan } from './plan.ts';
import { ReducedMirror } from './reduction.ts';

/** Round trips between the mirrors, for one excitation. */
const MOST_TRIPS = 400;
/** The share of the first guess's error that the coarse solution may keep: it only has to show that error's size. */
const COARSE_TOLERANCE = 0.03;

/** The currents for each excitation: 1 V on each feed in turn, then each light. */
export interface Response {
  /** Amperes in the gaps, as feeds × excitations. */
  gapCurrents: ComplexMatrix;
  /** For each column of weights on the excitations: the mirrors' currents, then the strips'. */
  currents(weights: ComplexMatrix): BodyCurrent[][];
}

/** For each case: the strips' currents, and `right` of each mirror. */
interface Settled extends PortCurrents {
  mirrors: ComplexMatrix[];
}

const zeros = complexMatrix;

/** Both orders share the illumination. */
export function respondTo(
  plan: Plan,
  factors: Block[][],
  direct: Illumination,
  checkpoint: () => void,
): (order: Order) => Response {
  const { model, ports, sources } = plan;
  const decay = incidenceDecay(model);
  const excitations = direct.incident.columns;
  const neighbours = lazy(() => plan.mirrors.map((_, i) => new Layout(model).neighbours(i)));
  const lit = plan.mirrors.map((each, i) => ({
    ...direct.mirrors[i],
    mirror: new ReducedMirror(each, factors[i], checkpoint),
  }));
  const [main, second] = [lit.at(0), lit.at(1)];
  /** The subreflector's `right` at the order before, from which the next one starts. */
  let guess = second && zeros(second.lights.rows, excitations);

  return (order) => {
    const fromStrips = (i: number, coupled: ComplexMatrix): ComplexMatrix =>
      lit[i].mirror.truncated(multiply(lit[i].strips.right, coupled), order);
    const fromLights = lit.map(({ mirror, lights: right }) => mirror.truncated(right, order));
    const reflected = (
      from: Lit | undefined,
      right: ComplexMatrix | undefined,
      incident: ComplexMatrix,
    ): ComplexMatrix => (from && right ? sumOf(incident, multiply(from.strips.left, right, 'AtB'), -1) : incident);
    const solvePorts = portSolver(ports, direct.interaction[order], model.method, order);

    /** The strips and the main mirror, under what falls on each. */
    function settle(onStrips: ComplexMatrix, onMain: ComplexMatrix | undefined, voltages: ComplexMatrix): Settled {
      const currents = solvePorts(reflected(main, onMain, onStrips), voltages);
      return { ...currents, mirrors: onMain ? [sumOf(onMain, fromStrips(0, currents.coupled))] : [] };
    }

    /** What one mirror's currents give the other. */
    function relayed(from: number, right: ComplexMatrix): ComplexMatrix {
      const { mirror } = lit[1 - from];
      const fields = lit[from].mirror.currents(right).map((current) => [conductorOf(current).field]);
      const parts = fields.map((field) => fieldIncidence([field], neighbours()[1 - from], decay, checkpoint));
      return mirror.truncated(mirror.reduce(parts).right, order);
    }

    const voltages = addBlock(zeros(ports.length, excitations), identity(ports.length));
    const withSecond = (right: ComplexMatrix): Settled => {
      const onMain = right.data.some(Boolean) ? sumOf(fromLights[0], relayed(1, right)) : fromLights[0];
      const settled = settle(reflected(second, right, direct.incident), onMain, voltages);
      return { ...settled, mirrors: [...settled.mirrors, right] };
    };
    const returned = ({ mirrors, coupled }: Settled): ComplexMatrix =>
      sumOf(relayed(0, mirrors[0]), fromStrips(1, coupled));

    function iterated(start: ComplexMatrix): Settled {
      const roundTrip = (right: ComplexMatrix): ComplexMatrix =>
        returned(settle(reflected(second, right, zeros(sources, 1)), relayed(1, right), zeros(ports.length, 1)));
      const solve = minimalResidual((right) => sumOf(right, roundTrip(right), -1), MOST_TRIPS);
      const defect = sumOf(sumOf(fromLights[1], returned(withSecond(start))), start, -1);
      const tolerance = order === 'full' ? Math.exp(-decay) : COARSE_TOLERANCE;
      const corrections = Array.from({ length: excitations }, (_, column) => {
        const { solution, residual } = solve(columnsOf(defect, column), tolerance);
        if (residual <= tolerance) return solution;
        throw new InputError(
          `The mirror and the subreflector trap the wave between them: it has not settled after ${MOST_TRIPS} round ` +
            'trips. Move them apart, or make one of them smaller.',
          'subreflector',
        );
      });
      return withSecond((guess = sumOf(start, joinColumns(corrections))));
    }

    const settled =
      second && guess
        ? iterated(second.mirror.truncated(guess, order))
        : settle(direct.incident, fromLights.at(0), voltages);
    return {
      gapCurrents: settled.gaps,
      currents(weights) {
        const onMirrors = settled.mirrors.map((right, i) => lit[i].mirror.currents(multiply(right, weights)));
        const onStrips = settled.terms.map((terms) => multiply(terms, weights));
        return Array.from({ length: weights.columns }, (_, column) => [
          ...onMirrors.map((currents) => currents[column]),
          ...onStrips.map((terms, i) => stripCurrent(ports[i].strip.flat, columnsOf(terms, column))),
        ]);
      },
    };
  };
}

/** A light is the sum of a list of fields. `factors` holds each mirror's blocks. */
export const coupleBodies = (plan: Plan, factors: Block[][], lights: Field[][], checkpoint: () => void) =>
  respondTo(plan, factors, illuminate(plan, factors, lights, checkpoint), checkpoint);
