// Chooses a strip's terms from its gap, its width and its distance from other metal.
import type { Flat } from '../../../../shared/scene/shapes/flat.ts';
import { type Grade, SOURCE_DECAY } from '../../accuracy.ts';
import { WAVENUMBER } from '../../constants.ts';
import { even, termsNeeded } from '../../numerics/convergence.ts';
import type { Chosen } from '../body.ts';
import type { Strip } from './strip.ts';

interface Settings {
  /** Terms for each gap in the strip's length. */
  termsPerGap: number;
  mostTerms: number;
}

const SETTINGS: Record<Grade, Settings> = {
  draft: { termsPerGap: 1.6, mostTerms: 800 },
  standard: { termsPerGap: 7, mostTerms: 800 },
  fine: { termsPerGap: 13, mostTerms: 800 },
  collocation: { termsPerGap: 4, mostTerms: 240 },
};

/** Closer to a strip than this, other metal would need too many nodes, and the narrow-strip model fails anyway. */
export const closestResolved = ({ halfWidth, halfHeight }: Flat): number => Math.max(halfWidth / 2, halfHeight / 100);

export interface StripOrders {
  terms: number;
  /** Only the first terms reach other metal: term n is orthogonal to polynomials of lower degree. */
  coupled: number;
  /** From 0 to 1: how far short of `closestResolved` the nearest metal is. */
  blur: number;
}

/** `distance` is to the nearest other metal or horn. */
export function stripOrders({ flat, gap }: Strip, distance: number, grade: Grade): Chosen<StripOrders> {
  const { termsPerGap, mostTerms } = SETTINGS[grade];
  const closest = closestResolved(flat);
  const { halfHeight, halfWidth } = flat;
  const phase = WAVENUMBER * halfHeight;
  const coupled = Math.ceil(
    termsNeeded(phase, Math.asinh(Math.max(distance, closest) / halfHeight), SOURCE_DECAY[grade]),
  );
  // The gap sets the order, unless the ends do: their detail is as fine as the strip is narrow.
  const detail = Math.max((2 * halfHeight) / gap, 4 * Math.sqrt(halfHeight / halfWidth), 20);
  const wanted = even(Math.max(phase + termsPerGap * detail, coupled));
  const terms = Math.min(wanted, mostTerms);
  return {
    value: { terms, coupled: Math.min(coupled, terms), blur: Math.max(0, 1 - distance / closest) },
    resolved: terms >= 0.75 * wanted && distance >= closest,
  };
}
