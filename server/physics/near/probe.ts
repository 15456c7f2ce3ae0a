// The field at one point, in the user's units, with its error estimates.
import { exposureLevels } from '../../../shared/results/exposure.ts';
import type { FieldPart } from '../../../shared/results/grid.ts';
import type { ComplexVector, Probe } from '../../../shared/results/results.ts';
import { contactTolerance, distanceTo, type Shape } from '../../../shared/scene/shapes/shape.ts';
import { listed, rounded } from '../../../shared/text/wording.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { separation, type Vector } from '../../../shared/vectors.ts';
import { gradeOf } from '../accuracy.ts';
import { type Model, probeDecay } from '../model.ts';
import { vectorLength } from './near-field.ts';
import type { SolvedFields } from './solved-fields.ts';

const NOTES = {
  face: 'On a face: this is the limit from the +y side.',
  edge: 'On an edge, where the field is unbounded.',
  strip:
    "Within a strip's width of a feed: here the narrow-strip model is the limit, and the error estimate leaves that out.",
};
const HORN_NOTES = {
  face: "In a horn's mouth, where the field jumps: this is the limit from in front.",
  edge: "On the rim of a horn's mouth, where the field is unbounded.",
};
const UNBOUNDED = {
  ...{ E: null, H: null, magnitude: null, error: null, errorH: null },
  ...{ rmsE: null, rmsH: null, density: null },
};
/** Beyond this share of the field, a probe says that it falls short. */
const LOOSE = { draft: 0.1, standard: 1e-2, fine: 3e-3 };
/** H is weak on a face near a corner, where it can miss the tolerance for corners. It says so from that share on. */
const LOOSE_H = { draft: 0.1, standard: 2e-3, fine: 3e-4, collocation: 2e-2 };
/** Within this many wavelengths of a rim, E grows without bound, and is no measure of how large H should be. */
const BY_RIM = 0.01;
/** Toward a corner, the current's error ripples, and both orders can err alike. H shows that more than E does. */
const RIPPLE_MARGIN = 2;
/** Galerkin's residual is small to begin with, so two digits of its field are enough. */
const RESIDUAL_DECAY = 6;

/**
 * Both solutions share the matrix's quadrature, so their difference misses its error. That shows only very near the
 * metal, where runs at raised orders put it at about these shares of the field.
 */
const MATRIX_ERROR = { within: 1e-3, cornered: 2e-5, smooth: 2e-8 };

/** Close to metal, rounding moves the sources by a share of their distance. A round mirror's face is free of that. */
function roundingOf(shape: Shape, point: Vector): number {
  const distance = separation(shape.cornered ? shape.nearest(point) : shape.nearestOnRim(point), point);
  return (1e-4 * contactTolerance(shape)) / Math.max(distance, contactTolerance(shape));
}

const shareText = (share: number, name: string): string =>
  share < 1 ? `${rounded(100 * share, 2)} % of ${name}` : `all of ${name}`;

const vectorOf = (values: Float64Array, at: number, scale: number): ComplexVector =>
  [0, 2, 4].map((i) => [scale * values[at + i], scale * values[at + i + 1]]) as ComplexVector;

/** The distance from the nearest mirror's rim, up to BY_RIM. */
function rimDistance(mirrors: Shape[], distances: number[], point: Vector): number {
  const near = mirrors.filter((_, i) => distances[i] < BY_RIM);
  return Math.min(BY_RIM, ...near.map((shape) => separation(shape.nearestOnRim(point), point)));
}

/** How large the errors of E and η·H are, for those that fall short. `strength` is the strongest body's E. */
function shortfalls(model: Model, lengths: number[], errors: number[], strength: number, rim: number): string[] {
  // In a null or a shadow, errors count against this much field.
  const floor = 1e-2 * strength;
  const allowed = [
    LOOSE[model.accuracy] * Math.max(lengths[0], floor),
    (rim < BY_RIM ? LOOSE_H[gradeOf(model)] : LOOSE[model.accuracy]) * Math.max(lengths[1], (floor * rim) / BY_RIM),
  ];
  return ['E', 'H'].flatMap((name, i) => (errors[i] > allowed[i] ? shareText(errors[i] / lengths[i], name) : []));
}

export function probeAt({ solved, parts }: SolvedFields, part: FieldPart, position: Vector): Probe {
  const { model, doubt, currents } = solved;
  const { field, residual } = parts[part];
  const point = position.map((coordinate) => coordinate / model.units) as Vector;
  const metal = parts.total.field.radiators.slice(0, currents.length).map(({ shape }) => shape);
  const distances = metal.map((shape) => distanceTo(shape, point));
  const nearest = Math.min(...distances);
  const decay = probeDecay(model);
  const contact = field.evaluate(...point, true, decay);
  const { place } = contact;
  const onMetal = place !== 'open' && contact.radiator < metal.length;
  const distance = onMetal || metal.length === 0 ? 0 : nearest * model.units;
  const notes = place === 'open' ? [] : [(onMetal ? NOTES : HORN_NOTES)[place]];
  if (place === 'edge') return { position, ...UNBOUNDED, distance, note: notes[0] };

  residual.evaluate(...point, true, model.method === 'galerkin' ? RESIDUAL_DECAY : decay);
  const rounding = place === 'face' ? 0 : Math.max(0, ...metal.map((shape) => roundingOf(shape, point)));
  const sums = (4 * Math.exp(-decay * (place === 'face' ? 0.8 : 1)) + rounding + doubt) * field.strength;
  const isCornered = metal.at(distances.indexOf(nearest))?.cornered;
  const shared = nearest < MATRIX_ERROR.within ? MATRIX_ERROR[isCornered ? 'cornered' : 'smooth'] : 0;
  const rim = rimDistance(metal.slice(0, model.mirrors.length), distances, point);
  // Of E, then of η·H.
  const margins = [1, isCornered && rim < BY_RIM && model.method === 'galerkin' ? RIPPLE_MARGIN : 1];
  const lengths = [0, 6].map((at) => vectorLength(field.values, at));
  const errors = lengths.map((length, i) => margins[i] * vectorLength(residual.values, 6 * i) + sums + shared * length);
  const isBesideStrip =
    part === 'total' && model.strips.some(({ flat }, i) => distances[model.mirrors.length + i] < 2 * flat.halfWidth);
  if (isBesideStrip) notes.push(NOTES.strip);
  const shares = shortfalls(model, lengths, errors, field.strength, rim);
  if (shares.length > 0) {
    // Beside a strip, a figure would pass for the whole error.
    const figure = isBesideStrip ? '' : `: the error may reach ${listed(shares, 'and')}`;
    notes.push(`Less accurate here than asked${figure}.`);
  }
  const [volts, amperes] = [1 / model.metres, 1 / (model.metres * FREE_SPACE_IMPEDANCE)];
  const [E, H] = [vectorOf(field.values, 0, volts), vectorOf(field.values, 6, amperes)];
  return {
    position,
    E,
    H,
    magnitude: volts * lengths[0],
    error: volts * errors[0],
    errorH: amperes * errors[1],
    ...exposureLevels({ E, H }),
    distance,
    ...(notes.length > 0 && { note: notes.join(' ') }),
  };
}
