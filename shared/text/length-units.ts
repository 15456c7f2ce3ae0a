// The units in which a length may be typed. A scene's own `units` are some of them.
import type { Scene, Units } from '../scene/scene.ts';
import { metresPerUnit } from '../units.ts';

export type LengthUnit = Units | 'µm' | 'mil' | 'ft';

const SPELLINGS: [LengthUnit, RegExp][] = [
  ['wavelength', /^(wavelengths?|λ|lambda|wl)$/i],
  ['m', /^(m|m[eè]t(re|er)s?|м)$/i],
  ['cm', /^(cm|centim[eè]t(re|er)s?|см)$/i],
  ['mm', /^(mm|millim[eè]t(re|er)s?|мм)$/i],
  ['µm', /^([µμu]m|microm[eè]t(re|er)s?|microns?|мкм)$/i],
  ['in', /^(in|inch|inches|″)$/i],
  ['mil', /^(mils?|thou)$/i],
  ['ft', /^(ft|foot|feet|′)$/i],
];

export const LENGTH_UNITS = SPELLINGS.map(([unit]) => unit);

export const lengthUnitNamed = (text: string): LengthUnit | undefined =>
  SPELLINGS.find(([, spelling]) => spelling.test(text.trim()))?.[0];

const OTHER_METRES = { µm: 1e-6, mil: 25.4e-6, ft: 0.3048 };

export const isSceneUnit = (unit: LengthUnit): unit is Units => !(unit in OTHER_METRES);

export const metresIn = (unit: LengthUnit, { frequency }: Pick<Scene, 'frequency'>): number =>
  isSceneUnit(unit) ? metresPerUnit({ units: unit, frequency }) : OTHER_METRES[unit];
