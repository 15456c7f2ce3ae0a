// How the pieces of a scene stand to each other. Pieces are numbered: the mirrors, the strips, then the horns.
import { type Approach, clearance } from '../../../shared/scene/shapes/clearance.ts';
import { flatShape } from '../../../shared/scene/shapes/flat.ts';
import { rimPoints, type Shape, sizeOf } from '../../../shared/scene/shapes/shape.ts';
import { clamp, type Vector } from '../../../shared/vectors.ts';
import type { Neighbour, Spot } from '../bodies/body.ts';
import { stripSpots } from '../bodies/strip/strip.ts';
import { metalOf, type Model } from '../model.ts';

/** Points around a rim: the least, and the most for a basis and for a rule. */
const RIM_POINTS = { least: 8, spots: 32, outline: 1024 };

export class Layout {
  readonly #model: Model;
  readonly #shapes: Shape[];
  readonly #approaches = new Map<number, Approach>();

  constructor(model: Model) {
    this.#model = model;
    this.#shapes = [...metalOf(model), ...model.horns.map(({ mouth }) => flatShape(mouth))];
  }

  distance(a: number, b: number): number {
    return this.#approach(Math.max(a, b), Math.min(a, b)).distance;
  }

  /** From a piece to the nearest other one, among those from `first` on. */
  nearest(piece: number, first = 0): number {
    return Math.min(
      ...this.#shapes.map((_, other) => (other === piece || other < first ? Infinity : this.distance(piece, other))),
    );
  }

  /** Every other piece, as a mirror sees it. */
  neighbours(mirror: number): Neighbour[] {
    return this.#shapes.flatMap((_, other) => (other === mirror ? [] : [this.neighbour(mirror, other)]));
  }

  neighbour(mirror: number, other: number): Neighbour {
    const { mirrors, strips, horns } = this.#model;
    const shape = this.#shapes[other];
    const { point, distance } = this.#approach(other, mirror);
    const around = (piece: Shape, most: number): Vector[] =>
      rimPoints(piece, 4 * Math.ceil(clamp((4 * sizeOf(piece)) / distance, RIM_POINTS.least, most) / 4));
    const spotsAt = (points: Vector[], faint = 0): Spot[] => points.map((each) => ({ point: each, faint }));
    const outline = [point, ...around(shape, RIM_POINTS.outline)];
    if (other < mirrors.length) {
      // A mirror also shows this one its own rim.
      outline.push(...around(this.#shapes[mirror], RIM_POINTS.outline).map(shape.nearest));
      return { role: 'mirror', shape, distance, outline, spots: spotsAt([point, ...around(shape, RIM_POINTS.spots)]) };
    }
    const strip = strips.at(other - mirrors.length);
    if (strip)
      return { role: 'strip', shape, distance, outline, spots: spotsAt([point, ...stripSpots(strip, distance)]) };
    const { kb } = horns[other - mirrors.length - strips.length];
    return { role: 'horn', shape, distance, outline, spots: spotsAt([point, ...around(shape, RIM_POINTS.spots)], kb) };
  }

  #approach(from: number, to: number): Approach {
    const key = from * this.#shapes.length + to;
    const approach = this.#approaches.get(key) ?? clearance(this.#shapes[from], this.#shapes[to]);
    this.#approaches.set(key, approach);
    return approach;
  }
}
