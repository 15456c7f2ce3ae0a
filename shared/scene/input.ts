import type { Accuracy, Method, PlaneWave, Units } from './scene.ts';

/** A number, or text with a unit, such as `'2.45 GHz'` or `'12 mm'`. */
type Quantity = number | string;

/** A scene as a file may hold it, before its defaults are filled in. */
export interface SceneInput {
  version?: 1;
  name?: string;
  frequency?: Quantity;
  units?: Units;
  mirror?: {
    shape?: 'parabolic' | 'flat';
    focalLength?: Quantity;
    width: Quantity;
    height: Quantity;
    offset?: Quantity;
  } | null;
  feeds?: readonly {
    length?: Quantity;
    width?: Quantity;
    gap?: Quantity;
    position?: readonly Quantity[];
    voltage?: Quantity;
    phase?: Quantity;
  }[];
  planeWave?: { theta: Quantity; phi: Quantity; polarization?: PlaneWave['polarization']; amplitude?: Quantity };
  power?: Quantity;
  solver?: { method?: Method; accuracy?: Accuracy };
}
