/** A scene with every default filled in. It is itself a valid scene file. Lengths are in `units`, angles in degrees. */
export interface Scene {
  version: 1;
  name?: string;
  /** Hertz. */
  frequency: number;
  units: Units;
  mirror: Mirror | null;
  feeds: Feed[];
  planeWave?: PlaneWave;
  /** Watts that the feeds accept together. */
  power?: number;
  solver: { method: Method; accuracy: Accuracy };
}

export type Vector = [x: number, y: number, z: number];
export type Units = 'wavelength' | 'm' | 'cm' | 'mm' | 'in';
export type Method = 'galerkin' | 'collocation';
export type Accuracy = 'draft' | 'standard' | 'fine';

export type Mirror =
  | { shape: 'parabolic'; focalLength: number; width: number; height: number; offset: number }
  | { shape: 'flat'; width: number; height: number; offset: number };

export interface Feed {
  length: number;
  width: number;
  gap: number;
  position: Vector;
  /** Peak volts; 0 is a shorted, parasitic strip. */
  voltage: number;
  phase: number;
}

export interface PlaneWave {
  theta: number;
  phi: number;
  polarization: 'theta' | 'phi';
  /** Peak V/m. */
  amplitude: number;
}
