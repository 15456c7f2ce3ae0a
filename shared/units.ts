import type { Scene } from './scene/scene.ts';

export const SPEED_OF_LIGHT = 299_792_458;
/** Ohms. */
export const FREE_SPACE_IMPEDANCE = 376.730313412;

const METRES = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254 };

type Scale = Pick<Scene, 'units' | 'frequency'>;

export const wavelengthInMetres = ({ frequency }: Pick<Scene, 'frequency'>): number => SPEED_OF_LIGHT / frequency;

export const metresPerUnit = (scale: Scale): number =>
  scale.units === 'wavelength' ? wavelengthInMetres(scale) : METRES[scale.units];

export const wavelengthInUnits = (scale: Scale): number => wavelengthInMetres(scale) / metresPerUnit(scale);
