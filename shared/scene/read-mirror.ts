// Reading a mirror or a subreflector, by the keys that its shape lists.
import { InputError } from '../errors.ts';
import { INPUT_LIMITS } from '../input-limits.ts';
import { parseNumber, type Scale, unitSymbol } from '../text/quantities.ts';
import { listed, roundedApart } from '../text/wording.ts';
import { wavelengthInUnits } from '../units.ts';
import { type Entry, or, readChoice, readKeys, readLength, readNumber, readPosition, refuse } from './entries.ts';
import { mirrorShape } from './geometry.ts';
import { RANGES, SCENE_KEYS } from './keys.ts';
import type { Mirror } from './scene.ts';
import { kindOf, MIRROR_SIZES, type ShapeName, SHAPES, type SizeKey, sizesOf } from './shapes/mirrors.ts';

/** Of an ellipsoid's greatest radius. Nearer its equator, the surface is too steep to be a height over the disc. */
const USABLE_REACH = 0.98;

function readSize(entry: Entry, key: SizeKey, shape: ShapeName, scale: Scale): number {
  const { eccentricities } = kindOf(shape);
  if (key !== 'eccentricity' || !eccentricities)
    return readLength(entry, scale, key === 'focalLength' ? RANGES.focalLength : RANGES.size);
  const [low, high] = eccentricities;
  const value = readNumber(entry, parseNumber, RANGES.eccentricity, '');
  return value > low && value < high
    ? value
    : refuse(entry, `${low === 1 ? 'over' : 'under'} 1 for the shape "${shape}"`);
}

function refuseStrayKeys(keys: Record<SizeKey, Entry>, shape: ShapeName): void {
  const { sizes, ignored = [] } = kindOf(shape);
  const stray = (Object.keys(MIRROR_SIZES) as SizeKey[]).find(
    (key) => keys[key].value !== undefined && !sizes.includes(key) && !ignored.includes(key),
  );
  if (!stray) return;
  const fitting = SHAPES.filter((other) => kindOf(other).sizes.includes(stray)).map((other) => `"${other}"`);
  throw new InputError(
    `${keys[stray].key} does not belong to the shape "${shape}", whose sizes are ${listed(sizes, 'and')}. ` +
      `Remove it, or set shape to ${listed(fitting)}.`,
    keys[stray].key,
  );
}

function checkExtent(mirror: Mirror, key: string, scale: Scale): void {
  const { reach, depthKey } = kindOf(mirror.shape);
  const sizes = sizesOf(mirror);
  const apart = (value: number, bound: number): string[] =>
    roundedApart(value, bound).map((figure) => `${figure} ${unitSymbol(scale.units)}`);
  const needed = Math.abs(mirror.offset) + (sizes.diameter ?? 0) / 2;
  const usable = USABLE_REACH * (reach?.(mirror) ?? Infinity);
  if (needed > usable) {
    const [found, most] = apart(needed, usable);
    throw new InputError(
      `${key}.diameter takes the rim ${found} from the axis, but this ${mirror.shape} is too small for that: it ` +
        `may reach ${most}. Use a smaller diameter, offset or eccentricity, or a longer focalDistance.`,
      `${key}.diameter`,
    );
  }
  const [low, high] = mirrorShape(mirror).bounds;
  const vertex = mirrorShape({ ...mirror, offset: 0 }).pointAt([0, 0])[1];
  const depth = Math.max(high[1] - vertex, vertex - low[1]);
  const deepest = INPUT_LIMITS.largestSize * wavelengthInUnits(scale);
  if (!depthKey || depth <= deepest) return;
  const [found, most] = apart(depth, deepest);
  throw new InputError(
    `${key}.${depthKey} is ${String(sizes[depthKey])}, which makes the ${key} ${found} deep; it must be at most ${most} deep.`,
    `${key}.${depthKey}`,
  );
}

export function readMirror(entry: Entry, scale: Scale): Mirror {
  const keys = readKeys(entry, SCENE_KEYS.mirror);
  const shape = readChoice(or(keys.shape, 'parabolic'), SHAPES);
  refuseStrayKeys(keys, shape);
  // A slip of units spoils every size. The outline's is reported, since its bounds are the tighter.
  const { sizes: names, depthKey } = kindOf(shape);
  const read = (key: SizeKey): number => readSize(keys[key], key, shape, scale);
  names.filter((key) => key !== depthKey).forEach(read);
  const sizes = names.map((key) => [key, read(key)]);
  const offset = readLength(or(keys.offset, 0), scale, RANGES.coordinate);
  const position = readPosition(or(keys.position, [0, 0, 0]), scale);
  const mirror = { shape, ...Object.fromEntries(sizes), offset, ...(position.some(Boolean) && { position }) } as Mirror;
  checkExtent(mirror, entry.key, scale);
  return mirror;
}
