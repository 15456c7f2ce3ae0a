// Chooses the bases from the scene's size, curvature, feed distances and accuracy, before anything is solved.
import { clearance, distanceToSheet, type Sheet } from '../../../../shared/scene/geometry.ts';
import type { Complex } from '../../../../shared/results/results.ts';
import type { Accuracy } from '../../../../shared/scene/scene.ts';
import { type AxisBasis, basisSize, functionsOfPole, sineBasis } from './basis.ts';
import { insideCircle, modulus, times } from '../../numerics/complex.ts';
import { WAVENUMBER } from '../../constants.ts';
import { clamp, convergenceRate, termsNeeded } from '../../numerics/convergence.ts';
import { type Model, sheetsOf, type Strip } from '../../model.ts';
import { angularSpeed, profileOf } from './profile.ts';

export interface Settings {
  /** Sines beyond the wave's own degree κ: margin·∛κ, and at least `least`. */
  margin: number;
  least: number;
  /** Decay asked of the series of a feed's field on the mirror. */
  feedDecay: number;
  /** The most functions that close feeds may add to an axis. A draft must keep up with a dragged feed. */
  feedFunctions: number;
  /** How near a strip other metal is resolved, as a share of the nearest ever. */
  closeness: number;
  /** The smallest detail that the corner functions resolve, in wavelengths, and the step between their poles. */
  corner: number;
  cornerStep: number;
  /** Terms on a strip for each gap in its length. */
  termsPerGap: number;
  /** Scales the number of quadrature panels. */
  refinement: number;
}

export const SETTINGS: Record<Accuracy | 'collocation', Settings> = {
  draft: {
    margin: 2.6,
    least: 6,
    feedDecay: 6,
    feedFunctions: 12,
    closeness: 0.2,
    corner: 5e-3,
    cornerStep: 0.35,
    termsPerGap: 1.6,
    refinement: 0.6,
  },
  standard: {
    margin: 4,
    least: 12,
    feedDecay: 15,
    feedFunctions: 96,
    closeness: 1,
    corner: 3e-7,
    cornerStep: 0.6,
    termsPerGap: 7,
    refinement: 1.15,
  },
  fine: {
    margin: 6,
    least: 16,
    feedDecay: 17,
    feedFunctions: 112,
    closeness: 1,
    corner: 5e-8,
    cornerStep: 0.68,
    termsPerGap: 13,
    refinement: 1.3,
  },
  collocation: {
    margin: 7,
    least: 26,
    feedDecay: 10,
    feedFunctions: 60,
    closeness: 1,
    corner: 0,
    cornerStep: 0,
    termsPerGap: 4,
    refinement: 1,
  },
};

export const settingsOf = ({ method, accuracy }: Pick<Model, 'method' | 'accuracy'>): Settings =>
  SETTINGS[method === 'collocation' ? method : accuracy];

const MOST_STRIP_TERMS = { galerkin: 800, collocation: 240 };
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

export interface Chosen<Value> {
  value: Value;
  /** False if a limit held the order below what the accuracy needs. */
  resolved: boolean;
}

const even = (count: number): number => 2 * Math.ceil(count / 2);

