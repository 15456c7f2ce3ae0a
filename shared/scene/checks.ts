// What is wrong with a scene as a whole, though each of its values is allowed.
import { InputError } from '../errors.ts';
import { clearance, feedSheet, mirrorSheet, sheetY } from './geometry.ts';
import { INPUT_LIMITS } from '../input-limits.ts';
import { unitSymbol } from '../text/quantities.ts';
import type { Scene } from './scene.ts';
import { wavelengthInUnits } from '../units.ts';
import { frequencyWarning } from '../text/unit-slips.ts';
import { quote, rounded, roundedApart } from '../text/wording.ts';

/** Closer than this share of a strip's length, two pieces of metal count as touching. */
const TOUCHING = 1e-6;
/** The narrow-strip model holds up to this width in wavelengths, and this share of the length. */
const NARROW = { wavelengths: 0.1, ofLength: 0.25 };

const lengthText = (value: number, { units }: Scene): string => `${rounded(value)} ${unitSymbol(units)}`;

/** The distance from a feed to the mirror and to each feed before it. */
function neighbours({ mirror, feeds }: Scene, index: number): { name: string; distance: number }[] {
  const others = feeds.slice(0, index).map((feed, i) => ({ name: `feeds[${i}]`, sheet: feedSheet(feed) }));
  if (mirror) others.unshift({ name: 'the mirror', sheet: mirrorSheet(mirror) });
  return others.map(({ name, sheet }) => ({ name, distance: clearance(feedSheet(feeds[index]), sheet) }));
}

/** A length and the bound that it passes. */
const lengthsApart = (value: number, bound: number, { units }: Scene): string[] =>
  roundedApart(value, bound).map((figure) => `${figure} ${unitSymbol(units)}`);

function checkSources({ feeds, planeWave, power }: Scene): void {
  if (feeds.some((feed) => feed.voltage !== 0)) return;
  if (!planeWave) {
    const cause = feeds.length > 0 ? 'every voltage in feeds is 0' : 'feeds is empty';
    throw new InputError(`The scene has no source: ${cause}. It needs a feed with a voltage, or a planeWave.`, 'feeds');
  }
  if (power !== undefined) {
    throw new InputError(`power is ${power}, but no feed is driven. Remove it, or give a feed a voltage.`, 'power');
  }
}

function checkDepth(scene: Scene): void {
  if (scene.mirror?.shape !== 'parabolic') return;
  const sheet = mirrorSheet(scene.mirror);
  const depth = sheetY(sheet, Math.abs(sheet.centreX) + sheet.halfWidth) - sheet.level;
  const deepest = INPUT_LIMITS.largestSize * wavelengthInUnits(scene);
  if (depth <= deepest) return;
  const [found, most] = lengthsApart(depth, deepest, scene);
  throw new InputError(
    `mirror.focalLength is ${scene.mirror.focalLength}, which makes the mirror ${found} deep; ` +
      `it must be at most ${most} deep.`,
    'mirror.focalLength',
  );
}

function checkFeed(scene: Scene, index: number): void {
  const { gap, length, position } = scene.feeds[index];
  const key = `feeds[${index}]`;
  if (gap >= length) {
    throw new InputError(
      `${key}.gap is ${rounded(gap)}; it must be shorter than the strip's length, ${lengthText(length, scene)}.`,
      `${key}.gap`,
    );
  }
  const touched = neighbours(scene, index).find(({ distance }) => distance <= TOUCHING * length);
  if (touched) {
    throw new InputError(
      `${key}.position is ${quote(position)}, where the strip touches or crosses ${touched.name}; ` +
        'it must be clear of all other metal.',
      `${key}.position`,
    );
  }
}

export function checkScene(scene: Scene): void {
  checkSources(scene);
  checkDepth(scene);
  scene.feeds.forEach((_, index) => checkFeed(scene, index));
}

function feedWarnings(scene: Scene, index: number): string[] {
  const { width, length } = scene.feeds[index];
  const key = `feeds[${index}]`;
  const widest = Math.min(NARROW.wavelengths * wavelengthInUnits(scene), NARROW.ofLength * length);
  const warnings = neighbours(scene, index)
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
  'A driven feed and a plane wave are both on, so no figure is that of the antenna alone. The impedance and the ' +
  'accepted power (acceptedPower) include the current that the wave induces, and may be negative. The gain (gainDbi) ' +
  'is the radiated and scattered field together, over that power; where that power is not positive, the RCS (rcsDbsm) ' +
  "of the same field is given. For the antenna's own figures remove planeWave; for its echo set each voltage to 0.";

/** Where a valid scene stretches the model, or looks like a slip. */
export function sceneWarnings(scene: Scene): string[] {
  const isMixed = scene.planeWave && scene.feeds.some(({ voltage }) => voltage !== 0);
  return [
    ...scene.feeds.flatMap((_, index) => feedWarnings(scene, index)),
    frequencyWarning('frequency', scene.frequency) ?? [],
    isMixed ? MIXED_SOURCES : [],
  ].flat();
}
