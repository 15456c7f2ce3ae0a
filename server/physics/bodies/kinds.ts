// The kinds of body. This is the one place that asks which kind a surface, a basis or a current is.
import type { Surface } from '../../../shared/scene/shapes/mirrors.ts';
import type { Chosen, Conductor, Current, MirrorBody, Planned, Surroundings } from './body.ts';
import { cylinderConductor } from './cylinder/conductor.ts';
import { cylinderMirror } from './cylinder/mirror.ts';
import { planCylinder } from './cylinder/orders.ts';
import type { CylinderBasis } from './cylinder/unknowns.ts';
import type { DishBasis } from './dish/basis.ts';
import { dishConductor } from './dish/conductor.ts';
import { dishMirror } from './dish/mirror.ts';
import { planDish } from './dish/orders.ts';
import { type StripBasis, stripConductor } from './strip/strip.ts';

export type MirrorBasis = CylinderBasis | DishBasis;
export type BodyCurrent = Current<MirrorBasis | StripBasis>;

export const planMirror = (surface: Surface, surroundings: Surroundings): Chosen<Planned<MirrorBasis>> =>
  surface.kind === 'dish' ? planDish(surface, surroundings) : planCylinder(surface, surroundings);

/** Whether its conductor has `onSlice`. */
export const hasSlices = (surface: Surface): boolean => surface.kind !== 'dish';

export const mirrorBody = (basis: MirrorBasis): MirrorBody<MirrorBasis> =>
  basis.kind === 'dish' ? dishMirror(basis) : cylinderMirror(basis);

export function conductorOf({ basis, coefficients }: BodyCurrent): Conductor {
  switch (basis.kind) {
    case 'cylinder':
      return cylinderConductor({ basis, coefficients });
    case 'dish':
      return dishConductor({ basis, coefficients });
    case 'strip':
      return stripConductor({ basis, coefficients });
  }
}
