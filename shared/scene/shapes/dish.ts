// Round mirrors: a conic of revolution about an axis along y, over a disc that may be offset from that axis in x.
import type { Axis, Plane } from '../../results/grid.ts';
import { across, boundsOf, clamp, dot, minus, plus, rootBetween, unit } from '../../vectors.ts';
import type { Range, Vector } from '../../vectors.ts';
import { AXIS_INDEX, circleCrossings, onUnitDisc, rimArcs, roundFacets, traceArc } from './shape.ts';
import type { Arc, MirrorShape, Place, Trace } from './shape.ts';

/**
 * y = vertex + curvature·ρ²/(1 + S), with S = √(1 + flare·ρ²), over (x − offset)² + z² ≤ radius².
 * `flare` is 0 for a paraboloid, positive for a hyperboloid and negative for an ellipsoid.
 */
export interface Conic {
  radius: number;
  offset: number;
  vertex: number;
  curvature: number;
  flare: number;
}

/** A conic, moved by `origin`. */
export interface Dish extends Conic {
  kind: 'dish';
  origin: Vector;
}

const RIM_SAMPLES = 12;

/** S at ρ². */
export const flareAt = ({ flare }: Conic, square: number): number => Math.sqrt(1 + flare * square);

export const conicY = (conic: Conic, square: number): number =>
  conic.vertex + (conic.curvature * square) / (1 + flareAt(conic, square));

/** The gradient of y is this times (x, z). */
export const conicBend = (conic: Conic, square: number): number => conic.curvature / flareAt(conic, square);

/** |dy/dρ| at ρ; it grows outward. */
export const conicSlope = (conic: Conic, rho: number): number => Math.abs(conicBend(conic, rho * rho)) * rho;

/** How far from the axis the conic goes. */
export const reachOf = ({ offset, radius }: Conic): number => Math.abs(offset) + radius;

/** The ρ² at which a curved conic, extended, reaches the level y; NaN if it does not. */
function squareAtLevel({ vertex, curvature, flare }: Conic, y: number): number {
  const share = (y - vertex) / curvature;
  return share >= 0 && flare * share > -1 ? share * (2 + flare * share) : NaN;
}

/** The angle about the disc's centre of the rim's point nearest to a point. */
function rimAngle(conic: Conic, [x, y, z]: Vector): number {
  const { offset, radius } = conic;
  const direct = Math.atan2(z, x - offset);
  if (offset === 0 || conic.curvature === 0) return direct;
  const seen = (angle: number): { away: Vector; along: Vector } => {
    const [dx, dz] = [radius * Math.cos(angle), radius * Math.sin(angle)];
    const square = (offset + dx) ** 2 + dz * dz;
    return {
      away: [offset + dx - x, conicY(conic, square) - y, dz - z],
      along: [-dz, -conicBend(conic, square) * offset * dz, dx],
    };
  };
  const step = (2 * Math.PI) / RIM_SAMPLES;
  let [best, least] = [direct, Infinity];
  for (let i = 0; i < RIM_SAMPLES; i++) {
    const { away } = seen(direct + i * step);
    if (dot(away, away) < least) [best, least] = [direct + i * step, dot(away, away)];
  }
  const growth = (angle: number): number => {
    const { away, along } = seen(angle);
    return dot(away, along);
  };
  return growth(best) > 0 ? rootBetween(growth, best - step, best) : rootBetween(growth, best, best + step);
}

/** The (x, z) of the conic's point nearest to a point, and whether that is on the rim. */
export function nearestOnConic(conic: Conic, point: Vector): [x: number, z: number, onRim: boolean] {
  const [x, y, z] = point;
  const { offset, radius } = conic;
  const rho = Math.sqrt(x * x + z * z);
  const reach = reachOf(conic);
  // Half the derivative of the squared distance along a meridian. On the axis, a whole ring may be nearest.
  const growth = (r: number): number => r - rho + (conicY(conic, r * r) - y) * conicBend(conic, r * r) * r;
  const foot = rootBetween(growth, rho > 0 ? 0 : 1e-30 * reach, reach);
  const [footX, footZ] = rho > 0 ? [(foot * x) / rho, (foot * z) / rho] : [foot * (offset < 0 ? -1 : 1), 0];
  if (foot < reach && (footX - offset) ** 2 + footZ ** 2 < radius * radius) return [footX, footZ, false];
  const angle = rimAngle(conic, point);
  return [offset + radius * Math.cos(angle), radius * Math.sin(angle), true];
}

function rimPlaces(dish: Dish, { axis, position }: Plane): Place[] {
  const { origin, offset, radius } = dish;
  if (axis === 'x') return circleCrossings(radius, 0, position - origin[0] - offset);
  if (axis === 'z') return circleCrossings(0, radius, position - origin[2]);
  const level = position - origin[1];
  if (offset === 0 || dish.curvature === 0) return circleCrossings(0, 0, level - conicY(dish, radius * radius));
  const square = squareAtLevel(dish, level);
  return Number.isNaN(square) ? [] : circleCrossings(2 * offset * radius, 0, square - offset ** 2 - radius ** 2);
}

