// A sensible mirror of each shape, to start from: a main mirror of a given size, or a second mirror that suits a first.
import { clamp, minus, plus, separation, type Vector } from '../../vectors.ts';
import type { Mirror } from '../scene.ts';
import { kindOf, resizedMirror, type ShapeName, type SizeKey, sizesOf, surfaceOf, surfaceShape } from './mirrors.ts';
import type { MirrorShape } from './shape.ts';

type Sizes = Partial<Record<SizeKey, number>>;

const DEGREE = Math.PI / 180;
/** A second mirror's diameter: so many wavelengths, if that is between these shares of the main mirror's. */
const SECOND = { wavelengths: 2.5, least: 0.17, most: 0.3, moreIfOffset: 0.1 };
/** Half the angle that it fills from its second focus, and the most that it fills from the first. */
const HALF_ANGLE = { horn: 30 * DEGREE, widest: 100 * DEGREE };

interface Design {
  /** What the shape makes as a second mirror. */
  role?: string;
  /** The bend of a mirror of the size `across`, whose rim goes `reach` from the axis. */
  bend: (across: number, reach: number) => Sizes;
  /** For a second mirror with two foci: rays meet it before the main focus (1), or after crossing there (−1). */
  side?: 1 | -1;
}

const DESIGNS: Record<ShapeName, Design> = {
  parabolic: { bend: (across) => ({ focalLength: 0.6 * across }) },
  flat: { bend: () => ({}) },
  paraboloid: { bend: (across) => ({ focalLength: 0.4 * across }) },
  disc: { role: 'splash plate', bend: () => ({}) },
  hyperboloid: { role: 'Cassegrain', side: 1, bend: (across) => ({ focalDistance: 1.6 * across, eccentricity: 2 }) },
  ellipsoid: { role: 'Gregorian', side: -1, bend: (_, reach) => ({ focalDistance: 2 * reach, eccentricity: 0.5 }) },
};

/** No more digits than a person would type. */
export const tidy = (value: number): number => Number(value.toPrecision(4));

export const secondMirrorRole = (shape: ShapeName): string | undefined => DESIGNS[shape].role;

const shapeOf = (mirror: Mirror): MirrorShape => surfaceShape(surfaceOf(mirror));
const widthOf = ({ bounds: [low, high] }: MirrorShape): number => high[0] - low[0];

/** Where a horn belongs: at the focus, or else far enough before the mirror to light it all. */
export const feedPoint = (shape: MirrorShape): Vector =>
  shape.foci.at(0) ?? (plus(shape.pointAt([0, 0]), [0, 0.6 * widthOf(shape), 0]).map(tidy) as Vector);

function built(shape: ShapeName, sizes: Sizes, offset: number, position?: Vector): Mirror {
  return {
    shape,
    ...Object.fromEntries(kindOf(shape).sizes.map((key) => [key, sizes[key]])),
    offset,
    position,
  } as Mirror;
}

/** It keeps what it can of the mirror that it replaces. */
export function startingMirror(shape: ShapeName, before: Mirror | null, wavelength: number): Mirror {
  const { width, diameter, height, focalLength } = before ? sizesOf(before) : {};
  const across = width ?? diameter ?? tidy(5 * wavelength);
  const offset = before?.offset ?? 0;
  const bend = Object.entries(DESIGNS[shape].bend(across, Math.abs(offset) + across / 2));
  const sizes = {
    width: across,
    diameter: across,
    height: height ?? across,
    ...Object.fromEntries(bend.map(([key, value]) => [key, tidy(value)])),
    ...(focalLength && { focalLength }),
  };
  return built(shape, sizes, offset, before?.position);
}

/** A conic that shares a focus with the main mirror, and catches the rays from that focus to its rim. */
function relayMirror(shape: ShapeName, side: 1 | -1, main: MirrorShape, wavelength: number): Mirror {
  const focus = feedPoint(main);
  const rims = [-1, 1].map((end) => minus(main.pointAt([end, 0]), focus));
  const angles = rims.map(([x, y]) => clamp(Math.atan2(x, -y), -HALF_ANGLE.widest, HALF_ANGLE.widest));
  // An offset mirror is part of a centred one. The design is for that, and is then trimmed to the rays in use.
  const widest = Math.max(...angles.map(Math.abs));
  const whole = 2 * Math.max(...rims.map(([x]) => Math.abs(x)));
  const used = widthOf(main) / whole;
  // Beside the beam, a second mirror casts no shadow, so it may be larger.
  const most = SECOND.most + SECOND.moreIfOffset * (1 - used);
  const radius = (clamp((SECOND.wavelengths * wavelength) / widthOf(main), SECOND.least, most) * whole) / 2;
  const rimY = (-side * radius) / Math.tan(widest);
  // The part in use must fill enough of the horn's beam, so the less of the whole it is, the less it may narrow the rays.
  const fromHorn = Math.min(HALF_ANGLE.horn / used, widest / (1 + 1.2 * used));
  // The rim stays above an ellipsoid's equator, and the horn clear of the main mirror.
  const focalDistance = clamp(
    radius / Math.tan(fromHorn) - rimY,
    0.7 * radius - 2 * rimY,
    0.8 * separation(focus, main.nearest(focus)),
  );
  // On a conic, the distances to the foci have the sum, or the difference, 2c/e.
  const toFocus = Math.hypot(radius, rimY);
  const eccentricity = focalDistance / (Math.hypot(radius, rimY + focalDistance) - side * toFocus);
  const xAt = (angle: number): number =>
    (side * Math.sin(angle) * toFocus * (1 + eccentricity * Math.cos(widest))) / (1 + eccentricity * Math.cos(angle));
  const [from, to] = angles.map(xAt);
  const sizes = { focalDistance, eccentricity: tidy(eccentricity), diameter: Math.abs(to - from) };
  return { ...resizedMirror(built(shape, sizes, (from + to) / 2), tidy), position: focus };
}

/** A quarter wave beyond the focus, where its reflection adds to what a dipole sends toward the main mirror. */
function splashPlate(shape: ShapeName, main: MirrorShape, wavelength: number): Mirror {
  const size = tidy(Math.min(wavelength, 0.4 * widthOf(main)));
  const plate = built(shape, { width: size, height: size, diameter: size, focalLength: size }, 0);
  const position = minus(plus(feedPoint(main), [0, wavelength / 4, 0]), shapeOf(plate).pointAt([0, 0]));
  return { ...plate, position: position.map(tidy) as Vector };
}

export function secondMirror(shape: ShapeName, main: MirrorShape, wavelength: number): Mirror {
  const { side } = DESIGNS[shape];
  return side ? relayMirror(shape, side, main, wavelength) : splashPlate(shape, main, wavelength);
}