/** Along each branch cut that starts at a feed's ends or gap. */
function feedSingularities(mirror: Sheet, strip: Strip, decay: number): Record<'u' | 'v', Singularity[]> {
  const profile = profileOf(mirror);
  const { centreX, centreZ, halfWidth, halfHeight, level } = strip.sheet;
  const distance = clearance(strip.sheet, mirror);
  const sideways = clearance({ ...strip.sheet, centreZ: 0 }, mirror);
  const beyond = Math.max(0, Math.abs(centreZ) - halfHeight - mirror.halfHeight);
  const zeros = [-1, 1].flatMap((side) => profile.zeros(centreX + side * halfWidth, level));
  const heights = [-halfHeight, -strip.gap / 2, strip.gap / 2, halfHeight].map((z) => centreZ + z);
  // A close feed's field is strong, and must still cancel in the shadow.
  const wanted = decay + Math.log(clamp(1 / distance, 1, 10));
  const found: Record<'u' | 'v', Singularity[]> = { u: [], v: [] };
  for (let extra = 0; extra < 4 + distance; extra = Math.max(1.4 * extra, distance / 2)) {
    for (const [re, im] of zeros) {
      const speed = profile.speed(clamp(re, -1, 1), clamp(re, -1, 1));
      found.u.push({ u: [re, Math.hypot(im, (beyond + extra) / speed)], decay: wanted });
    }
    for (const z of heights) {
      const nearest = Math.max(sideways, distanceToSheet(mirror, [centreX, level, z]) / 2);
      found.v.push({ u: [z / mirror.halfHeight, Math.hypot(nearest, extra) / mirror.halfHeight], decay: wanted });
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

function axisBasis(half: number, singularities: Singularity[], settings: Settings): Chosen<AxisBasis> {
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
  const usePoles = added > Math.min(3 * SINE_STEP, settings.feedFunctions);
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
  return { value: { sines: lower.sines, poles, coarse: basisSize(lower) }, resolved };
}

export function mirrorBases(mirror: Sheet, strips: Strip[], settings: Settings): Chosen<Record<'u' | 'v', AxisBasis>> {
  const profile = profileOf(mirror);
  const feeds = strips.map((strip) => feedSingularities(mirror, strip, settings.feedDecay));
  const bends = profile.branchPoints.flatMap(([re, im]) =>
    [1, 1.4, 2, 3, 5, 8].map((far): Singularity => ({ u: [re, far * im], decay: settings.feedDecay })),
  );
  const u = axisBasis(angularSpeed(profile), [...bends, ...feeds.flatMap((feed) => feed.u)], settings);
  const v = axisBasis(
    mirror.halfHeight,
    feeds.flatMap((feed) => feed.v),
    settings,
  );
  return { value: { u: u.value, v: v.value }, resolved: u.resolved && v.resolved };
}

/** Closer to a strip than this, other metal would need too many nodes, and the narrow-strip model fails anyway. */
export const closestResolved = ({ halfWidth, halfHeight }: Sheet, { closeness }: Settings): number =>
  Math.max(halfWidth / 2, halfHeight / 100) / closeness;

export interface StripOrders {
  terms: number;
  /** Only the first terms reach other metal: term n is orthogonal to polynomials of lower degree. */
  coupled: number;
  /** From 0 to 1: how far short of `closestResolved` the nearest metal is. */
  blur: number;
}

export function stripOrders(model: Model, strip: Strip): Chosen<StripOrders> {
  const settings = settingsOf(model);
  const { termsPerGap, feedDecay } = settings;
  const closest = closestResolved(strip.sheet, settings);
  const { halfHeight, halfWidth } = strip.sheet;
  const others = sheetsOf(model).filter((sheet) => sheet !== strip.sheet);
  const distance = Math.min(...others.map((sheet) => clearance(strip.sheet, sheet)));
  const phase = WAVENUMBER * halfHeight;
  const coupled = Math.ceil(termsNeeded(phase, Math.asinh(Math.max(distance, closest) / halfHeight), feedDecay));
  // The gap sets the order, unless the ends do: their detail is as fine as the strip is narrow.
  const detail = Math.max((2 * halfHeight) / strip.gap, 4 * Math.sqrt(halfHeight / halfWidth), 20);
  const wanted = even(Math.max(phase + termsPerGap * detail, coupled));
  const terms = Math.min(wanted, MOST_STRIP_TERMS[model.method]);
  return {
    value: { terms, coupled: Math.min(coupled, terms), blur: Math.max(0, 1 - distance / closest) },
    resolved: terms >= 0.75 * wanted && distance >= closest,
  };
}
