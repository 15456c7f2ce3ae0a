// A component that symmetry makes zero comes out as round-off, which an automatic colour range would draw as a field.
import type { Scene } from '../scene/scene.ts';
import { FREE_SPACE_IMPEDANCE, wavelengthInMetres } from '../units.ts';
import { automaticRange } from './colour-range.ts';
import type { Channel } from './grid.ts';

const NOISE = 1e-12;
/** The least float32 above zero. */
const TINIEST = 2 ** -149;

/** The field of the scene's sources at about a wavelength, in V/m. */
export function sourceField(scene: Scene): number {
  const volts =
    scene.power === undefined
      ? scene.feeds.map(({ voltage }) => Math.abs(voltage))
      : [Math.sqrt(scene.power * FREE_SPACE_IMPEDANCE)];
  const horns = (scene.horns ?? []).map(({ power }) => Math.sqrt(power * FREE_SPACE_IMPEDANCE));
  return Math.max(
    scene.planeWave?.amplitude ?? 0,
    ...[...volts, ...horns].map((volt) => volt / wavelengthInMetres(scene)),
  );
}

/** Whether the samples of one component are lost in the rounding of a wave whose E is `field`, in V/m. */
export function isRoundOff(samples: Float32Array, channel: Channel, field: number): boolean {
  if (channel === 'E' || channel === 'H' || channel === 'density') return false;
  // The range skips zeros, but here they count.
  const [, top] = automaticRange(
    samples.map((value) => value || TINIEST),
    'linear',
  );
  const wave = { E: field, H: field / FREE_SPACE_IMPEDANCE, S: field ** 2 / FREE_SPACE_IMPEDANCE };
  return field === 0 || top < NOISE * wave[channel[0] as keyof typeof wave];
}
