// Far fields as users see them: degrees, gain and radar cross-section.
import type { Direction, Level, PatternSample, Radiation } from '../../../shared/results/results.ts';
import type { PlaneWave } from '../../../shared/scene/scene.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { addBlock, complexMatrix, identity } from '../../kernels/matrix.ts';
import { DEGREE } from '../constants.ts';
import { farField, type FarVector, squaredMagnitude } from './far-field.ts';
import { coupleFeeds } from '../solve/feeds.ts';
import type { MirrorFactors } from '../bodies/cylinder/mirror-system.ts';
import { type Model, waveOf } from '../model.ts';
import { integrateSphere } from './radiation.ts';
import type { Solved } from '../solve/solve.ts';

const decibels = (ratio: number): number => 10 * Math.log10(Math.max(ratio, 1e-30));

/** σ = 4π·|F|²/|E|² */
const crossSection = (square: number, amplitude: number): Level => ({
  rcsDbsm: decibels((4 * Math.PI * square) / amplitude ** 2),
});

/** A strong plane wave can drive power back into the feeds. Gain then has no meaning, and the cross-section is given. */
function levelOf({ model, ports }: Solved, square: number): Level {
  if (model.wave && !(ports.acceptedPower > 0))
    return crossSection(square, Math.hypot(...model.wave.field) / model.metres);
  return { gainDbi: decibels((2 * Math.PI * square) / (FREE_SPACE_IMPEDANCE * ports.acceptedPower)) };
}

export interface RadiationSummary {
  radiation: Radiation;
  /** |F| at the peak, in volts. */
  highest: number;
}

export function summarizeRadiation(solved: Solved, checkpoint: () => void): RadiationSummary {
  const { power, peak } = integrateSphere(
    farField(solved.currents),
    solved.currents.map(({ sheet }) => sheet),
    checkpoint,
  );
  const degrees = (angle: number): number => Math.round((angle / DEGREE) * 1e3) / 1e3;
  return {
    radiation: {
      radiatedPower: power,
      peak: { ...levelOf(solved, peak.square), theta: degrees(peak.theta), phi: degrees(peak.phi) % 360 },
    },
    highest: Math.sqrt(peak.square),
  };
}

export function patternSamples(
  solved: Solved,
  directions: Direction[],
  highest: number,
  checkpoint: () => void,
): PatternSample[] {
  const field = farField(solved.currents);
  const rings = new Map<number, (phi: number) => FarVector>();
  return directions.map(({ theta, phi }) => {
    checkpoint();
    const ring = rings.get(theta) ?? field(theta * DEGREE);
    rings.set(theta, ring);
    const E = ring(phi * DEGREE);
    const square = squaredMagnitude(E);
    return {
      theta,
      phi,
      E,
      normalized: highest > 0 ? Math.min(1, Math.sqrt(square) / highest) : 0,
      ...levelOf(solved, square),
    };
  });
}

/** The echo of `wave` from each direction. `normalized` holds the magnitude, for the caller to scale. */
export function echoes(
  model: Model,
  factors: MirrorFactors | null,
  wave: PlaneWave,
  directions: Direction[],
  checkpoint: () => void,
): PatternSample[] {
  const waves = directions.map((direction) => waveOf({ ...wave, ...direction }, model.metres));
  const feeds = model.strips.length;
  const weights = addBlock(complexMatrix(feeds + waves.length, waves.length), identity(waves.length), feeds, 0);
  return coupleFeeds(
    model,
    factors,
    waves,
    checkpoint,
  )('full')
    .currents(weights)
    .map((currents, i) => {
      const { theta, phi } = directions[i];
      const E = farField(currents)(theta * DEGREE)(phi * DEGREE);
      const square = squaredMagnitude(E);
      return { theta, phi, E, normalized: Math.sqrt(square), ...crossSection(square, wave.amplitude) };
    });
}
