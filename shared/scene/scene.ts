import type { Vector } from '../vectors.ts';

export type { Vector };

/**
 * A checked scene, which is itself a valid scene file. Lengths are in `units`, angles in degrees.
 * An optional key is left out at its default, so that a reader who does not know that key can still open the scene.
 */
export interface Scene {
  version: 1;
  name?: string;
  /** Hertz. */
  frequency: number;
  units: Units;
  mirror: Mirror | null;
  subreflector?: Mirror;
  feeds: Feed[];
  horns?: Horn[];
  planeWave?: PlaneWave;
  /** Watts that the feeds accept together. */
  power?: number;
  solver: { method: Method; accuracy: Accuracy };
}

export type Units = 'wavelength' | 'm' | 'cm' | 'mm' | 'in';
export type Method = 'galerkin' | 'collocation';
export type Accuracy = 'draft' | 'standard' | 'fine';

export type Mirror = (
  | { shape: 'parabolic'; focalLength: number; width: number; height: number }
  | { shape: 'flat'; width: number; height: number }
  | { shape: 'paraboloid'; focalLength: number; diameter: number }
  | { shape: 'disc'; diameter: number }
  | { shape: 'hyperboloid' | 'ellipsoid'; focalDistance: number; eccentricity: number; diameter: number }
) & { offset: number; position?: Vector };

export interface Feed {
  length: number;
  width: number;
  gap: number;
  position: Vector;
  /** Along the strip. Default: z. */
  direction?: Vector;
  /** Peak volts; 0 is a shorted, parasitic strip. */
  voltage: number;
  phase: number;
}

export interface Horn {
  position: Vector;
  aim: Vector;
  /** Its part across `aim` is the direction of E. */
  polarization: Vector;
  /** Decibels below the peak, at `taperAngle` from `aim`. */
  taper: number;
  taperAngle: number;
  /** Watts that it radiates alone. */
  power: number;
  phase: number;
}

export interface PlaneWave {
  theta: number;
  phi: number;
  polarization: 'theta' | 'phi';
  /** Peak V/m. */
  amplitude: number;
}
