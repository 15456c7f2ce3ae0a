// What a map is asked for, and how its samples are laid out.
import type { Vector } from '../scene/scene.ts';

export type Axis = 'x' | 'y' | 'z';

/** The plane `axis = position`, in the scene's units. */
export interface Plane {
  axis: Axis;
  position: number;
}

export type Window = [u0: number, u1: number, v0: number, v1: number];

/**
 * `E` and `H` are magnitudes, in V/m and A/m. `Ex` … `Hz` are complex, and take two layers: real, then imaginary.
 * `Sx` … `Sz` are the mean power flow ½ Re(E × H*), in W/m².
 * `density` is what exposure limits bound: max(|E|²/η, η·|H|²)/2 in W/m², with the sources always on.
 */
export const CHANNELS = ['E', 'H', 'Ex', 'Ey', 'Ez', 'Hx', 'Hy', 'Hz', 'Sx', 'Sy', 'Sz', 'density'] as const;
export type Channel = (typeof CHANNELS)[number];

/** The whole field, or only what the mirror's currents radiate. */
export type FieldPart = 'total' | 'mirror';

/**
 * Samples at pixel centres. The values are one Float32Array of layers, in the order of `channels`.
 * A layer is `height` rows of `width`, row 0 at the lowest v. A sample on an edge is NaN.
 */
export interface Grid {
  plane: Plane;
  window: Window;
  width: number;
  height: number;
  channels: Channel[];
  part: FieldPart;
}

export const PLANE_AXES = { x: ['y', 'z'], y: ['x', 'z'], z: ['x', 'y'] } as const;

export const layerCount = (channels: readonly Channel[]): number =>
  channels.reduce((count, channel) => count + (/^[EH]./.test(channel) ? 2 : 1), 0);

export function pointOnPlane({ axis, position }: Plane, u: number, v: number): Vector {
  if (axis === 'x') return [position, u, v];
  return axis === 'y' ? [u, position, v] : [u, v, position];
}

export const pixelCentre = (from: number, to: number, count: number, index: number): number =>
  from + ((to - from) * (index + 0.5)) / count;
