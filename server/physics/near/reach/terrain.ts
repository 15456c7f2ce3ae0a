// The power density as a landscape to be searched: its height over a limit, and the size of its hills.
import { flatShape } from '../../../../shared/scene/shapes/flat.ts';
import { distanceTo, rimPoints, type Shape } from '../../../../shared/scene/shapes/shape.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../../shared/units.ts';
import {
  boundsOf,
  clamp,
  cross,
  dot,
  minus,
  norm,
  plus,
  separation,
  stretched,
  unit,
  type Vector,
} from '../../../../shared/vectors.ts';
import { metalOf, type Model, probeDecay } from '../../model.ts';
import { NearField, vectorLength } from '../near-field.ts';
import type { SolvedFields } from '../solved-fields.ts';

/** The metal and the horns' mouths, and a ball around them all. */
export interface Antenna {
  shapes: Shape[];
  centre: Vector;
  radius: number;
}

/** Across a ray from the antenna's centre, and along it. */
export type Cell = [across: number, along: number];

export interface Terrain extends Antenna {
  /**
   * The density over the limit; infinite on an edge. With a plane wave, both fields count from the wave's own, which
   * may be most of the limit. The excess is then negative in a dark fringe.
   */
  excess: (point: Vector) => number;
  /** About half the width of the narrowest hill that can stand at a point. */
  cellAt: (point: Vector) => Cell;
  /** Under a plane wave: the same without its fringes, in which a climb would stall. */
  envelope?: Terrain;
}

export function antennaOf(model: Model): Antenna {
  const shapes = [...metalOf(model), ...model.horns.map(({ mouth }) => flatShape(mouth))];
  const points = shapes.flatMap((shape) => [...rimPoints(shape, 16), shape.pointAt([0, 0])]);
  const [low, high] = boundsOf(points.length > 0 ? points : [[0, 0, 0]]);
  const centre = stretched(plus(low, high), 0.5);
  return { shapes, centre, radius: Math.max(0, ...points.map((point) => separation(point, centre))) };
}

/** Radians between directions that resolve the narrowest lobe of an antenna of this radius. */
export const lobeAngle = (radius: number): number => 1 / (4 * radius + 3);

/** At a distance t from the centre. Along a ray, the phase πa²/t across the antenna turns by π/2 in a cell. */
export const cellOf = ({ radius }: Antenna, t: number): Cell => [
  Math.min(t / 2, Math.max(0.25, t * lobeAngle(radius))),
  Math.min(t / 2, Math.max(0.25, t ** 2 / (2 * radius ** 2))),
];

const incidentField = ({ wave }: Model): number => (wave ? norm(wave.field) : 0);

/** The E or η·H, in volts per wavelength, that brings any plane wave up to a limit in W/m². */
export const neededField = (model: Model, limit: number): number =>
  model.metres * Math.sqrt(2 * FREE_SPACE_IMPEDANCE * limit) - incidentField(model);

function terrain(model: Model, limit: number, lengthsAt: (point: Vector) => number[], fringes?: Vector): Terrain {
  const antenna = antennaOf(model);
  const [incident, needed] = [incidentField(model), neededField(model, limit)];
  return {
    ...antenna,
    excess(point) {
      const share = (Math.max(...lengthsAt(point)) - incident) / needed;
      return Number.isNaN(share) ? Infinity : share * Math.abs(share);
    },
    cellAt(point) {
      const ray = minus(point, antenna.centre);
      const t = Math.max(norm(ray), antenna.radius);
      const clear = Math.min(...antenna.shapes.map((shape) => distanceTo(shape, point)));
      const cell = cellOf(antenna, t).map((side) => clamp(clear, 1e-13, side)) as Cell;
      if (!fringes) return cell;
      // Against a plane wave, the phase is k·t·(1 − cos ψ), at the angle ψ from the way that the wave goes.
      const [sin, cos] = [norm(cross(ray, fringes)) / t, dot(ray, fringes) / t];
      return [Math.min(cell[0], 1 / (8 * sin), Math.sqrt(t) / 2), Math.min(cell[1], 1 / (8 * Math.abs(1 - cos)))];
    },
  };
}

/** `limit` is in W/m², with the sources always on. */
export function terrainOf(fields: SolvedFields, limit: number, checkpoint: () => void): Terrain {
  const { model } = fields.solved;
  const [{ field }, decay] = [fields.parts.total, probeDecay(model)];
  const lengthsAt = (point: Vector): number[] => {
    checkpoint();
    field.evaluate(...point, true, decay);
    return [0, 6].map((at) => vectorLength(field.values, at));
  };
  if (!model.wave) return terrain(model, limit, lengthsAt);
  const fringed = terrain(model, limit, lengthsAt, stretched(model.wave.from, -1));
  return { ...fringed, envelope: envelopeOf(fields, limit, checkpoint) };
}

/** At each point, the plane wave takes the phase that gives the most. */
function envelopeOf({ solved: { model }, parts }: SolvedFields, limit: number, checkpoint: () => void): Terrain {
  const [scattered, decay] = [new NearField(parts.total.field.radiators, null), probeDecay(model)];
  const incident = model.wave ? [model.wave.field, cross(model.wave.field, model.wave.from)] : [];
  return terrain(model, limit, (point) => {
    checkpoint();
    scattered.evaluate(...point, true, decay);
    return incident.map((wave, i) => {
      const part = (at: number): number => wave.reduce((sum, x, axis) => sum + x * scattered.values[at + 2 * axis], 0);
      const overlap = Math.hypot(part(6 * i), part(6 * i + 1));
      return Math.sqrt(dot(wave, wave) + vectorLength(scattered.values, 6 * i) ** 2 + 2 * overlap);
    });
  });
}

/** A unit vector along `vector`, and two across it. */
export function frameAlong(vector: Vector): [Vector, Vector, Vector] {
  const along: Vector = norm(vector) > 0 ? unit(vector) : [0, 1, 0];
  const first = unit(cross(along, Math.abs(along[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]));
  return [along, first, cross(along, first)];
}
