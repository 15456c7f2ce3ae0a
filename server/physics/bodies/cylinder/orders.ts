// Chooses a cylinder's bases from its size, its curvature, its neighbours and the accuracy, before anything is solved.
import type { Complex } from '../../../../shared/results/results.ts';
import { type Cylinder, distanceToProfile } from '../../../../shared/scene/shapes/cylinder.ts';
import { clamp, minus } from '../../../../shared/vectors.ts';
import { type Grade, SOURCE_DECAY } from '../../accuracy.ts';
import { WAVENUMBER } from '../../constants.ts';
import { insideCircle, modulus, times } from '../../numerics/complex.ts';
import { convergenceRate, even } from '../../numerics/convergence.ts';
import type { Chosen, Neighbour, Planned, Surroundings } from '../body.ts';
import { type AxisBasis, basisSize, functionsOfPole, sineBasis } from './basis.ts';
import { angularSpeed, profileOf } from './profile.ts';
import type { CylinderBasis } from './unknowns.ts';

interface Settings {
  /** Sines beyond the wave's own degree κ: margin·∛κ, and at least `least`. */
  margin: number;
  least: number;
  /** The most sines that close feeds may add to an axis before poles take over, and the most functions in all. */
  feedSines: number;
  feedFunctions: number;
  /** How many times stronger a close feed's field is taken to be, at most. A draft must keep up with a dragged feed. */
  strongest: number;
  /** The smallest detail that the corner functions resolve, in wavelengths, and the step between their poles. */
  corner: number;
  cornerStep: number;
  /** Scales the number of quadrature panels. */
  refinement: number;
}

const SETTINGS: Record<Grade, Settings> = {
  draft: {
    margin: 2.6,
    least: 6,
    feedSines: 12,
    feedFunctions: 48,
    strongest: 1,
    corner: 5e-3,
    cornerStep: 0.35,
    refinement: 0.6,
  },
  standard: {
    margin: 4,
    least: 12,
    feedSines: 18,
    feedFunctions: 96,
    strongest: 10,
    corner: 3e-7,
    cornerStep: 0.6,
    refinement: 1.15,
  },
  fine: {
    margin: 6,
    least: 16,
    feedSines: 18,
    feedFunctions: 112,
    strongest: 10,
    corner: 5e-8,
    cornerStep: 0.68,
    refinement: 1.3,
  },
  collocation: {
    margin: 7,
    least: 26,
    feedSines: 60,
    feedFunctions: 60,
    strongest: 10,
    corner: 0,
    cornerStep: 0,
    refinement: 1,
  },
};

/** Sines are added for a feed in steps, so that small moves keep the mirror's factors. */
const SINE_STEP = 6;
/** The coarse basis lacks these sines, some corner poles, and the poles that give this much of the feeds' decay. */
const COARSE_SINES = 2;
const COARSE_DECAY = 2;

/** A point of the complex u plane where the currents are singular, and the decay that it calls for. */
interface Singularity {
  u: Complex;
  decay: number;
}

/** Along each branch cut that starts at a neighbour's spots. */
function singularitiesFrom(
  sheet: Cylinder,
  { spots, distance }: Neighbour,
  grade: Grade,
): Record<'u' | 'v', Singularity[]> {
  const profile = profileOf(sheet);
  const found: Record<'u' | 'v', Singularity[]> = { u: [], v: [] };
  for (const { point, faint } of spots) {
    const [x, y, z] = minus(point, sheet.origin);
    const beyond = Math.max(0, Math.abs(z) - sheet.halfHeight);
    const sideways = distanceToProfile(sheet, x, y);
    const nearest = Math.max(sideways, Math.hypot(sideways, beyond) / 2);
    const zeros = profile.zeros(x, y);
    // A close feed's field is strong, and must still cancel in the shadow.
    const wanted = Math.max(
      0,
      SOURCE_DECAY[grade] + Math.log(clamp(1 / distance, 1, SETTINGS[grade].strongest)) - faint,
    );
    for (let extra = 0; extra < 4 + distance; extra = Math.max(1.4 * extra, distance / 2)) {
      for (const [re, im] of zeros) {
        const speed = profile.speed(clamp(re, -1, 1), clamp(re, -1, 1));
        found.u.push({ u: [re, Math.hypot(im, (beyond + extra) / speed)], decay: wanted });
      }
      found.v.push({ u: [z / sheet.halfHeight, Math.hypot(nearest, extra) / sheet.halfHeight], decay: wanted });
    }
  }
  return found;
}

/** Decay that a pole, with its conjugate, gives at ζ: −ln of its Blaschke factors. */
function decayFromPole(pole: Complex, zeta: Complex): number {
  const factor = (im: number): number => {
    const product = times([pole[0], -im], zeta);
    return modulus([zeta[0] - pole[0], zeta[1] - im]) / modulus([1 - product[0], product[1]]);
  };
  // A pole on top of a branch point does not remove it, as it would a simple pole.
  return Math.min(3, -Math.log(factor(pole[1]) * (pole[1] === 0 ? 1 : factor(-pole[1]))));
}

