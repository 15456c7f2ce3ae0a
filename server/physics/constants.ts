// Inside physics/, lengths are in wavelengths and fields in volts per wavelength.
import { FREE_SPACE_IMPEDANCE } from '../../shared/units.ts';

export const WAVENUMBER = 2 * Math.PI;
/** E = −j·K_ETA·(∫J G + ∇∫div J G/k²) */
export const K_ETA = WAVENUMBER * FREE_SPACE_IMPEDANCE;
export const DEGREE = Math.PI / 180;
