// What is wrong with a scene as a whole, though each of its values is allowed.
import { InputError } from '../errors.ts';
import { type Piece, scenePieces } from './geometry.ts';
import { clearance } from './shapes/clearance.ts';
import { sizeOf } from './shapes/shape.ts';
import { unitSymbol } from '../text/quantities.ts';
import type { Scene } from './scene.ts';
import { wavelengthInUnits } from '../units.ts';
import { separation } from '../vectors.ts';
import { frequencyWarning } from '../text/unit-slips.ts';
import { quote, rounded, roundedApart } from '../text/wording.ts';

/** Closer than this share of the smaller one's size, two pieces count as touching. */
const TOUCHING = 1e-6;
/** The narrow-strip model holds up to this width in wavelengths, and this share of the length. */
const NARROW = { wavelengths: 0.1, ofLength: 0.25 };

const lengthText = (value: number, { units }: Scene): string => `${rounded(value)} ${unitSymbol(units)}`;

/** The distance from a piece to all the metal before it in the list, where that may be under `within`. */
function neighbours(pieces: Piece[], piece: Piece, within: number): { name: string; distance: number }[] {
  const [low, high] = piece.shape.bounds;
  return pieces
    .slice(0, pieces.indexOf(piece))
    .filter(({ role }) => role !== 'horn')
    .filter(({ shape: { bounds } }) =>
      low.every((_, i) => low[i] - within <= bounds[1][i] && bounds[0][i] <= high[i] + within),
    )
    .map(({ key, role, shape }) => ({
      name: role === 'feed' ? key : `the ${key}`,
      distance: clearance(piece.shape, shape).distance,
    }));
}

/** A length and the bound that it passes. */
const lengthsApart = (value: number, bound: number, { units }: Scene): string[] =>
  roundedApart(value, bound).map((figure) => `${figure} ${unitSymbol(units)}`);

function checkSources({ feeds, horns, planeWave, power }: Scene): void {
  if (feeds.some((feed) => feed.voltage !== 0)) return;
  if (!planeWave && !horns) {
    const cause = feeds.length > 0 ? 'every voltage in feeds is 0' : 'feeds is empty';
    throw new InputError(
      `The scene has no source: ${cause}. It needs a feed with a voltage, a horn, or a planeWave.`,
      'feeds',
    );
  }
  if (power !== undefined) {
    const other = horns ? 'set the power of each horn' : 'give a feed a voltage';
    throw new InputError(`power is ${power}, but no feed is driven. Remove it, or ${other}.`, 'power');
  }
}

function checkGap(scene: Scene, index: number): void {
  const { gap, length } = scene.feeds[index];
  if (gap < length) return;
  const key = `feeds[${index}].gap`;
  throw new InputError(
    `${key} is ${rounded(gap)}; it must be shorter than the strip's length, ${lengthText(length, scene)}.`,
    key,
  );
}

function checkClear(scene: Scene, pieces: Piece[], piece: Piece): void {
  const { key, role, index, shape } = piece;
  const size = role === 'feed' ? scene.feeds[index].length : Math.min(sizeOf(shape), wavelengthInUnits(scene));
  const within = TOUCHING * (size || wavelengthInUnits(scene));
  const touched = neighbours(pieces, piece, within).find(({ distance }) => distance <= within);
  if (!touched) return;
  const { position = [0, 0, 0] } =
    (role === 'feed' ? scene.feeds[index] : role === 'horn' ? scene.horns?.[index] : scene[role]) ?? {};
  const mouth = (): string => {
    const across = separation(shape.pointAt([-1, 0]), shape.pointAt([1, 0]));
    return `the horn's mouth, ${lengthText(across, scene)} across,`;
  };
  const what = role === 'horn' ? mouth() : role === 'feed' ? 'the strip' : `the ${role}`;
  throw new InputError(
    `${key}.position is ${quote(position)}, where ${what} touches or crosses ${touched.name}; ` +
      `it must be clear of all ${role === 'horn' ? 'metal. A broader beam has a smaller mouth' : 'other metal'}.`,
    `${key}.position`,
  );
}

export function checkScene(scene: Scene): void {
  checkSources(scene);
  if (scene.subreflector && !scene.mirror) {
    throw new InputError('The scene has a subreflector but no mirror. Make it the mirror, or add one.', 'subreflector');
  }
  const pieces = scenePieces(scene);
  for (const piece of pieces) {
    if (piece.role === 'feed') checkGap(scene, piece.index);
    checkClear(scene, pieces, piece);
  }
}

function feedWarnings(scene: Scene, pieces: Piece[], piece: Piece): string[] {
  const { key, index } = piece;
  const { width, length } = scene.feeds[index];
  const widest = Math.min(NARROW.wavelengths * wavelengthInUnits(scene), NARROW.ofLength * length);
  const warnings = neighbours(pieces, piece, width / 2)
    .filter(({ distance }) => distance < width / 2)
    .slice(0, 1)
    .map(
      ({ name, distance }) =>
        `${key} is ${lengthText(distance, scene)} from ${name}, less than half its width: ` +
        'the narrow-strip model ignores how this shifts the current across the strip.',
    );
  if (width > widest * (1 + 1e-9)) {
    const [found, most] = lengthsApart(width, widest, scene);
    warnings.unshift(
      `${key}.width is ${found}, too wide for the narrow-strip model, which holds up to ` +
        `${most} here: the current across the strip is left out.`,
    );
  }
  return warnings;
}

const MIXED_SOURCES =
  'A driven feed and a plane wave are both on: impedance, power and gain are not those of the antenna alone.';

const HORN_AND_WAVE = 'A horn and a plane wave are both on: the gain includes the wave’s echo.';

/** Where a valid scene stretches the model, or looks like a slip. */
export function sceneWarnings(scene: Scene): string[] {
  const isMixed = scene.planeWave && scene.feeds.some(({ voltage }) => voltage !== 0);
  const pieces = scenePieces(scene);
  return [
    ...pieces.flatMap((piece) => (piece.role === 'feed' ? feedWarnings(scene, pieces, piece) : [])),
    frequencyWarning('frequency', scene.frequency) ?? [],
    isMixed ? MIXED_SOURCES : scene.planeWave && scene.horns ? HORN_AND_WAVE : [],
  ].flat();
}
