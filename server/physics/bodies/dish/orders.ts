// Chooses a round mirror's degree, and the harmonics that its sources reach, before anything is solved.
import { InputError } from '../../../../shared/errors.ts';
import type { Accuracy } from '../../../../shared/scene/scene.ts';
import { type Conic, conicY, type Dish, dishShape } from '../../../../shared/scene/shapes/dish.ts';
import { AXIS_INDEX, type Shape } from '../../../../shared/scene/shapes/shape.ts';
import { clamp, type Range, separation, type Vector } from '../../../../shared/vectors.ts';
import { WAVENUMBER } from '../../constants.ts';
import { convergenceRate, even, termsForWave, termsNeeded } from '../../numerics/convergence.ts';
import type { Chosen, Neighbour, Parities, Reach, Spot, Surroundings } from '../body.ts';
import { type DishBasis, hemisphereSpeed, isCentred, tiltOf } from './basis.ts';
import { circleRule, harmonicsAt } from './rings.ts';

interface Settings {
  /** Degrees beyond the wave's own κ: margin·∛κ, and at least `least`. */
  margin: number;
  least: number;
  /** Of the series of a close source's field, and how far short of it still counts as resolved. */
  decay: number;
  slack: number;
  /** Of the matrix's quadrature. */
  quadrature: number;
}

const SETTINGS: Record<Accuracy, Settings> = {
  draft: { margin: 2, least: 6, decay: 6, slack: 2, quadrature: 8 },
  standard: { margin: 4.2, least: 14, decay: 15, slack: 3, quadrature: 15 },
  fine: { margin: 7.2, least: 20, decay: 21, slack: 6, quadrature: 22 },
};

/** Close sources raise the degree in steps, so that small moves keep the factors, and only as far as is affordable. */
const STEP = 4;
const MOST_DEGREE = { fewHarmonics: 700, centred: 360, offset: 110 };
const FEW_HARMONICS = 24;
/** A draft must keep up with a dragged feed. */
const MOST_ADDED_TO_DRAFT = { centred: 64, offset: 24 };
const COARSE_DEGREES = 3;
const MERIDIAN_STEPS = 32;

/** The rate at which the series converges for the surface's own sake: it is singular where S or 1 + slope² is 0. */
function bendRate({ radius, offset, curvature, flare }: Conic): number {
  const rates = [flare, flare + curvature ** 2].filter(Boolean).map((coefficient) => {
    const rho = 1 / Math.sqrt(Math.abs(coefficient));
    const [re, im] = coefficient > 0 ? [0, rho] : [rho, 0];
    return convergenceRate(-1, 1, (re - Math.abs(offset)) / radius, im / radius);
  });
  return Math.min(...rates);
}

/** A spot at the height h, in radii, is resolved at the rate asinh h. On a convex side it is nearer than it seems. */
function spotRate(dish: Dish, shape: Shape, { point }: Spot): number {
  const foot = shape.nearest(point);
  const distance = separation(foot, point);
  const stretch = dish.radius / shape.normalAt(foot)[1];
  return Math.asinh(distance / Math.sqrt(1 + Math.abs(dish.curvature) * distance) / stretch);
}

/** The highest harmonic of a point's field on the rings of a shape that has an axis. */
function harmonicsFrom(point: Vector, shape: Shape, [x, z]: Range, decay: number): number {
  const rho = Math.hypot(point[0] - x, point[2] - z);
  const meridian = Array.from({ length: MERIDIAN_STEPS }, (_, i) => shape.pointAt([(i + 1) / MERIDIAN_STEPS, 0]));
  const terms = [...meridian, shape.nearest(point)].map((on) => {
    const radius = Math.hypot(on[0] - x, on[2] - z);
    const [nearest, farthest] = [radius - rho, radius + rho].map((aside) => Math.hypot(aside, on[1] - point[1]));
    const rate = Math.acosh(1 + nearest ** 2 / (2 * rho * radius));
    return termsNeeded((WAVENUMBER * (farthest - nearest)) / 2, rate, decay);
  });
  return Math.ceil(Math.max(...terms));
}

/** A horn or a mirror on the same axis adds no harmonics, but passes on those that reach it. */
function harmonicsReached(dish: Dish, shape: Shape, { neighbours, waves }: Surroundings, decay: number): number {
  const { axis } = shape;
  if (!axis) return Infinity;
  const isCoaxial = (other: Neighbour): boolean => other.shape.axis?.every((value, i) => value === axis[i]) ?? false;
  const lit = [
    shape,
    ...neighbours.filter((other) => other.role === 'mirror' && isCoaxial(other)).map((other) => other.shape),
  ];
  const points = neighbours.flatMap((other) => (isCoaxial(other) ? [] : other.spots.map(({ point }) => point)));
  const radius = Math.max(dish.radius, ...lit.map(({ bounds }) => bounds[1][0] - axis[0]));
  return Math.max(
    1,
    ...points.flatMap((point) => lit.map((each) => harmonicsFrom(point, each, axis, decay))),
    ...waves.map(([x, , z]) => Math.ceil(termsForWave(WAVENUMBER * radius * Math.hypot(x, z), decay))),
  );
}

