// The field at one point, in the user's units, with its error estimate.
import { distanceToSheet } from '../../../shared/scene/geometry.ts';
import type { FieldPart } from '../../../shared/results/grid.ts';
import type { ComplexVector, Probe } from '../../../shared/results/results.ts';
import type { Vector } from '../../../shared/scene/scene.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { sheetsOf } from '../model.ts';
import { contactTolerance, vectorLength } from './near-field.ts';
import { FIELD_DECAY, type SolvedFields } from './solved-fields.ts';

const NOTES = {
  face: 'On a face: this is the limit from the +y side.',
  edge: 'On an edge, where the field is unbounded.',
};
/** Beyond this share of the field, a probe says that it falls short. */
const LOOSE = { draft: 0.1, standard: 1e-2, fine: 3e-3 };
/** Galerkin's residual is small to begin with, so two digits of its field are enough. */
const RESIDUAL_DECAY = 6;

/**
 * Both solutions share the matrix's quadrature, so their difference misses its error. That shows only very near the
 * metal, where runs at raised orders put it at about this share of the field.
 */
const MATRIX_ERROR = { within: 1e-3, share: 2e-5 };

const vectorOf = (values: Float64Array, at: number, scale: number): ComplexVector =>
  [0, 2, 4].map((i) => [scale * values[at + i], scale * values[at + i + 1]]) as ComplexVector;

export function probeAt({ solved: { model, doubt }, parts }: SolvedFields, part: FieldPart, position: Vector): Probe {
  const { field, residual } = parts[part];
  const point = position.map((coordinate) => coordinate / model.units) as Vector;
  const sheets = sheetsOf(model);
  const nearest = Math.min(...sheets.map((sheet) => distanceToSheet(sheet, point)));
  const distance = sheets.length === 0 ? 0 : nearest * model.units;
  const decay = FIELD_DECAY[model.accuracy];
  const place = field.evaluate(...point, true, decay);
  if (place === 'edge')
    return { position, E: null, H: null, magnitude: null, error: null, distance: 0, note: NOTES.edge };

  const magnitude = vectorLength(field.values);
  residual.evaluate(...point, false, model.method === 'galerkin' ? RESIDUAL_DECAY : decay);
  // Close to metal, the rounding of coordinates moves the sources by a share of their distance.
  const rounding =
    place === 'face'
      ? 0
      : Math.max(
          0,
          ...field.sheets.map((sheet) => (1e-4 * contactTolerance(sheet)) / Math.max(nearest, contactTolerance(sheet))),
        );
  const sums = (4 * Math.exp(-decay * (place === 'face' ? 0.8 : 1)) + rounding + doubt) * field.strength;
  const shared = nearest < MATRIX_ERROR.within ? MATRIX_ERROR.share * magnitude : 0;
  const error = vectorLength(residual.values) + sums + shared;
  const notes = place === 'face' ? [NOTES.face] : [];
  if (error > LOOSE[model.accuracy] * Math.max(magnitude, 1e-2 * field.strength)) {
    notes.push(
      `Less accurate here than asked: the error may reach ${Number(((100 * error) / magnitude).toPrecision(2))} %.`,
    );
  }
  return {
    position,
    E: vectorOf(field.values, 0, 1 / model.metres),
    H: vectorOf(field.values, 6, 1 / (model.metres * FREE_SPACE_IMPEDANCE)),
    magnitude: magnitude / model.metres,
    error: error / model.metres,
    distance: place === 'face' ? 0 : distance,
    ...(notes.length > 0 && { note: notes.join(' ') }),
  };
}
