// A cylinder's features on a plane. Its curved top and bottom edges follow the profile, which spares patches near them.
import type { Plane } from '../../../../shared/results/grid.ts';
import type { Cylinder } from '../../../../shared/scene/shapes/cylinder.ts';
import { contactTolerance, type Graph, type Shape } from '../../../../shared/scene/shapes/shape.ts';
import { clamp } from '../../../../shared/vectors.ts';
import { type Features, shapeFeatures, type Singular, singularBetween } from '../features.ts';

const PIECES = 8;

export function cylinderFeatures(sheet: Cylinder, shape: Shape, plane: Plane): Features {
  const features = { ...shapeFeatures(shape, plane), rims: [] };
  if (sheet.curvature === 0) return features;
  const { axis, position } = plane;
  const onEnds = (across: number): Singular[] =>
    [-1, 1].map((up) => singularBetween(plane, shape.pointAt([across, up])));
  if (axis === 'z') {
    const [profile] = shape.traces({ axis, position: sheet.origin[2] }) as Graph[];
    const height = Math.abs(Math.abs(position - sheet.origin[2]) - sheet.halfHeight);
    return { ...features, curves: [{ ...profile, margin: contactTolerance(shape) / 2, height }] };
  }
  if (axis === 'x') {
    features.singular.push(...onEnds(clamp((position - sheet.origin[0] - sheet.centreX) / sheet.halfWidth, -1, 1)));
    return features;
  }
  features.singular.push(...shape.rimPlaces(plane).map((place) => singularBetween(plane, shape.pointAt(place))));
  // Between crossings, or without any, the top edge still runs close: follow it in pieces.
  for (let piece = 0; piece < PIECES; piece++) {
    const [from, middle, to] = [0, 0.5, 1].map((share) => onEnds((2 * (piece + share)) / PIECES - 1));
    features.singular.push(...middle.map((edge, i): Singular => ({ ...edge, s: [from[i].s[0], to[i].s[0]] })));
  }
  return features;
}
