// What a solve will be, decided before it starts: the bases, what the sources reach, and what it cannot resolve.
import { InputError } from '../../../shared/errors.ts';
import { MIRROR_KEYS } from '../../../shared/scene/geometry.ts';
import { roundedApart } from '../../../shared/text/wording.ts';
import { gradeOf } from '../accuracy.ts';
import type { Planned } from '../bodies/body.ts';
import { type MirrorBasis, mirrorBody, planMirror } from '../bodies/kinds.ts';
import { stripOrders } from '../bodies/strip/orders.ts';
import type { Port } from '../bodies/strip/ports.ts';
import { WAVENUMBER } from '../constants.ts';
import { type Model, paritiesOf } from '../model.ts';
import type { Wave } from '../sources/plane-wave.ts';
import { Layout } from './layout.ts';

export type MirrorPlan = Planned<MirrorBasis>;

export interface Plan {
  model: Model;
  mirrors: MirrorPlan[];
  ports: Port[];
  unknowns: number;
  /** The strips' terms that reach other metal: the right-hand sides for the mirrors. */
  sources: number;
  warnings: string[];
  /** Whether a mirror's basis fell short, so that the field may seem to pass through it. */
  leaks: boolean;
  /** A share of the field that the error estimate cannot see: a source too close to metal misleads both orders alike. */
  doubt: number;
}

function planPorts(plan: Plan, layout: Layout): void {
  const { model } = plan;
  model.strips.forEach((strip, i) => {
    const { value, resolved } = stripOrders(strip, layout.nearest(model.mirrors.length + i), gradeOf(model));
    const [length, longest] = [2 * strip.flat.halfHeight, value.terms / WAVENUMBER];
    if (length > longest) {
      const [found, most] = roundedApart(length, longest, 3);
      throw new InputError(
        `feeds[${i}].length is ${found} wavelengths; it must be at most ${most}.`,
        `feeds[${i}].length`,
      );
    }
    plan.ports.push({ ...value, strip, first: plan.sources });
    plan.unknowns += value.terms;
    plan.sources += value.coupled;
    plan.doubt = Math.max(plan.doubt, value.blur);
    if (resolved) return;
    plan.warnings.push(
      `feeds[${i}] has finer detail (its gap, its width, or its distance from other metal) than ${value.terms} terms ` +
        'resolve: its impedance and the field beside it may be less accurate than asked.',
    );
  });
}

export function planSolve(model: Model, waves: Wave[] = model.wave ? [model.wave] : []): Plan {
  const layout = new Layout(model);
  const plan: Plan = { model, mirrors: [], ports: [], unknowns: 0, sources: 0, warnings: [], leaks: false, doubt: 0 };
  planPorts(plan, layout);
  model.mirrors.forEach((surface, i) => {
    const {
      value,
      resolved,
      doubt = 0,
    } = planMirror(surface, {
      grade: gradeOf(model),
      neighbours: layout.neighbours(i),
      waves: waves.map(({ from }) => from),
      parities: (plane) => paritiesOf(model, plane, waves),
    });
    plan.mirrors.push(value);
    plan.doubt = Math.max(plan.doubt, doubt);
    for (const size of mirrorBody(value.basis).unknowns(value.reach)) plan.unknowns += size;
    if (resolved) return;
    plan.leaks = true;
    const [name, close] = [MIRROR_KEYS[i], model.horns.length + model.mirrors.length > 1 ? 'something' : 'a feed'];
    plan.warnings.push(
      `The accuracy asked for is out of reach: ${close} is too close to the ${name}, or the ${name} too sharply bent, ` +
        'for the largest basis. See the error estimate of each probe.',
    );
  });
  return plan;
}
