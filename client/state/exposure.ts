// The limit that the page holds the power density against.
import { EXPOSURE_LIMITS, limitDensity, type Limit } from '../../shared/results/exposure.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { attempt } from '../ui/attempt.ts';
import { significant, withUnit } from '../ui/format.ts';

export const limitTitle = (limit: Limit): string =>
  typeof limit === 'number' ? 'Your own limit' : EXPOSURE_LIMITS[limit].title;

/** In W/m², or why the limit's table has none for this scene. */
export function limitFor(limit: Limit, { frequency }: Scene): { density: number | null; fault: string | null } {
  const found: ReturnType<typeof limitFor> = { density: null, fault: null };
  attempt(
    () => (found.density = limitDensity(limit, frequency)),
    ({ message }) => (found.fault = message.replace(String(limit), `“${limitTitle(limit)}”`)),
  );
  return found;
}

export const dutyText = (duty: number): string => withUnit(significant(100 * duty, 4, true), '%');
