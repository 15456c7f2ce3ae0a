// Other ways to state a mirror's bend, as its owner would measure it. A scene holds only the sizes.
import { InputError } from '../../errors.ts';
import { rounded } from '../../text/wording.ts';
import type { Mirror } from '../scene.ts';
import type { SizeKey } from './mirrors.ts';

export const MEASURES = {
  depth: { label: 'Depth', isLength: true, description: 'The greatest depth under a straight edge across the rim.' },
  focalRatio: { label: 'f/D', isLength: false, description: 'The focal length over the diameter.' },
} as const;
export type MeasureKey = keyof typeof MEASURES;

export interface Measure {
  value: number;
  /** The sizes to change so that it takes another, positive value. `unit` is for a refusal. */
  sizesFor: (value: number, unit: string) => Partial<Record<SizeKey, number>>;
}

/** A paraboloid's rim lies in a plane, tilted by atan(offset/2f). Under that plane, depth = D²/(8·√(4f² + offset²)). */
function dishMeasures({
  focalLength,
  diameter,
  offset,
}: Mirror & { shape: 'paraboloid' }): Record<MeasureKey, Measure> {
  const product = diameter ** 2 / 8;
  function focalLengthAt(depth: number, unit: string): number {
    const square = (product / depth) ** 2 - offset ** 2;
    if (square > 0) return Math.sqrt(square) / 2;
    throw new InputError(
      `At this diameter and offset, the depth must be under ${rounded(product / Math.abs(offset))} ${unit}.`,
    );
  }
  return {
    depth: {
      value: product / Math.hypot(2 * focalLength, offset),
      sizesFor: (depth, unit) => ({ focalLength: focalLengthAt(depth, unit) }),
    },
    focalRatio: { value: focalLength / diameter, sizesFor: (ratio) => ({ focalLength: ratio * diameter }) },
  };
}

export const measuresOf = (mirror: Mirror): Partial<Record<MeasureKey, Measure>> =>
  mirror.shape === 'paraboloid' ? dishMeasures(mirror) : {};
