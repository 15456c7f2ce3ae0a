// The form's numbers as a sweep offers them: their names, their units, and a range around each.
import { sort } from 'd3';
import type { MirrorKey } from '../../shared/scene/geometry.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { MEASURES } from '../../shared/scene/shapes/measures.ts';
import { MIRROR_SIZES } from '../../shared/scene/shapes/mirrors.ts';
import { isLengthKey, propertyOf, sceneNumber, variableNumbers } from '../../shared/sweep/numbers.ts';
import { unitSymbol } from '../../shared/text/quantities.ts';
import { wavelengthInUnits } from '../../shared/units.ts';
import { roundLength } from '../map/axis-ticks.ts';
import { MIRROR_NAMES } from '../map/names.ts';
import type { Varied } from '../state/panel-settings.ts';
import type { Options } from '../ui/controls.ts';
import { roundTo } from '../ui/format.ts';

const USUAL_COUNT = 21;

/** In the order of the form. */
const OWNERS = ['frequency', 'mirror', 'subreflector', 'feeds', 'power', 'horns', 'planeWave'];
const TITLES: Record<string, string> = {
  ...(MIRROR_NAMES satisfies Record<MirrorKey, string>),
  frequency: 'Frequency',
  feeds: 'Feed',
  power: 'Total power',
  horns: 'Horn',
  planeWave: 'Plane wave',
};
/** Where the form's word is not the key. */
const WORDS: Partial<Record<string, string>> = {
  ...Object.fromEntries(
    Object.entries({ ...MIRROR_SIZES, ...MEASURES }).map(([key, { label }]) => [
      key,
      label[0].toLowerCase() + label.slice(1),
    ]),
  ),
  taperAngle: 'taper angle',
  polarization: 'E along',
  theta: 'from θ',
  phi: 'from φ',
};

function partsOf(key: string): { owner: string; index?: string; property?: string; axis?: string } {
  const [, owner = key, index, property, axis] = /^(\w+)(?:\[(\d+)])?(?:\.(\w+)(?:\[(\d)])?)?$/.exec(key) ?? [];
  return { owner, index, property, axis };
}

/** As in `Feed 1, position y`. */
export function fieldName(key: string): string {
  const { owner, index, property, axis } = partsOf(key);
  const piece = index ? `${TITLES[owner]} ${Number(index) + 1}` : TITLES[owner];
  return property ? `${piece}, ${WORDS[property] ?? property}${axis ? ` ${'xyz'[Number(axis)]}` : ''}` : piece;
}

export function fieldUnit(scene: Scene, key: string): string {
  return isLengthKey(key) ? unitSymbol(scene.units) : sceneNumber(scene, key).unit.replace('deg', '°');
}

export function fieldChoices(scene: Scene): Options<string> {
  const keys = variableNumbers(scene).map(({ key }) => key);
  const isPlace = (key: string): boolean => /^(mirror|subreflector)\.(offset|position)/.test(key);
  return sort(keys, (key) => OWNERS.indexOf(partsOf(key).owner) + (isPlace(key) ? 0.5 : 0)).map((key) => [
    key,
    fieldName(key),
  ]);
}

/** How far a sweep usually goes to either side of a value. */
function usualReach(scene: Scene, key: string, value: number): number {
  switch (propertyOf(key)) {
    case 'position':
    case 'offset':
      return roundLength(0.51 * wavelengthInUnits(scene));
    case 'phase':
      return 180;
    case 'theta':
    case 'phi':
      return 30;
    case 'direction':
    case 'aim':
    case 'polarization':
      return 0.5;
    case 'eccentricity':
      // At 1 the shape is another one.
      return roundLength(Math.min(value, Math.abs(value - 1)) / 2);
    case 'taper':
    case 'voltage':
    case 'power':
    case 'amplitude':
      return roundLength(Math.abs(value) / 2 || 1);
    default:
      return roundLength(value / 3);
  }
}

export function usualRange(scene: Scene, key: string): Varied {
  // A scene that sets no total power has none to start from.
  const { value = 1 } = sceneNumber(scene, key);
  const reach = usualReach(scene, key, value);
  const [low, high] = [value - reach, value + reach].map((end) => roundTo(end, reach / 10));
  const [from, to] = propertyOf(key) === 'theta' ? [Math.max(0, low), Math.min(180, high)] : [low, high];
  return { key, from, to, count: USUAL_COUNT };
}
