// Resonance and bandwidth, read from a feed's impedance over frequency. Between two samples, Z is taken as linear.
import { rootBetween } from '../vectors.ts';
import { REFERENCE_IMPEDANCE, standingWaveRatio } from './network.ts';
import type { Complex } from './results.ts';

/** The usual edge of a band: 11 % of the power is reflected there. */
export const BAND_VSWR = 2;

/** Every list of these is by rising frequency. */
export interface ImpedanceSample {
  frequency: number;
  impedance: Complex;
}

export interface Resonance {
  frequency: number;
  /** Ohms. */
  resistance: number;
  /** The reactance rises through zero at a series resonance, and falls through it at a parallel one. */
  kind: 'series' | 'parallel';
}

export interface Match {
  frequency: number;
  vswr: number;
}

export interface Band {
  from: number;
  to: number;
  /** The band runs past an end of the samples, so it is wider than `to − from`. */
  open: boolean;
}

type Step = [ImpedanceSample, ImpedanceSample];

const stepsOf = (samples: readonly ImpedanceSample[]): Step[] => samples.slice(1).map((next, i) => [samples[i], next]);

function partWay([a, b]: Step, share: number): ImpedanceSample {
  const mix = (from: number, to: number): number => from + share * (to - from);
  return {
    frequency: mix(a.frequency, b.frequency),
    impedance: [mix(a.impedance[0], b.impedance[0]), mix(a.impedance[1], b.impedance[1])],
  };
}

export function resonances(samples: readonly ImpedanceSample[]): Resonance[] {
  return stepsOf(samples).flatMap((step) => {
    const [before, after] = step.map(({ impedance }) => impedance[1]);
    if (before < 0 === after < 0) return [];
    const { frequency, impedance } = partWay(step, before / (before - after));
    return [{ frequency, resistance: impedance[0], kind: before < 0 ? 'series' : 'parallel' }];
  });
}

/** The samples, and the dips of the VSWR between them. From one of these to the next, the VSWR is monotonic. */
function withDips(samples: readonly ImpedanceSample[], reference: number): ImpedanceSample[] {
  const rest = stepsOf(samples).flatMap((step) => {
    const [[r0, x0], [r1, x1]] = step.map(({ impedance }) => impedance);
    // VSWR + 1/VSWR = (R² + X² + Z₀²)/(R·Z₀). This is its slope along the step, times R²·Z₀.
    const slope = (share: number): number => {
      const [r, x] = partWay(step, share).impedance;
      return 2 * r * (r * (r1 - r0) + x * (x1 - x0)) - (r * r + x * x + reference ** 2) * (r1 - r0);
    };
    const dips = r0 > 0 && r1 > 0 && slope(0) < 0 && slope(1) > 0;
    return dips ? [partWay(step, rootBetween(slope, 0, 1)), step[1]] : [step[1]];
  });
  return [...samples.slice(0, 1), ...rest];
}

/** The lowest VSWR, and the band around it in which the VSWR is within `limit`. Null if the feed never takes power. */
export function matchedBand(
  samples: readonly ImpedanceSample[],
  reference = REFERENCE_IMPEDANCE,
  limit = BAND_VSWR,
): { best: Match; band: Band | null } | null {
  const points = withDips(samples, reference);
  const ratios = points.map(({ impedance }) => standingWaveRatio(impedance, reference) ?? Infinity);
  const vswr = ratios.reduce((a, b) => Math.min(a, b), Infinity);
  if (vswr === Infinity) return null;
  const lowest = ratios.indexOf(vswr);
  const best = { frequency: points[lowest].frequency, vswr };
  if (vswr > limit) return { best, band: null };

  /** Positive outside the circle of impedances whose VSWR is the limit. */
  const excess = ([r, x]: Complex): number => r * r + x * x + reference ** 2 - (limit + 1 / limit) * r * reference;
  const [low, high] = [-1, 1].map((way) => {
    let inside = lowest;
    while (ratios[inside + way] <= limit) inside += way;
    if (!(inside + way in points)) return { frequency: points[inside].frequency, open: true };
    const step: Step = [points[inside], points[inside + way]];
    const share = rootBetween((t) => excess(partWay(step, t).impedance), 0, 1);
    return { frequency: partWay(step, share).frequency, open: false };
  });
  return { best, band: { from: low.frequency, to: high.frequency, open: low.open || high.open } };
}
