// What the strips and the lights put on every body, before any current is known. It is plain data.
import {
  addBlock,
  columnsOf,
  complexMatrix,
  type ComplexMatrix,
  identity,
  joinColumns,
  multiply,
  scaledBy,
  sharedMatrix,
  sumOf,
} from '../../kernels/matrix.ts';
import { couplingDecay, gradeOf } from '../accuracy.ts';
import { type Block, type Field, type Incidence, type Order, ORDERS } from '../bodies/body.ts';
import { stripIncidence, testStrip } from '../bodies/strip/coupling.ts';
import { type Port, portSolver } from '../bodies/strip/ports.ts';
import type { StripBasis } from '../bodies/strip/strip.ts';
import { type Model, probeDecay } from '../model.ts';
import { fieldIncidence } from '../sources/incidence.ts';
import type { Approximation } from './iteration.ts';
import { Layout } from './layout.ts';
import type { Plan } from './plan.ts';
import { type Reduced, ReducedMirror } from './reduction.ts';

/** On a mirror: the reduced fields of the strips' coupled terms, and of each excitation's own light. */
export interface Lit {
  strips: Reduced;
  lights: ComplexMatrix;
}

/** The excitations are 1 V on each feed in turn, then each light. */
export interface Illumination {
  /** What the strips' coupled terms receive from each other, directly and by way of the main mirror. */
  interaction: Record<Order, ComplexMatrix>;
  /** What they receive from each excitation's light. */
  incident: ComplexMatrix;
  mirrors: Lit[];
}

const zeros = complexMatrix;

export const incidenceDecay = (model: Model): number => Math.max(couplingDecay(gradeOf(model)), probeDecay(model));

/** What the strips' coupled terms receive from each other, and from the lights. */
function couplePorts({ model, ports, sources }: Plan, layout: Layout, lights: Incidence, checkpoint: () => void) {
  const [mutual, incident] = [zeros(sources, sources), zeros(sources, ports.length + lights.count)];
  const firstStrip = model.mirrors.length;
  ports.forEach((target, i) => {
    const toHorns = layout.nearest(firstStrip + i, firstStrip + ports.length);
    if (lights.count > 0)
      addBlock(incident, testStrip(reachingOf(target), lights, toHorns), target.first, ports.length);
    ports.slice(0, i).forEach((source, j) => {
      const distance = layout.distance(firstStrip + i, firstStrip + j);
      const sent = stripIncidence(reachingOf(source), distance, gradeOf(model), checkpoint);
      const received = testStrip(reachingOf(target), sent, distance);
      addBlock(mutual, received, target.first, source.first);
      addBlock(mutual, multiply(received, identity(target.coupled), 'AtB'), source.first, target.first);
    });
  });
  return { mutual, incident };
}

const reachingOf = ({ strip, coupled }: Port): StripBasis => ({ kind: 'strip', flat: strip.flat, terms: coupled });

/** A light is the sum of a list of fields. `factors` holds each mirror's blocks. */
export function illuminate(plan: Plan, factors: Block[][], lights: Field[][], checkpoint: () => void): Illumination {
  const { model, ports, sources } = plan;
  const layout = new Layout(model);
  const decay = incidenceDecay(model);
  const { mutual, incident } = couplePorts(plan, layout, fieldIncidence(lights, [], decay, checkpoint), checkpoint);
  const interaction = { full: mutual, coarse: mutual };
  const mirrors = plan.mirrors.map((mirrorPlan, i): Lit => {
    const mirror = new ReducedMirror(mirrorPlan, factors[i], checkpoint);
    const neighbours = layout.neighbours(i);
    const [strips, horns] = ['strip', 'horn'].map((role) => neighbours.filter((other) => other.role === role));
    const all = mirror.reduce([
      ...ports.map((port, p) => ({
        ...stripIncidence(reachingOf(port), strips[p].distance, gradeOf(model), checkpoint),
        neighbours: [strips[p]],
      })),
      ...(lights.length > 0 ? [fieldIncidence(lights, horns, decay, checkpoint)] : []),
    ]);
    const right = lights.length > 0 ? columnsOf(all.right, 0, sources) : all.right;
    const reduced = { left: all.left === all.right ? right : columnsOf(all.left, 0, sources), right };
    for (const order of i === 0 ? ORDERS : []) interaction[order] = sumOf(mutual, mirror.echo(reduced, order), -1);
    return {
      strips: reduced,
      lights: joinColumns([zeros(right.rows, ports.length), columnsOf(all.right, sources, lights.length)]),
    };
  });
  return { interaction, incident, mirrors };
}

/** For a lone mirror with symmetric factors: the same in shared memory, and what an iteration starts from. */
export function approximate(
  { model, ports, sources, mirrors }: Plan,
  [blocks]: Block[][],
  illumination: Illumination,
  checkpoint: () => void,
): { illumination: Illumination; approximation: Approximation } {
  const mirror = new ReducedMirror(mirrors[0], blocks, checkpoint);
  const [lit] = illumination.mirrors;
  const [strips, lights, start] = [lit.strips.right, lit.lights, lit.lights].map(sharedMatrix);
  const voltages = addBlock(zeros(ports.length, lights.columns), identity(ports.length));
  const [full, coarse] = ORDERS.map((order) => {
    const solvePorts = portSolver(ports, illumination.interaction[order], model.method, order);
    const incident = sumOf(illumination.incident, multiply(strips, mirror.truncated(lights, order), 'AtB'), -1);
    addBlock(start, mirror.truncated(multiply(strips, solvePorts(incident, voltages).coupled), order));
    return solvePorts(scaledBy(identity(sources), -1), zeros(ports.length, sources)).coupled;
  });
  return {
    illumination: { ...illumination, mirrors: [{ strips: { left: strips, right: strips }, lights }] },
    approximation: { start, strips, feedback: { full, coarse } },
  };
}
