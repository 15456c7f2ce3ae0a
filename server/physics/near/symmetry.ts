// What a plane of symmetry says of the near field.
import type { Axis, Channel, Plane } from '../../../shared/results/grid.ts';
import { type Model, paritiesOf } from '../model.ts';

/** The one parity of a scene that is its own image in a plane. */
export function parityAbout(model: Model, plane: Plane): number | undefined {
  const reached = plane.axis === 'y' ? [] : paritiesOf(model, plane);
  return reached.length === 1 ? reached[0] : undefined;
}

/** With an even charge, E is reflected as a vector and H as a pseudovector. An odd charge negates both. */
export function signOfImage(channel: Channel, axis: Axis, parity = 0): number {
  if (channel.length === 1) return 1;
  const sign = channel[1] === axis ? -1 : 1;
  if (channel.startsWith('S')) return sign;
  return (channel.startsWith('H') ? -sign : sign) * (parity ? -1 : 1);
}
