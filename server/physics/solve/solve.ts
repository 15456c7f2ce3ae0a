// From the mirror's factors to a scene's currents and its feeds' figures.
import { InputError } from '../../../shared/errors.ts';
import type { Complex, SolveResult } from '../../../shared/results/results.ts';
import { type ComplexMatrix, complexMatrix, entry, multiply, setEntry } from '../../kernels/matrix.ts';
import { over, scaled } from '../numerics/complex.ts';
import { coupleFeeds, type Response } from './feeds.ts';
import type { MirrorFactors } from '../bodies/cylinder/mirror-system.ts';
import type { Model } from '../model.ts';
import { stripOrders } from '../bodies/cylinder/orders.ts';
import { combined, type SheetCurrent } from '../bodies/cylinder/sheet-current.ts';

export interface Solved {
  model: Model;
  /** The mirror's first, if there is a mirror; then the strips'. */
  currents: SheetCurrent[];
  /** Currents whose field estimates the error. */
  residual: SheetCurrent[];
  /** A share of the field that is in doubt besides: a feed too close to other metal misleads both solutions alike. */
  doubt: number;
  ports: Pick<SolveResult, 'feeds' | 'admittance' | 'acceptedPower'>;
}

/** The feeds' voltages times `scale`, then the wave times `wave`. */
function excitation({ strips, wave: incident }: Model, scale: number, wave: number): ComplexMatrix {
  const weights = complexMatrix(strips.length + (incident ? 1 : 0), 1);
  strips.forEach(({ voltage }, i) => setEntry(weights, i, 0, ...scaled(voltage, scale)));
  if (incident) setEntry(weights, strips.length, 0, wave, 0);
  return weights;
}

/** ½ Re Σ V·I* for the scene's own voltages. */
function powerOf({ strips }: Model, currents: ComplexMatrix): number {
  return strips.reduce((sum, { voltage }, i) => {
    const [re, im] = entry(currents, i, 0);
    return sum + (voltage[0] * re + voltage[1] * im) / 2;
  }, 0);
}

/** Voltages scaled by s accept own·s² + induced·s, where the second term comes from the plane wave. */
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
  };
}

const wavesOf = ({ wave }: Model) => (wave ? [wave] : []);

function currentsOf(model: Model, response: Response): SheetCurrent[] {
  return response.currents(excitation(model, voltageScale(model, response), 1))[0];
}

/**
 * Galerkin's residual is its distance from the solution on the coarse bases.
 * Collocation's is its distance from `reference`, a Galerkin solution of the same scene.
 */
export function solveModel(
  model: Model,
  factors: MirrorFactors | null,
  reference: Solved | null,
  checkpoint: () => void,
): Solved {
  const respond = coupleFeeds(model, factors, wavesOf(model), checkpoint);
  const full = respond('full');
  const currents = currentsOf(model, full);
  const residual = reference
    ? [...currents, ...reference.currents.map((current) => combined(-1, current))]
    : currentsOf(model, respond('coarse')).map((coarse, i) => combined(1, currents[i], -1, coarse));
  const doubt = Math.max(0, ...model.strips.map((strip) => stripOrders(model, strip).value.blur));
  return { model, currents, residual, doubt, ports: portsOf(model, full, voltageScale(model, full)) };
}
