import type { Accuracy, Method, PlaneWave, Units } from './scene.ts';

/** A number, or text with a unit, such as `'2.45 GHz'` or `'12 mm'`. */
type Quantity = number | string;

type MirrorInput = (
  | { shape?: 'parabolic' | 'flat'; focalLength?: Quantity; width: Quantity; height: Quantity }
  | { shape: 'paraboloid'; focalLength: Quantity; diameter: Quantity }
  | { shape: 'disc'; diameter: Quantity }
  | { shape: 'hyperboloid' | 'ellipsoid'; focalDistance: Quantity; eccentricity: Quantity; diameter: Quantity }
) & { offset?: Quantity; position?: readonly Quantity[] };

/** A scene as a file may hold it, before its defaults are filled in. */
export interface SceneInput {
  version?: 1;
  name?: string;
  frequency?: Quantity;
  units?: Units;
  mirror?: MirrorInput | null;
  subreflector?: MirrorInput | null;
  feeds?: readonly {
    length?: Quantity;
    width?: Quantity;
    gap?: Quantity;
    position?: readonly Quantity[];
    direction?: readonly number[];
    voltage?: Quantity;
    phase?: Quantity;
  }[];
  horns?: readonly {
    position?: readonly Quantity[];
    aim?: readonly number[];
    polarization?: readonly number[];
    taper?: Quantity;
    taperAngle?: Quantity;
    power?: Quantity;
    phase?: Quantity;
  }[];
  planeWave?: { theta: Quantity; phi: Quantity; polarization?: PlaneWave['polarization']; amplitude?: Quantity };
  power?: Quantity;
  solver?: { method?: Method; accuracy?: Accuracy };
}