/** Puts each next pole at the singularity that is worst resolved. `coarse` counts those that nearly suffice. */
function placePoles(
  singularities: Singularity[],
  shortfalls: number[],
  most: number,
): Chosen<{ poles: Complex[]; coarse: number }> {
  const zetas = singularities.map(({ u }) => {
    const xi = insideCircle(u);
    return times(xi, xi);
  });
  const poles: Complex[] = [];
  let coarse = 0;
  for (let functions = 0; ;) {
    const worst = shortfalls.reduce((a, b) => Math.max(a, b), 0);
    if (worst <= 0 || functions >= most) {
      const resolved = worst <= COARSE_DECAY;
      // Short of convergence, only a much coarser basis shows how large the error is.
      return { value: { poles, coarse: resolved ? Math.min(coarse, poles.length - 1) : poles.length >> 1 }, resolved };
    }
    const [re, im] = zetas[shortfalls.indexOf(worst)];
    const radius = Math.min(Math.hypot(re, im), 0.998);
    const scale = radius / Math.hypot(re, im);
    const pole: Complex =
      Math.abs(im) < (1 - radius) / 4 ? [Math.sign(re) * radius, 0] : [re * scale, Math.abs(im) * scale];
    poles.push(pole);
    functions += functionsOfPole(pole);
    if (worst > COARSE_DECAY) coarse = poles.length;
    zetas.forEach((zeta, i) => (shortfalls[i] -= decayFromPole(pole, zeta)));
  }
}

/**
 * Real poles that step toward ζ = 1; one at 1 − gap resolves θ = gap/2, which is half·gap²/8 from the edge.
 * On a face beside a corner the error falls as exp(4.7/ln step). The coarse basis lacks a pole at every scale.
 */
function cornerPoles(sines: number, half: number, settings: Settings): Record<'coarse' | 'rest', Complex[]> {
  const poles: Record<'coarse' | 'rest', Complex[]> = { coarse: [], rest: [] };
  let gap = Math.min(0.75, 11 / sines);
  for (let i = 0, last = false; !last; i++) {
    const detail = (Math.max(half, 0.5) * gap * gap) / 8;
    last = detail <= settings.corner;
    poles[last || i % 5 === 3 ? 'rest' : 'coarse'].push([1 - gap, 0]);
    // The finest poles only close off the series, and may be sparser.
    gap *= settings.cornerStep * (detail < 30 * settings.corner ? 0.8 : 1);
  }
  return poles;
}

function axisBasis(
  half: number,
  singularities: Singularity[],
  settings: Settings,
): Chosen<AxisBasis> & { usePoles?: boolean } {
  const phase = WAVENUMBER * half;
  const base = even(phase + Math.max(settings.least, settings.margin * Math.cbrt(phase)));
  const rates = singularities.map(({ u }) => convergenceRate(-1, 1, ...u));
  const needed = rates.reduce(
    (most, rate, i) => Math.max(most, Math.hypot(phase, singularities[i].decay / rate)),
    base,
  );
  const added = SINE_STEP * Math.ceil((needed - base) / SINE_STEP);
  if (settings.corner === 0) {
    const allowed = Math.min(added, settings.feedFunctions);
    return { value: sineBasis(base + allowed), resolved: allowed === added };
  }
  const usePoles = added > settings.feedSines;
  // Behind a mirror with a close feed the shadow is deep, and shows smaller errors.
  const sines = base + (usePoles ? even(settings.least / 3) : added);
  const evanescence = Math.sqrt(sines ** 2 - phase ** 2);
  const shortfalls = singularities.map(({ decay }, i) => (usePoles ? decay - rates[i] * evanescence : 0));
  const { value: feed, resolved } = placePoles(singularities, shortfalls, settings.feedFunctions);
  const corners = cornerPoles(sines, half, settings);
  // A pole at 0 is two more sines. The order of the poles does not change the functions' span.
  const dropped = COARSE_SINES + (added > 0 && !usePoles ? 2 : 0);
  const lower = {
    sines: sines - dropped,
    poles: [...feed.poles.slice(0, feed.coarse), ...corners.coarse],
    coarse: 0,
  };
  const zeros = Array.from({ length: dropped / 2 }, (): Complex => [0, 0]);
  const poles = [...lower.poles, ...zeros, ...feed.poles.slice(feed.coarse), ...corners.rest];
  return { value: { sines: lower.sines, poles, coarse: basisSize(lower) }, resolved, usePoles };
}

export function planCylinder(sheet: Cylinder, surroundings: Surroundings): Chosen<Planned<CylinderBasis>> {
  const { grade, neighbours, parities } = surroundings;
  const [settings, decay] = [SETTINGS[grade], SOURCE_DECAY[grade]];
  const profile = profileOf(sheet);
  const close = neighbours.map((neighbour) => singularitiesFrom(sheet, neighbour, grade));
  const bends = profile.branchPoints.flatMap(([re, im]) =>
    [1, 1.4, 2, 3, 5, 8].map((far): Singularity => ({ u: [re, far * im], decay })),
  );
  const u = axisBasis(angularSpeed(profile), [...bends, ...close.flatMap((each) => each.u)], settings);
  const v = axisBasis(
    sheet.halfHeight,
    close.flatMap((each) => each.v),
    settings,
  );
  const method = grade === 'collocation' ? grade : 'galerkin';
  const [x, , z] = sheet.origin;
  return {
    value: {
      basis: { kind: 'cylinder', sheet, u: u.value, v: v.value, method, refinement: settings.refinement },
      reach: {
        x: parities({ axis: 'x', position: x + sheet.centreX }),
        z: parities({ axis: 'z', position: z }),
        harmonics: 0,
      },
      // Along z, nothing but a neighbour calls for poles.
      tailored: v.usePoles,
    },
    resolved: u.resolved && v.resolved,
  };
}
