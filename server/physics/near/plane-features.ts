// What the metal does to the field on a plane with coordinates (s, t): where it is singular, and where it jumps.
import { crossingsAtLevel, type Sheet, sheetY } from '../../../shared/scene/geometry.ts';
import type { Plane } from '../../../shared/results/grid.ts';
import { clamp } from '../numerics/convergence.ts';
import { contactTolerance } from './near-field.ts';

export type Range = [from: number, to: number];

/** A point or a line of the plane that passes `height` from an edge. A line is smooth along itself. */
export interface Singular {
  s: Range;
  t: Range;
  height: number;
}

/** The metal crosses the plane where one coordinate equals `at`, over `span` of the other. */
export interface Cut {
  across: 's' | 't';
  at: number;
  span: Range;
}

export interface Features {
  singular: Singular[];
  cuts: Cut[];
  /** On a plane of constant z: a curved sheet's profile, how far its top edge is, and whether the plane cuts it. */
  curve: { sheet: Sheet; height: number; cuts: boolean } | null;
}

const point = (s: number, t: number, height: number): Singular => ({ s: [s, s], t: [t, t], height });

/** Cuts lie just on the −y side of the metal, so that samples on a face join the +y side. */
function addSheet(features: Features, sheet: Sheet, { axis, position }: Plane): void {
  const xs: Range = [sheet.centreX - sheet.halfWidth, sheet.centreX + sheet.halfWidth];
  const zs: Range = [sheet.centreZ - sheet.halfHeight, sheet.centreZ + sheet.halfHeight];
  const { singular, cuts } = features;
  const tolerance = contactTolerance(sheet);
  const flat = sheet.curvature === 0;
  if (axis === 'z') {
    const beyond = Math.abs(position - sheet.centreZ) - sheet.halfHeight;
    singular.push(...xs.map((x) => point(x, sheetY(sheet, x), Math.max(0, beyond))));
    if (!flat) features.curve = { sheet, height: Math.abs(beyond), cuts: beyond <= 0 };
    else singular.push({ s: xs, t: [sheet.level, sheet.level], height: Math.abs(beyond) });
    if (flat && beyond <= 0) cuts.push({ across: 't', at: sheet.level - tolerance, span: xs });
    return;
  }
  for (const x of xs) {
    const [s, height] = axis === 'x' ? [sheetY(sheet, x), x - position] : [x, sheetY(sheet, x) - position];
    singular.push({ s: [s, s], t: zs, height: Math.abs(height) }, ...zs.map((z) => point(s, z, Math.abs(height))));
  }
  if (axis === 'x') {
    const x = clamp(position, ...xs);
    singular.push(...zs.map((z) => point(sheetY(sheet, x), z, Math.abs(x - position))));
    if (x === position) cuts.push({ across: 's', at: sheetY(sheet, x) - tolerance, span: zs });
  } else if (flat) {
    singular.push(...zs.map((z): Singular => ({ s: xs, t: [z, z], height: Math.abs(sheet.level - position) })));
  } else {
    const crossings = crossingsAtLevel(sheet, position + tolerance).filter((x) => x >= xs[0] && x <= xs[1]);
    singular.push(...crossings.flatMap((x) => zs.map((z) => point(x, z, 0))));
    cuts.push(...crossings.map((at): Cut => ({ across: 's', at, span: zs })));
    // Between crossings, or without any, the top edge still runs close: follow it in pieces.
    for (let piece = 0; piece < 8; piece++) {
      const [from, to] = [piece, piece + 1].map((i) => xs[0] + (i * sheet.halfWidth) / 4);
      const height = Math.abs(sheetY(sheet, (from + to) / 2) - position);
      singular.push(...zs.map((z): Singular => ({ s: [from, to], t: [z, z], height })));
    }
  }
}

export function planeFeatures(sheets: Sheet[], plane: Plane): Features {
  const features: Features = { singular: [], cuts: [], curve: null };
  for (const sheet of sheets) addSheet(features, sheet, plane);
  return features;
}
