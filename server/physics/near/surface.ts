// Current and charge on the metal, in SI units; σ = j·div J/ω.
import { pixelCentre } from '../../../shared/results/grid.ts';
import type {
  Complex,
  ComplexVector,
  Currents,
  FeedCurrentSample,
  MirrorCurrentSample,
} from '../../../shared/results/results.ts';
import { SPEED_OF_LIGHT } from '../../../shared/units.ts';
import { dot, stretched, type Vector } from '../../../shared/vectors.ts';
import type { Density } from '../bodies/body.ts';
import { conductorOf } from '../bodies/kinds.ts';
import type { Strip } from '../bodies/strip/strip.ts';
import type { Model } from '../model.ts';
import { scaled, times } from '../numerics/complex.ts';
import type { Solved } from '../solve/solve.ts';

const centres = (count: number): number[] => Array.from({ length: count }, (_, i) => pixelCentre(-1, 1, count, i));

function inSiUnits({ position, J, divergence, outside }: Density, { metres, units }: Model): MirrorCurrentSample {
  return {
    position: stretched(position, units),
    J: J.map((part) => scaled(part, 1 / metres)) as ComplexVector,
    charge: times(divergence, [0, 1 / (2 * Math.PI * SPEED_OF_LIGHT * metres)]),
    ...(outside && { outside }),
  };
}

/** Across a strip, ∫ du/√(1 − u²) = π times the density at its centre line. */
function acrossStrip({ position, J, charge }: MirrorCurrentSample, { flat }: Strip, metres: number): FeedCurrentSample {
  const width = Math.PI * flat.halfWidth * metres;
  const current = [0, 1].map((part) => width * dot(J.map((value) => value[part]) as Vector, flat.axes[2])) as Complex;
  return { position, current, charge: scaled(charge, width) };
}

export function surfaceCurrents({ model, currents }: Solved, columns: number, rows: number): Currents {
  const samplesOn = (body: number, across: number[]): MirrorCurrentSample[] =>
    conductorOf(currents[body])
      .densities(across, centres(rows))
      .map((density) => inSiUnits(density, model));
  const mirrors = model.mirrors.map((_, i) => ({ columns, rows, samples: samplesOn(i, centres(columns)) }));
  return {
    mirror: mirrors.at(0) ?? null,
    ...(mirrors.length > 1 && { subreflector: mirrors[1] }),
    feeds: model.strips.map((strip, i) => ({
      samples: samplesOn(mirrors.length + i, [0]).map((sample) => acrossStrip(sample, strip, model.metres)),
    })),
  };
}