/** How many harmonics G has in φ, between points at a fixed ψ apart. The longest chords and the steepest have the most. */
function kernelBand(conic: Conic, decay: number): number {
  if (isCentred(conic)) return 0;
  const { radius, offset } = conic;
  const circle = circleRule(2 * Math.min(512, even(64 + WAVENUMBER * radius * tiltOf(conic))));
  const waves = harmonicsAt(circle.nodes.length / 2, circle.nodes, circle.weights).data;
  const at = (u: number, phi: number): Vector => {
    const [x, z] = [offset + radius * u * Math.cos(phi), radius * u * Math.sin(phi)];
    return [x, conicY(conic, x * x + z * z), z];
  };
  const chords = [
    [1, 0.01],
    [1, 1],
    [1, 2],
    [1, Math.PI],
    [0.99, 0],
    [0.5, 0],
    [0, 0],
  ];
  const bands = chords.map(([u, psi]) => {
    const distances = circle.nodes.map((phi) => separation(at(1, phi), at(u, phi + psi)));
    const parts = [Math.cos, Math.sin].map((wave) => distances.map((r) => (wave(WAVENUMBER * r) * distances[0]) / r));
    const size = (h: number): number =>
      Math.hypot(...parts.map((part) => part.reduce((sum, value, p) => sum + value * waves[h * part.length + p], 0)));
    let h = waves.length / distances.length - 1;
    while (h > 2 && size(h) < 2 * Math.PI * Math.exp(-decay)) h--;
    return h >> 1;
  });
  return Math.max(...bands);
}

export function planDish(dish: Dish, surroundings: Surroundings): Chosen<{ basis: DishBasis; reach: Reach }> {
  const { grade, neighbours, parities } = surroundings;
  if (grade === 'collocation') {
    throw new InputError(
      'solver.method is "collocation", which does not solve round mirrors. Use "galerkin".',
      'solver.method',
    );
  }
  const { margin, least, decay, slack, quadrature } = SETTINGS[grade];
  const shape = dishShape(dish);
  const phase = WAVENUMBER * hemisphereSpeed(dish);
  const base = Math.ceil(phase + Math.max(least, margin * Math.cbrt(phase)));
  const singular = neighbours.flatMap(({ spots, distance }) =>
    // A close source's field is strong, and must still cancel in the shadow.
    spots.map((spot) => ({
      rate: spotRate(dish, shape, spot),
      bias: Math.log(clamp(1 / distance, 1, 10)) - spot.faint,
    })),
  );
  singular.push({ rate: bendRate(dish), bias: 0 });
  // Around a tilted rim, the harmonics past the wave's own fall off only as fast as 1/√(1 + tilt²·sin² φ) does.
  const rimRate = Math.asinh(1 / tiltOf(dish));
  const degreeFor = (wanted: number): number =>
    Math.max(
      base,
      phase + (0.9 * wanted) / rimRate,
      ...singular.map(({ rate, bias }) => Math.hypot(phase, Math.max(0, wanted + bias) / rate)),
    );

  const harmonics = harmonicsReached(dish, shape, surroundings, decay + 2);
  const affordable = MOST_DEGREE[!isCentred(dish) ? 'offset' : harmonics <= FEW_HARMONICS ? 'fewHarmonics' : 'centred'];
  const added = grade === 'draft' ? MOST_ADDED_TO_DRAFT[isCentred(dish) ? 'centred' : 'offset'] : Infinity;
  const most = Math.min(Math.max(base + STEP, affordable), base + added);
  const degree = Math.min(most, base + STEP * Math.ceil((degreeFor(decay) - base) / STEP));
  // The coarse basis must be worse by a clear factor, however slowly the series converges.
  const coarseDegree = degree - Math.max(COARSE_DEGREES, Math.round((degree - base) / 8));
  const resolved = degree >= degreeFor(decay - slack);
  const reached = Math.min(
    ...singular.map(({ rate, bias }) => rate * Math.sqrt(degree ** 2 - phase ** 2) - Math.min(0, bias)),
  );
  const about = (axis: 'x' | 'z'): Parities => {
    const plane = { axis, position: dish.origin[AXIS_INDEX[axis]] };
    return shape.isSymmetric(plane) ? parities(plane) : [0, 1];
  };
  return {
    value: {
      basis: {
        kind: 'dish',
        dish,
        degree,
        coarseDegree,
        decay: quadrature + Math.min(5, 3 * Math.log(1 + tiltOf(dish) ** 2)),
        band: kernelBand(dish, 1.2 * quadrature),
      },
      reach: { x: about('x'), z: about('z'), harmonics: Math.min(degree, harmonics) },
    },
    resolved,
    doubt: resolved ? 0 : Math.exp(-reached),
  };
}
