// A part's field on all of a plane that is clear of it. Times R·exp(+jkR), with R from the part's centre, it varies
// slowly: a short series in the angle θ about that centre and in ρ/(ρ + ℓ), which reaches to infinity, holds it.
import type { Complex } from '../../../shared/results/results.ts';
import { WAVENUMBER } from '../constants.ts';
import { over } from '../numerics/complex.ts';
import { convergenceRate, even, termsForChirp, termsForSingularity, termsNeeded } from '../numerics/convergence.ts';
import { griddedSeries, type GriddedSeries, type SeriesSize, writeSeries } from '../numerics/gridded-series.ts';
import { vectorLength } from './near-field.ts';
import type { Part } from './parts.ts';

/** Adds a field at a point of the plane to `sums`. */
export type Summand = (s: number, t: number, sums: Float64Array) => void;

/** The series holds from this many of the part's radii outward. */
const CLEARANCE = 1.3;
/** The rates of phase are looked for at these angles from a source, and at this many radii. */
const BEARINGS = [0, 1, 2, 3, 4, 5, 6].map((sixths) => (sixths * Math.PI) / 6);
const LOOKOUTS = 12;
/** A series that misses by over this many times exp(−decay) of the part's field is made again, larger. */
const MOST_MISSED = 3;
const TRIES = 3;
/** A grid of float32 allows no more. */
const MOST_DECAY = 15;

const values = new Float64Array(12);

export class Outgoing {
  /** The least ρ at which the series holds. */
  readonly innermost: number;
  /** It must be set before any `add`. */
  series: GriddedSeries | undefined;
  readonly #part: Part;
  /** ℓ, and the least ρ/(ρ + ℓ). */
  readonly #scale: number;
  readonly #start: number;
  readonly #decay: number;
  readonly #sums = new Float64Array(12);
  #size: SeriesSize;

  constructor(part: Part, depth: number, decay: number) {
    const height = part.centre[2];
    this.#part = part;
    this.innermost = Math.sqrt(Math.max(0, (CLEARANCE * part.radius) ** 2 - height ** 2));
    this.#scale = Math.hypot(height, part.radius);
    this.#start = this.innermost / (this.innermost + this.#scale);
    this.#decay = decay;
    this.#size = { ...this.#termsNeeded(), depth };
  }

  get samples(): number {
    return this.#size.angles * this.#size.nodes;
  }

  get bytes(): number {
    return this.series?.grid.byteLength ?? 0;
  }

  holdsAt(s: number, t: number): boolean {
    const { centre } = this.#part;
    return (s - centre[0]) ** 2 + (t - centre[1]) ** 2 >= this.innermost ** 2;
  }

