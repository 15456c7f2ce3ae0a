// From the mirrors' factors to a scene's currents and its feeds' figures.
import { InputError } from '../../../shared/errors.ts';
import type { Complex, SolveResult } from '../../../shared/results/results.ts';
import { complexMatrix, type ComplexMatrix, entry, multiply, setEntry } from '../../kernels/matrix.ts';
import type { Block, Field, Radiator } from '../bodies/body.ts';
import { type BodyCurrent, conductorOf } from '../bodies/kinds.ts';
import type { Model } from '../model.ts';
import { over, scaled } from '../numerics/complex.ts';
import { hornRadiator } from '../sources/horn.ts';
import { waveField } from '../sources/plane-wave.ts';
import { respondTo, type Response } from './coupling.ts';
import { illuminate, type Illumination } from './illumination.ts';
import type { Plan } from './plan.ts';

export interface Solved {
  model: Model;
  /** The mirrors', then the strips'. */
  currents: BodyCurrent[];
  /** Currents whose field estimates the error. */
  residual: BodyCurrent[];
  /** As in the plan. */
  doubt: number;
  ports: Pick<SolveResult, 'feeds' | 'admittance' | 'acceptedPower' | 'hornPower'>;
}

/** The mirrors, the strips, then the horns. */
export const radiatorsOf = ({ model, currents }: Solved): Radiator[] => [
  ...currents.map(conductorOf),
  ...model.horns.map(hornRadiator),
];

/** The wave and the horns shine together, as one excitation. */
export function lightsOf({ wave, horns }: Model): Field[][] {
  const fields = [...(wave ? [waveField(wave)] : []), ...horns.map((horn) => hornRadiator(horn).field)];
  return fields.length > 0 ? [fields] : [];
}

/** The feeds' voltages times `scale`, then the wave and the horns times `light`. */
function excitation({ strips, wave, horns }: Model, scale: number, light: number): ComplexMatrix {
  const isLit = wave !== null || horns.length > 0;
  const weights = complexMatrix(strips.length + (isLit ? 1 : 0), 1);
  strips.forEach(({ voltage }, i) => setEntry(weights, i, 0, ...scaled(voltage, scale)));
  if (isLit) setEntry(weights, strips.length, 0, light, 0);
  return weights;
}

/** ½ Re Σ V·I* for the scene's own voltages. */
function powerOf({ strips }: Model, currents: ComplexMatrix): number {
  return strips.reduce((sum, { voltage }, i) => {
    const [re, im] = entry(currents, i, 0);
    return sum + (voltage[0] * re + voltage[1] * im) / 2;
  }, 0);
}

/** Voltages scaled by s accept own·s² + induced·s, where the second term comes from the wave and the horns. */
function voltageScale(model: Model, { gapCurrents }: Response): number {
  if (model.power === null) return 1;
  const own = powerOf(model, multiply(gapCurrents, excitation(model, 1, 0)));
  const induced = powerOf(model, multiply(gapCurrents, excitation(model, 0, 1)));
  if (!(own > 0)) throw new InputError('power cannot be reached: at these voltages the feeds accept none.', 'power');
  return (Math.sqrt(induced * induced + 4 * own * model.power) - induced) / (2 * own);
}

function portsOf(model: Model, { gapCurrents }: Response, scale: number): Solved['ports'] {
  const currents = multiply(gapCurrents, excitation(model, scale, 1));
  return {
    feeds: model.strips.map((strip, i) => {
      const voltage = scaled(strip.voltage, scale);
      const current = entry(currents, i, 0);
      const impedance: Complex = voltage.some(Boolean) ? over(voltage, current) : [0, 0];
      return { voltage, current, impedance };
    }),
    admittance: model.strips.map((_, i) => model.strips.map((_, j) => entry(gapCurrents, i, j))),
    acceptedPower: scale * powerOf(model, currents),
    ...(model.horns.length > 0 && { hornPower: model.horns.reduce((sum, { power }) => sum + power, 0) }),
  };
}

/** a·current + b·other, for two currents on the same basis. */
const combined = (a: number, current: BodyCurrent, b = 0, other = current): BodyCurrent => ({
  basis: current.basis,
  coefficients: current.coefficients.map((value, i) => a * value + b * other.coefficients[i]),
});

function currentsOf(model: Model, response: Response): BodyCurrent[] {
  return response.currents(excitation(model, voltageScale(model, response), 1))[0];
}

/**
 * Galerkin's residual is its distance from the solution on the coarse bases.
 * Collocation's is its distance from `reference`, a Galerkin solution of the same scene.
 */
export function solveModel(
  plan: Plan,
  factors: Block[][],
  reference: Solved | null,
  checkpoint: () => void,
  illumination: Illumination = illuminate(plan, factors, lightsOf(plan.model), checkpoint),
): Solved {
  const { model } = plan;
  const respond = respondTo(plan, factors, illumination, checkpoint);
  const full = respond('full');
  const currents = currentsOf(model, full);
  const residual = reference
    ? [...currents, ...reference.currents.map((current) => combined(-1, current))]
    : currentsOf(model, respond('coarse')).map((coarse, i) => combined(1, currents[i], -1, coarse));
  return { model, currents, residual, doubt: plan.doubt, ports: portsOf(model, full, voltageScale(model, full)) };
}
