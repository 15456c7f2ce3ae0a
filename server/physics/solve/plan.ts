// What a solve will be, decided before it starts: the bases, the blocks, and what it cannot resolve.
import { InputError } from '../../../shared/errors.ts';
import type { Method } from '../../../shared/scene/scene.ts';
import { WAVENUMBER } from '../constants.ts';
import type { Model, Wave } from '../model.ts';
import { mirrorBases, settingsOf, stripOrders } from '../bodies/cylinder/orders.ts';
import { countUnknowns, type Discretized, excitedParities, type Parity } from '../bodies/cylinder/unknowns.ts';

/** Everything that the mirror's factors depend on. The feeds enter only through the bases. */
export interface MirrorPlan {
  mirror: Discretized;
  method: Method;
  refinement: number;
}

export interface Plan {
  model: Model;
  mirror: MirrorPlan | null;
  parities: Parity[];
  unknowns: number;
  /** The strips' terms that reach other metal: the right-hand sides for the mirror. */
  sources: number;
  warnings: string[];
}

export function planSolve(model: Model, waves: Wave[] = model.wave ? [model.wave] : []): Plan {
  const settings = settingsOf(model);
  const plan: Plan = { model, mirror: null, parities: [], unknowns: 0, sources: 0, warnings: [] };
  model.strips.forEach((strip, i) => {
    const { value, resolved } = stripOrders(model, strip);
    if (WAVENUMBER * strip.sheet.halfHeight > value.terms / 2) {
      const [length, most] = [2 * strip.sheet.halfHeight, value.terms / WAVENUMBER].map((size) => size.toPrecision(3));
      throw new InputError(
        `feeds[${i}].length is ${length} wavelengths; it must be at most ${most}.`,
        `feeds[${i}].length`,
      );
    }
    plan.unknowns += value.terms;
    plan.sources += value.coupled;
    if (resolved) return;
    plan.warnings.push(
      `feeds[${i}] has finer detail (its gap, its width, or its distance from other metal) than ${value.terms} terms ` +
        'resolve: its impedance and the field beside it may be less accurate than asked.',
    );
  });
  if (!model.mirror) return plan;
  const bases = mirrorBases(model.mirror, model.strips, settings);
  const mirror = { sheet: model.mirror, ...bases.value };
  plan.mirror = { mirror, method: model.method, refinement: settings.refinement };
  plan.parities = excitedParities(model.mirror, model, waves);
  for (const parity of plan.parities) plan.unknowns += countUnknowns(mirror, parity);
  if (!bases.resolved) {
    plan.warnings.push(
      'The accuracy asked for is out of reach: a feed is too close to the mirror, or the mirror too sharply bent, ' +
        'for the largest basis. See the error estimate of each probe.',
    );
  }
  return plan;
}
