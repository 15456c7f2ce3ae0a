// What the strips and the lights put on every body, before any current is known. It is plain data.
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
import { couplingDecay, gradeOf } from '../accuracy.ts';
import { type Block, type Field, type Incidence, type Order, ORDERS } from '../bodies/body.ts';
import { stripIncidence, testStrip } from '../bodies/strip/coupling.ts';
import type { Port } from '../bodies/strip/ports.ts';
import type { StripBasis } from '../bodies/strip/strip.ts';
import { type Model, probeDecay } from '../model.ts';
import { fieldIncidence } from '../sources/incidence.ts';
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

/** On one mirror: the coupled terms of each strip, then the lights, if there are any. */
export function incidencesOn(
  { model, ports }: Plan,
  mirror: number,
  lights: Field[][],
  checkpoint: () => void,
): Incidence[] {
  const neighbours = new Layout(model).neighbours(mirror);
  const [strips, horns] = ['strip', 'horn'].map((role) => neighbours.filter((other) => other.role === role));
  return [
    ...ports.map((port, p) => ({
      ...stripIncidence(reachingOf(port), strips[p].distance, gradeOf(model), checkpoint),
      neighbours: [strips[p]],
    })),
    ...(lights.length > 0 ? [fieldIncidence(lights, horns, incidenceDecay(model), checkpoint)] : []),
  ];
}

function litBy(plan: Plan, factors: Block[][], lights: Field[][], checkpoint: () => void): Lit[] {
  const { ports, sources } = plan;
  return plan.mirrors.map((mirror, i) => {
    const all = new ReducedMirror(mirror, factors[i], checkpoint).reduce(incidencesOn(plan, i, lights, checkpoint));
    const right = lights.length > 0 ? columnsOf(all.right, 0, sources) : all.right;
    return {
      strips: { left: all.left === all.right ? right : columnsOf(all.left, 0, sources), right },
      lights: joinColumns([zeros(right.rows, ports.length), columnsOf(all.right, sources, lights.length)]),
    };
  });
}

/** A light is the sum of a list of fields. `factors` holds each mirror's blocks. */
export function illuminate(
  plan: Plan,
  factors: Block[][],
  lights: Field[][],
  checkpoint: () => void,
  mirrors = litBy(plan, factors, lights, checkpoint),
): Illumination {
  const onStrips = fieldIncidence(lights, [], incidenceDecay(plan.model), checkpoint);
  const { mutual, incident } = couplePorts(plan, new Layout(plan.model), onStrips, checkpoint);
  const interaction = { full: mutual, coarse: mutual };
  if (mirrors.length > 0) {
    const main = new ReducedMirror(plan.mirrors[0], factors[0], checkpoint);
    for (const order of ORDERS) interaction[order] = sumOf(mutual, main.echo(mirrors[0].strips, order), -1);
  }
  return { interaction, incident, mirrors };
}