/** On a plane of constant y: the upper and the lower half of a circle about the axis. */
function levelTraces(dish: Dish, level: number): Trace[] {
  const { origin, offset, radius } = dish;
  const square = squareAtLevel(dish, level);
  if (!(square > 0) || dish.curvature === 0) return [];
  const rho = Math.sqrt(square);
  // The circle is on the mirror where 2·offset·x is at least this.
  const least = square + offset ** 2 - radius ** 2;
  const limit = offset === 0 ? -rho : least / (2 * offset);
  const span: Range = offset < 0 ? [-rho, Math.min(rho, limit)] : [Math.max(-rho, limit), rho];
  if (span[0] >= span[1] || (offset === 0 && least > 0)) return [];
  const half = (s: number): number => {
    // The two halves must meet, however the ends of the span were rounded.
    const share = s === origin[0] - rho || s === origin[0] + rho ? 1 : Math.abs(s - origin[0]) / rho;
    return share > 1 + 1e-12 ? NaN : rho * Math.sqrt(Math.max(0, (1 - share) * (1 + share)));
  };
  return [-1, 1].map((side) => ({
    span: [origin[0] + span[0], origin[0] + span[1]],
    at: (s) => origin[2] + side * half(s),
    slope: (s) => (-side * (s - origin[0])) / half(s),
    vertex: origin[0],
  }));
}

export function dishShape(dish: Dish): MirrorShape {
  const { origin, offset, radius, curvature, flare, vertex } = dish;
  const at = (x: number, z: number): Vector => plus(origin, [x, conicY(dish, x * x + z * z), z]);
  const pointAt = (place: Place): Vector => {
    const [x, z] = onUnitDisc(place);
    return at(offset + radius * x, radius * z);
  };
  const normalAt = (point: Vector): Vector => {
    const [x, , z] = minus(point, origin);
    const bend = conicBend(dish, x * x + z * z);
    return unit([-bend * x, 1, -bend * z]);
  };

  function traces(plane: Plane): Trace[] {
    if (plane.axis === 'y') return levelTraces(dish, plane.position - origin[1]);
    const [along, aside] = plane.axis === 'x' ? [2, plane.position - origin[0]] : [0, plane.position - origin[2]];
    const ends = rimPlaces(dish, plane).map((place) => pointAt(place)[along]);
    if (ends.length === 0) return [];
    const squareAt = (s: number): number => (s - origin[along]) ** 2 + aside * aside;
    return [
      {
        span: [Math.min(...ends), Math.max(...ends)],
        at: (s) => origin[1] + conicY(dish, squareAt(s)),
        slope: (s) => conicBend(dish, squareAt(s)) * (s - origin[along]),
        vertex: origin[along],
      },
    ];
  }

  /** From the side: the meridian, and as much of the rim as does not hide behind the rest. */
  function outline(axis: Axis): Arc[] {
    if (axis === 'y') return rimArcs(pointAt);
    const plane = { axis, position: origin[AXIS_INDEX[axis]] };
    const meridian = curvature === 0 ? [] : traces(plane).map((trace) => traceArc(trace, plane));
    const [from, to] = axis === 'z' ? [0, 4] : offset === 0 ? [2, 6] : [0, 8];
    return [...meridian, ...rimArcs(pointAt, from, to)];
  }

  const lowest = at(clamp(0, offset - radius, offset + radius), 0);
  const ends = [-radius, radius].flatMap((side) => [at(offset + side, 0), at(offset, side)]);
  // The semi-axis along y is curvature/flare, and the centre lies that far behind the vertex.
  const secondFocus: Vector[] = flare === 0 ? [] : [plus(origin, [0, 2 * (vertex - curvature / flare), 0])];
  return {
    bounds: boundsOf([lowest, ...ends]),
    pointAt,
    normalAt,
    // The rim lies on a cylinder, whose normal is across the rim's tangent too.
    outwardAt: (place) => unit(across([place[0], 0, place[1]], normalAt(pointAt(place)))),
    cornered: false,
    nearest(point) {
      const [x, z] = nearestOnConic(dish, minus(point, origin));
      return at(x, z);
    },
    nearestOnRim(point) {
      const angle = rimAngle(dish, minus(point, origin));
      return at(offset + radius * Math.cos(angle), radius * Math.sin(angle));
    },
    rimPlaces: (plane) => rimPlaces(dish, plane),
    traces,
    outline,
    facets: () => roundFacets(curvature === 0 ? 1 : 5, 32),
    isSymmetric: ({ axis, position }) =>
      axis === 'z'
        ? position === origin[2]
        : axis === 'x' && position === origin[0] + offset && (curvature === 0 || offset === 0),
    ...(offset === 0 && { axis: [origin[0], origin[2]] }),
    foci: curvature === 0 ? [] : [origin, ...secondFocus],
    area: Math.PI * radius * radius,
  };
}
