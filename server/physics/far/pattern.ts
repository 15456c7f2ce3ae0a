// Far fields as users see them: degrees, gain and radar cross-section.
import { sphericalFrame } from '../../../shared/results/cuts.ts';
import type { Direction, Level, PatternSample, Radiation } from '../../../shared/results/results.ts';
import type { PlaneWave } from '../../../shared/scene/scene.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import type { Vector } from '../../../shared/vectors.ts';
import { addBlock, complexMatrix, identity } from '../../kernels/matrix.ts';
import type { Block, FarField, FarVector, Radiator } from '../bodies/body.ts';
import { conductorOf } from '../bodies/kinds.ts';
import { DEGREE } from '../constants.ts';
import { coupleBodies } from '../solve/coupling.ts';
import type { Plan } from '../solve/plan.ts';
import type { Solved } from '../solve/solve.ts';
import { waveField, waveOf } from '../sources/plane-wave.ts';
import { boresightOf, ellipseOf, ludwigParts } from './polarization.ts';
import { type Scan, sphereOf, squaredMagnitude } from './radiation.ts';

export function farField(radiators: Radiator[]): FarField {
  const fields = radiators.map((radiator) => radiator.farField());
  return (theta) => {
    const rings = fields.map((field) => field(theta));
    return (phi) => {
      const sum: FarVector = [
        [0, 0],
        [0, 0],
      ];
      for (const ring of rings) {
        ring(phi).forEach(([re, im], i) => {
          sum[i][0] += re;
          sum[i][1] += im;
        });
      }
      return sum;
    };
  };
}

const decibels = (ratio: number): number => 10 * Math.log10(Math.max(ratio, 1e-30));

/** σ = 4π·|F|²/|E|² */
const crossSection = (square: number, amplitude: number): Level => ({
  rcsDbsm: decibels((4 * Math.PI * square) / amplitude ** 2),
});

/** A strong plane wave can drive power back into the feeds. Gain then has no meaning, and the cross-section is given. */
function levelOf({ model, ports }: Solved, square: number): Level {
  const power = ports.acceptedPower + (ports.hornPower ?? 0);
  if (model.wave && !(power > 0)) return crossSection(square, Math.hypot(...model.wave.field) / model.metres);
  return { gainDbi: decibels((2 * Math.PI * square) / (FREE_SPACE_IMPEDANCE * power)) };
}

export interface SphereSummary extends Omit<Radiation, 'beam'> {
  /** |F| at the peak, in volts. */
  highest: number;
  /** Unit vectors toward the strongest lobes. */
  lobes: Vector[];
}

export function summarizeSphere(solved: Solved, field: FarField, scans: Scan[], checkpoint: () => void): SphereSummary {
  const { power, peak: top, lobes } = sphereOf(field, solved.model, scans, checkpoint);
  const degrees = (angle: number): number => Math.round((angle / DEGREE) * 1e3) / 1e3;
  const peak = { ...levelOf(solved, top.square), theta: degrees(top.theta), phi: degrees(top.phi) % 360 };
  return {
    radiatedPower: power,
    peak,
    highest: Math.sqrt(top.square),
    lobes: lobes.map(({ theta, phi }) => sphericalFrame({ theta: theta / DEGREE, phi: phi / DEGREE }).radial),
  };
}

export function patternSamples(
  solved: Solved,
  field: FarField,
  directions: Direction[],
  highest: number,
  checkpoint: () => void,
): PatternSample[] {
  const rings = new Map<number, (phi: number) => FarVector>();
  const boresight = boresightOf(solved.model);
  return directions.map(({ theta, phi }) => {
    checkpoint();
    const ring = rings.get(theta) ?? field(theta * DEGREE);
    rings.set(theta, ring);
    const E = ring(phi * DEGREE);
    const square = squaredMagnitude(E);
    const [co, cross] = ludwigParts(E, { theta, phi }, boresight).map((part) => levelOf(solved, part).gainDbi);
    return {
      theta,
      phi,
      E,
      normalized: highest > 0 ? Math.min(1, Math.sqrt(square) / highest) : 0,
      ...levelOf(solved, square),
      ...(co !== undefined && { coPolarDbi: co, crossPolarDbi: cross }),
      ...ellipseOf(E),
    };
  });
}

/** The echo of `wave` from each direction. `normalized` holds the magnitude, for the caller to scale. */
export function echoes(
  plan: Plan,
  factors: Block[][],
  wave: PlaneWave,
  directions: Direction[],
  checkpoint: () => void,
): PatternSample[] {
  const { model } = plan;
  const waves = directions.map((direction) => [waveField(waveOf({ ...wave, ...direction }, model.metres))]);
  const feeds = model.strips.length;
  const weights = addBlock(complexMatrix(feeds + waves.length, waves.length), identity(waves.length), feeds, 0);
  return coupleBodies(
    plan,
    factors,
    waves,
    checkpoint,
  )('full')
    .currents(weights)
    .map((currents, i) => {
      const { theta, phi } = directions[i];
      const E = farField(currents.map(conductorOf))(theta * DEGREE)(phi * DEGREE);
      const square = squaredMagnitude(E);
      return { theta, phi, E, normalized: Math.sqrt(square), ...crossSection(square, wave.amplitude), ...ellipseOf(E) };
    });
}