  /** Samples the part's field. */
  make(field: Summand): GriddedSeries {
    for (let tries = 1; ; tries++) {
      const { angles, nodes, depth } = this.#size;
      const samples = new Float64Array(nodes * angles * depth);
      let strongest = 0;
      for (let i = 0, at = 0; i < nodes; i++) {
        for (let j = 0; j < angles; j++, at += depth) {
          this.#sample(field, (2 * Math.PI * j) / angles, Math.cos((Math.PI * (i + 0.5)) / nodes), samples, at);
          strongest = Math.max(strongest, vectorLength(samples, at));
        }
      }
      const series = griddedSeries(samples, this.#size);
      const allowed = MOST_MISSED * strongest * Math.exp(-Math.min(this.#decay, MOST_DECAY));
      if (tries === TRIES || this.#missed(series, field) <= allowed) return series;
      this.#size = { angles: even(1.2 * angles), nodes: Math.ceil(1.2 * nodes), depth };
    }
  }

  add(s: number, t: number, sums: Float64Array): void {
    const { centre } = this.#part;
    const ds = s - centre[0];
    const dt = t - centre[1];
    const rho = Math.sqrt(ds * ds + dt * dt);
    const x = (2 * (rho / (rho + this.#scale) - this.#start)) / (1 - this.#start) - 1;
    if (this.series) writeSeries(this.series, Math.PI + Math.atan2(-dt, -ds), Math.max(-1, x), values);
    addCarried(sums, 0, values, this.#size.depth, Math.sqrt(rho * rho + centre[2] * centre[2]), -1);
  }

  #radiusAt(x: number): number {
    const share = this.#start + ((1 - this.#start) * (x + 1)) / 2;
    return (this.#scale * share) / (1 - share);
  }

  #sample(field: Summand, theta: number, x: number, out: Float64Array, at: number): void {
    const { centre } = this.#part;
    const rho = this.#radiusAt(x);
    const sums = this.#sums.fill(0);
    field(centre[0] + rho * Math.cos(theta), centre[1] + rho * Math.sin(theta), sums);
    addCarried(out, at, sums, this.#size.depth, Math.sqrt(rho * rho + centre[2] * centre[2]), 1);
  }

  /** The largest error at some points between the samples, most of them near the part. */
  #missed(series: GriddedSeries, field: Summand): number {
    let most = 0;
    for (let i = 0; i < 24; i++) {
      const [theta, x] = [(2.4 * i + 0.1) % (2 * Math.PI), 2 * (i / 24) ** 3 - 1];
      const exact = new Float64Array(12);
      this.#sample(field, theta, x, exact, 0);
      writeSeries(series, theta, x, values);
      most = Math.max(most, vectorLength(exact.map((value, j) => value - values[j])));
    }
    return most;
  }

  /** From the phase that each point of the part gives the series, and from where its distance vanishes. */
  #termsNeeded(): Omit<SeriesSize, 'depth'> {
    const [s, t, height] = this.#part.centre;
    const radii = Array.from({ length: LOOKOUTS }, (_, i) => this.#radiusAt(-Math.cos((Math.PI * i) / LOOKOUTS)));
    const rateAt = (rho: Complex): number =>
      convergenceRate(this.#start, 1, ...over(rho, [rho[0] + this.#scale, rho[1]]));
    const around = { phase: 0, rate: Infinity };
    const across = { phase: 0, rate: rateAt([0, height]) };
    for (const point of this.#part.samples) {
      const [aside, above] = [Math.hypot(point[0] - s, point[1] - t), point[2]];
      for (const rho of radii)
        around.rate = Math.min(around.rate, Math.acosh((rho ** 2 + aside ** 2 + above ** 2) / (2 * rho * aside)));
      for (const bearing of BEARINGS) {
        const [along, off] = [aside * Math.cos(bearing), Math.hypot(aside * Math.sin(bearing), above)];
        across.rate = Math.min(across.rate, rateAt([along, off]));
        let before = 0;
        radii.forEach((rho, i) => {
          const distance = Math.sqrt((rho - along) ** 2 + off * off);
          const lag = distance - Math.sqrt(rho * rho + height * height);
          around.phase = Math.max(around.phase, (rho * aside * Math.sin(bearing)) / distance);
          if (i > 0) across.phase = Math.max(across.phase, (Math.abs(lag - before) * LOOKOUTS) / Math.PI);
          before = lag;
        });
      }
    }
    const radial = WAVENUMBER * across.phase;
    return {
      angles: even(2 * termsNeeded(WAVENUMBER * around.phase, around.rate, this.#decay)),
      nodes: Math.ceil(
        Math.max(termsForChirp(radial, this.#decay), termsForSingularity(radial, across.rate, this.#decay)),
      ),
    };
  }
}

/** Adds `depth` numbers of a complex field, times (R·exp(+jkR))^power, where the power is ±1. */
function addCarried(out: Float64Array, at: number, field: Float64Array, depth: number, r: number, power: 1 | -1): void {
  const size = power > 0 ? r : 1 / r;
  const phase = power * WAVENUMBER * (r - Math.round(r));
  const cos = size * Math.cos(phase);
  const sin = size * Math.sin(phase);
  for (let i = 0; i < depth; i += 2) {
    out[at + i] += field[i] * cos - field[i + 1] * sin;
    out[at + i + 1] += field[i] * sin + field[i + 1] * cos;
  }
}
