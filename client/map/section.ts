// How a sheet of metal looks in the map's plane.
import { range } from 'd3';
import { crossingsAtLevel, sheetY, type Sheet } from '../../shared/scene/geometry.ts';
import type { Plane, Window } from '../../shared/results/grid.ts';
import { clamp, pointOnSheet, project, sheetBounds, type Point } from './space.ts';

const CURVE_STEPS = 96;

export interface Section {
  /** Lines where the plane cuts the metal, or the rim of a sheet that lies in it. */
  cuts: Point[][];
  /** The sheet's outline as seen along the plane's axis, where that shows more than the cuts. */
  outline: Point[];
}

/** Where the plane meets the sheet's rim, as places across and up the sheet, each from −1 to 1. */
export function rimPlaces(sheet: Sheet, { axis, position }: Plane): Point[] {
  const ends = [-1, 1];
  if (axis === 'z') {
    const up = (position - sheet.centreZ) / sheet.halfHeight;
    return Math.abs(up) <= 1 + 1e-12 ? ends.map((across) => [across, clamp(up, -1, 1)]) : [];
  }
  const inSheet = axis === 'y' && sheet.curvature === 0 && position === sheet.level;
  const crossings = axis === 'x' ? [position] : crossingsAtLevel(sheet, position);
  const places = inSheet ? ends : crossings.map((x) => (x - sheet.centreX) / sheet.halfWidth);
  return places
    .filter((across) => Math.abs(across) <= 1 + 1e-12)
    .flatMap((across) => ends.map((up): Point => [clamp(across, -1, 1), up]));
}

/** Lines are cut off a little outside the window, so that they stay exact at any zoom. */
export function sectionOf(sheet: Sheet, plane: Plane, [u0, u1, v0, v1]: Window): Section {
  const margin = (u1 - u0) / 8;
  const inView = ([u, v]: Point): Point => [clamp(u, u0 - margin, u1 + margin), clamp(v, v0 - margin, v1 + margin)];
  const [[left, bottom], [right, top]] = sheetBounds(sheet).map((corner) => inView(project(plane, corner)));
  const rim = rimPlaces(sheet, plane).map((place) => inView(project(plane, pointOnSheet(sheet, ...place))));

  if (plane.axis === 'z') {
    const xs = left < right ? range(CURVE_STEPS + 1).map((step) => left + ((right - left) * step) / CURVE_STEPS) : [];
    const far = 100 * (v1 - v0);
    const profile = xs.map((x): Point => [x, clamp(sheetY(sheet, x), v0 - far, v1 + far)]);
    return rim.length > 0 ? { cuts: [profile], outline: [] } : { cuts: [], outline: profile };
  }

  const box: Point[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
    [left, bottom],
  ];
  const flat = sheet.curvature === 0;
  if (flat && rim.length > 0) return { cuts: [box], outline: [] };
  return { cuts: range(0, rim.length, 2).map((first) => rim.slice(first, first + 2)), outline: box };
}
