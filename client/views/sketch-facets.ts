// The shaded polygons that make up the sketch.
import { interpolateRgb, mean, pairs } from 'd3';
import { scenePieces } from '../../shared/scene/geometry.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { clamp, cross, dot, minus, unit, type Vector } from '../../shared/vectors.ts';
import { hornRings } from '../map/horn-body.ts';

export interface Facet {
  corners: Vector[];
  /** Null for a feed, which is a line. */
  shade: string | null;
}

/** Light comes from the side and from above, so that a bend either way shows. */
const LIGHT = unit([0.85, 0, 0.5]);
const PAINTS = {
  mirror: interpolateRgb('#545c6e', '#d6deec'),
  subreflector: interpolateRgb('#262b3a', '#76819c'),
  horn: interpolateRgb('#1c6f8c', '#9be8ff'),
};

/** From the farthest to the nearest, for an eye in the direction `eye`. */
export function sketchFacets(scene: Scene, eye: Vector, leastHorn: number): Facet[] {
  function painted(corners: Vector[], paint: keyof typeof PAINTS): Facet {
    const normal = unit(cross(minus(corners[2], corners[0]), minus(corners[3], corners[1])));
    const lit = Math.sign(dot(normal, eye)) * dot(normal, LIGHT);
    return { corners, shade: PAINTS[paint](clamp(0.55 + 0.75 * lit, 0, 1)) };
  }
  const metal = scenePieces(scene).flatMap(({ role, shape }): Facet[] => {
    if (role === 'horn') return [];
    if (role === 'feed') return [{ corners: [shape.pointAt([0, -1]), shape.pointAt([0, 1])], shade: null }];
    return shape.facets().map((places) => painted(places.map(shape.pointAt), role));
  });
  const horns = (scene.horns ?? [])
    .flatMap((horn) => pairs(hornRings(horn, wavelengthInUnits(scene), leastHorn)))
    .flatMap(([front, back]) =>
      front.map((_, i) => {
        const next = (i + 1) % front.length;
        return painted([front[i], front[next], back[next], back[i]], 'horn');
      }),
    );
  // Height is left out: a tall strip of a cylinder has its middle at another height than a feed before it.
  const nearness = ({ corners }: Facet): number =>
    mean(corners, (corner) => dot(corner, eye.with(2, 0) as Vector)) ?? 0;
  return [...metal, ...horns].sort((a, b) => nearness(a) - nearness(b));
}
