// What the engine reports. All of it is plain JSON with finite numbers; phasors are peak values, exp(+jωt).
import type { Vector } from '../scene/scene.ts';

export type Complex = [re: number, im: number];
export type ComplexVector = [x: Complex, y: Complex, z: Complex];

/** What a solve will take, known before it starts. */
export interface Cost {
  unknowns: number;
  seconds: number;
  bytes: number;
}

export interface Progress {
  stage: 'fill' | 'factor' | 'currents' | 'field';
  /** Of the whole call, from 0 to 1. */
  fraction: number;
  /** An estimate, which is corrected as the work goes. */
  secondsLeft?: number;
}

export interface FeedResult {
  /** Volts, after any scaling to the scene's `power`. */
  voltage: Complex;
  /** Amperes, averaged across the gap. */
  current: Complex;
  /** Ohms, with every source on; 0 for a shorted strip. */
  impedance: Complex;
}

export interface SolveResult {
  unknowns: number;
  feeds: FeedResult[];
  /** Siemens: `[i][j]` is the current in feed i for 1 V on feed j, with the others shorted. */
  admittance: Complex[][];
  /** Watts, of the feeds. */
  acceptedPower: number;
  /** Watts, if the scene has horns. Gain is taken against this plus `acceptedPower`. */
  hornPower?: number;
  /** Where the model is stretched, or the accuracy asked for was not reached. */
  warnings: string[];
}

/** A scene with a driven feed or a horn has `gainDbi`; one lit only by a plane wave has `rcsDbsm`. Neither falls below −300. */
export interface Level {
  gainDbi?: number;
  rcsDbsm?: number;
}

export interface Direction {
  theta: number;
  phi: number;
}

export interface Peak extends Direction, Level {
  /** Beside `gainDbi`: the gain against the power incident on the driven feeds, by default from 50 Ω. */
  realizedGainDbi?: number;
}

/** Of the two great circles through the peak, along θ̂ and along φ̂. A figure that does not exist is null. */
export interface Beam {
  /** Degrees between the half-power points. */
  widthTheta: number | null;
  widthPhi: number | null;
  /** The highest other lobe on those circles; at most 0. */
  sideLobeDb: number | null;
  /** The peak over the opposite direction. */
  frontToBackDb: number | null;
  /** The peak gain over 4πA/λ², for the mirror's area A as seen along y. */
  apertureEfficiency: number | null;
}

export interface Radiation {
  /** Watts radiated by the currents and the horns together. */
  radiatedPower: number;
  peak: Peak;
  beam: Beam;
}

export interface PatternSample extends Direction, Level {
  /** r·exp(+jkr)·(Eθ, Eφ), in volts. */
  E: [Complex, Complex];
  /** |E| over its peak on the whole sphere; for a monostatic pattern, over its peak in the directions asked for. */
  normalized: number;
  /** The two parts of `gainDbi`, by Ludwig's third definition. */
  coPolarDbi?: number;
  crossPolarDbi?: number;
  /** From 0 for circular polarization to 100, which stands for linear. */
  axialRatioDb: number;
  /** Right is clockwise, looking the way that the wave goes. */
  sense: 'right' | 'left' | 'linear';
}

/** Means over time. They are null on an edge. */
export interface ExposureLevels {
  /** V/m and A/m. */
  rmsE: number | null;
  rmsH: number | null;
  /** W/m², of a plane wave with this E or this H, whichever gives more. */
  density: number | null;
}

export interface Exposure {
  /** W/m². */
  limit: number;
  duty: number;
  /** The point farthest from the origin at which the density meets the limit, in the scene's units, if there is one. */
  reach: { distance: number; position: Vector } | null;
  /** True if a plane wave meets the limit by itself, and so at any distance. `reach` is then null. */
  unbounded: boolean;
  note?: string;
}

/** The field at one point. On an edge it is unbounded: the values are null, and `note` says so. */
export interface Probe extends ExposureLevels {
  position: Vector;
  /** V/m. */
  E: ComplexVector | null;
  /** A/m. */
  H: ComplexVector | null;
  magnitude: number | null;
  /** Estimated length of E's error, in V/m. */
  error: number | null;
  /** The same for H, in A/m. */
  errorH: number | null;
  /** To the nearest metal, in the scene's units. */
  distance: number;
  note?: string;
}

export interface MirrorCurrentSample {
  position: Vector;
  /** Surface current of both faces together, in A/m. */
  J: ComplexVector;
  /** Surface charge of both faces together, in C/m². */
  charge: Complex;
  /** Set on a cell that lies beyond a round rim. Its current and charge are 0. */
  outside?: true;
}

export interface FeedCurrentSample {
  position: Vector;
  /** Amperes along the feed's direction, summed across the strip. */
  current: Complex;
  /** C/m, summed across the strip. */
  charge: Complex;
}

/** Cell centres, evenly spaced in x and z over the mirror's bounds: `rows` of `columns`, row 0 at the lowest z. */
export interface MirrorCurrents {
  columns: number;
  rows: number;
  samples: MirrorCurrentSample[];
}

export interface Currents {
  mirror: MirrorCurrents | null;
  subreflector?: MirrorCurrents;
  feeds: { samples: FeedCurrentSample[] }[];
}
