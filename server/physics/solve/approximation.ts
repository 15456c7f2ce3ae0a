// What an iteration starts from: a lone mirror's illumination, and the scene solved with its approximate factors.
// Threads share the illumination: each samples all fields on a part of the mirror, then reduces a few fields.
import { range, sum } from 'd3-array';
import { clamp, type Range } from '../../../shared/vectors.ts';
import {
  addBlock,
  complexMatrix,
  identity,
  multiply,
  scaledBy,
  setBlock,
  sharedMatrix,
  sumOf,
} from '../../kernels/matrix.ts';
import { type Block, ORDERS, type Sample } from '../bodies/body.ts';
import { mirrorBody } from '../bodies/kinds.ts';
import { portSolver } from '../bodies/strip/ports.ts';
import { illuminate, type Illumination, incidencesOn, type Lit } from './illumination.ts';
import type { Approximation } from './iteration.ts';
import type { Plan } from './plan.ts';
import { ReducedMirror } from './reduction.ts';
import { lightsOf } from './solve.ts';

/** Fields that are reduced together. Each run reads all of the factors, and the product's kernel takes four at once. */
const RUN = { least: 4, most: 16 };

/** `lit` is in shared memory. */
export interface Lighting {
  plan: Plan;
  factors: Block[][];
  lit: Lit;
}

/** Some fields of one of `incidencesOn`. */
interface FieldRun {
  incidence: number;
  first: number;
  count: number;
}

export function createLighting(plan: Plan, factors: Block[][]): Lighting {
  const [{ basis, reach }] = plan.mirrors;
  const rows = sum(mirrorBody(basis).unknowns(reach));
  const strips = sharedMatrix(rows, plan.sources);
  const lights = sharedMatrix(rows, plan.ports.length + lightsOf(plan.model).length);
  return { plan, factors, lit: { strips: { left: strips, right: strips }, lights } };
}

export function fieldRuns({ model, ports, sources }: Plan): FieldRun[] {
  const size = clamp(4 * Math.ceil(sources / 16), RUN.least, RUN.most);
  return [...ports.map(({ coupled }) => coupled), lightsOf(model).length].flatMap((fields, incidence) =>
    range(0, fields, size).map((first) => ({ incidence, first, count: Math.min(size, fields - first) })),
  );
}

/** Each incidence's samples on a share of the mirror. */
export function sampleFields({ plan, share }: { plan: Plan; share: Range }, checkpoint: () => void): Sample[][] {
  const { sample } = mirrorBody(plan.mirrors[0].basis);
  if (!sample) throw new Error('This mirror is not planned for an iteration');
  return incidencesOn(plan, 0, lightsOf(plan.model), checkpoint).map((incidence) => sample(incidence, share));
}

/** Fills a run's columns of `lit`, from its samples on every share. */
export function reduceFields(
  { plan, factors, lit, run, samples }: Lighting & { run: FieldRun; samples: Sample[][] },
  checkpoint: () => void,
): void {
  const { first, count } = run;
  const incidence = incidencesOn(plan, 0, lightsOf(plan.model), checkpoint)[run.incidence];
  const { right } = new ReducedMirror(plan.mirrors[0], factors[0], checkpoint).reduce([
    { ...incidence, count, samples },
  ]);
  const port = plan.ports.at(run.incidence);
  if (port) setBlock(lit.strips.right, right, 0, port.first + first);
  else setBlock(lit.lights, right, 0, plan.ports.length + first);
}

export function approximate(
  { plan, factors, lit }: Lighting,
  checkpoint: () => void,
): { illumination: Illumination; approximation: Approximation } {
  const { model, ports, sources } = plan;
  const illumination = illuminate(plan, factors, lightsOf(model), checkpoint, [lit]);
  const mirror = new ReducedMirror(plan.mirrors[0], factors[0], checkpoint);
  const [strips, lights] = [lit.strips.right, lit.lights];
  const start = addBlock(sharedMatrix(lights.rows, lights.columns), lights);
  const voltages = addBlock(complexMatrix(ports.length, lights.columns), identity(ports.length));
  const [full, coarse] = ORDERS.map((order) => {
    const solvePorts = portSolver(ports, illumination.interaction[order], model.method, order);
    const incident = sumOf(illumination.incident, mirror.echo({ left: strips, right: lights }, order), -1);
    addBlock(start, mirror.truncated(multiply(strips, solvePorts(incident, voltages).coupled), order));
    return solvePorts(scaledBy(identity(sources), -1), complexMatrix(ports.length, sources)).coupled;
  });
  return { illumination, approximation: { start, strips, feedback: { full, coarse } } };
}
