// A scene in the solver's terms: lengths in wavelengths, angles in radians.
import type { Plane } from '../../shared/results/grid.ts';
import { feedStrip, mirrorsOf, resizedScene } from '../../shared/scene/geometry.ts';
import type { Accuracy, Method, Scene } from '../../shared/scene/scene.ts';
import { flatShape } from '../../shared/scene/shapes/flat.ts';
import { type Surface, surfaceOf, surfaceShape } from '../../shared/scene/shapes/mirrors.ts';
import type { Shape } from '../../shared/scene/shapes/shape.ts';
import { wavelengthInMetres, wavelengthInUnits } from '../../shared/units.ts';
import { FIELD_DECAY, SMOOTH_FIELD_DECAY } from './accuracy.ts';
import type { Parities } from './bodies/body.ts';
import { type Strip, stripParities } from './bodies/strip/strip.ts';
import { DEGREE } from './constants.ts';
import { polar } from './numerics/complex.ts';
import { hornParities, hornSource, type HornSource } from './sources/horn.ts';
import { type Wave, waveOf, waveParities } from './sources/plane-wave.ts';

export interface Model {
  /** The main mirror, then the subreflector. */
  mirrors: Surface[];
  strips: Strip[];
  horns: HornSource[];
  wave: Wave | null;
  power: number | null;
  method: Method;
  accuracy: Accuracy;
  /** The wavelength in metres and in the scene's units. */
  metres: number;
  units: number;
}

export function modelOf(scene: Scene): Model {
  const units = wavelengthInUnits(scene);
  const metres = wavelengthInMetres(scene);
  const sized = resizedScene(scene, (length) => length / units);
  return {
    mirrors: mirrorsOf(sized).map(({ mirror }) => surfaceOf(mirror)),
    strips: sized.feeds.map((feed) => ({
      flat: feedStrip(feed),
      gap: feed.gap,
      voltage: polar(feed.voltage, feed.phase * DEGREE),
    })),
    horns: (sized.horns ?? []).map(hornSource),
    wave: scene.planeWave ? waveOf(scene.planeWave, metres) : null,
    power: scene.power ?? null,
    ...scene.solver,
    metres,
    units,
  };
}

/** The mirrors, then the strips. */
export const metalOf = ({ mirrors, strips }: Model): Shape[] => [
  ...mirrors.map(surfaceShape),
  ...strips.map(({ flat }) => flatShape(flat)),
];

/** The parities that a scene's fields have about a plane. Any mirror that is not its own image there mixes the two. */
export function paritiesOf(model: Model, plane: Plane, waves: Wave[] = model.wave ? [model.wave] : []): Parities {
  const reached = [
    ...model.mirrors.map((surface) => (surfaceShape(surface).isSymmetric(plane) ? [] : [0, 1])),
    ...model.strips.map((strip) => stripParities(strip, plane)),
    ...model.horns.map((horn) => hornParities(horn, plane)),
    ...waves.map((wave) => waveParities(wave, plane)),
  ].flat();
  return [0, 1].filter((parity) => reached.includes(parity));
}

/** How many digits the field sums keep, as a decay. */
export const probeDecay = (model: Model): number =>
  (metalOf(model).some(({ cornered }) => cornered) ? FIELD_DECAY : SMOOTH_FIELD_DECAY)[model.accuracy];
