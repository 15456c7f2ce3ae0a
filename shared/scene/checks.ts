// What is wrong with a scene as a whole, though each of its values is allowed.
import { InputError } from '../errors.ts';
import { clearance, feedSheet, mirrorSheet, sheetY } from './geometry.ts';
import { INPUT_LIMITS } from '../input-limits.ts';
import { unitSymbol } from '../text/quantities.ts';
import type { Scene } from './scene.ts';
import { wavelengthInUnits } from '../units.ts';
import { quote, rounded } from '../text/wording.ts';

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
  throw new InputError(
    `mirror.focalLength is ${scene.mirror.focalLength}, which makes the mirror ${lengthText(depth, scene)} deep; ` +
      `it must be at most ${lengthText(deepest, scene)} deep.`,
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
    warnings.unshift(
      `${key}.width is ${lengthText(width, scene)}, too wide for the narrow-strip model, which holds up to ` +
        `${lengthText(widest, scene)} here: the current across the strip is left out.`,
    );
  }
  return warnings;
}

/** Where a valid scene stretches the model, or looks like a slip. */
export function sceneWarnings(scene: Scene): string[] {
  const warnings = scene.feeds.flatMap((_, index) => feedWarnings(scene, index));
  if (scene.frequency < 1e4) {
    warnings.push(`frequency is ${scene.frequency} Hz. If you meant another unit, write it, as in "2.45 GHz".`);
  }
  return warnings;
}
