// The limit that the page holds the power density against.
import { InputError } from '../../shared/errors.ts';
import { EXPOSURE_LIMITS, limitDensity, type Limit } from '../../shared/results/exposure.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { significant, withUnit } from '../ui/format.ts';

export const limitTitle = (limit: Limit): string =>
  typeof limit === 'number' ? 'Your own limit' : EXPOSURE_LIMITS[limit].title;

/** In W/m², or why the limit's table has none for this scene. */
export function limitFor(limit: Limit, { frequency }: Scene): { density: number | null; fault: string | null } {
  try {
    return { density: limitDensity(limit, frequency), fault: null };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { density: null, fault: error.message.replace(String(limit), `“${limitTitle(limit)}”`) };
  }
}

export const dutyText = (duty: number): string => withUnit(significant(100 * duty, 4, true), '%');
