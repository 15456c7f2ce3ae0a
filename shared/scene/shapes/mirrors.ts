// The list of mirror shapes: for each, its keys in a scene, and the surface that they describe.
import type { Vector } from '../../vectors.ts';
import type { Mirror } from '../scene.ts';
import { type Cylinder, cylinderShape } from './cylinder.ts';
import { type Conic, type Dish, dishShape } from './dish.ts';
import type { MirrorShape } from './shape.ts';

export type Surface = Cylinder | Dish;
export type ShapeName = Mirror['shape'];
type MirrorOf<Name extends ShapeName> = Mirror & { shape: Name };

/** The numbers that size a mirror. All are lengths but `eccentricity`. Every shape also has `offset` and `position`. */
export const MIRROR_SIZES = {
  focalLength: { label: 'Focal length', description: 'f, from the vertex to the focus. A flat mirror ignores it.' },
  focalDistance: { label: 'Between foci', description: '2c. The foci are the origin and (0, −2c, 0).' },
  eccentricity: { label: 'Eccentricity', description: 'Over 1 for a hyperboloid, under 1 for an ellipsoid.' },
  width: { label: 'Width', description: 'Along x.' },
  height: { label: 'Height', description: 'Along z.' },
  diameter: { label: 'Diameter', description: 'Of the outline, as seen along y.' },
} as const;
export type SizeKey = keyof typeof MIRROR_SIZES;

interface ShapeKind<Name extends ShapeName> {
  title: string;
  formula: string;
  sizes: readonly SizeKey[];
  /** Keys that mean nothing here, but are allowed. */
  ignored?: readonly SizeKey[];
  /** Its ends are excluded. */
  eccentricities?: [low: number, high: number];
  /** The key to blame if the mirror is absurdly deep. */
  depthKey?: SizeKey;
  /** The farthest from its axis that the surface goes. */
  reach?: (mirror: MirrorOf<Name>) => number;
  surface: (mirror: MirrorOf<Name>, origin: Vector) => Surface;
}

const cylinder = (
  { width, height, offset }: MirrorOf<'parabolic' | 'flat'>,
  origin: Vector,
  level: number,
  curvature: number,
): Cylinder => ({
  kind: 'cylinder',
  origin,
  centreX: offset,
  halfWidth: width / 2,
  halfHeight: height / 2,
  level,
  curvature,
});

const dish = (
  { diameter, offset }: { diameter: number; offset: number },
  origin: Vector,
  bend: Pick<Conic, 'vertex' | 'curvature' | 'flare'>,
): Dish => ({ kind: 'dish', origin, radius: diameter / 2, offset, ...bend });

/** y = a·√(1 + ρ²/(c² − a²)) − c, with a = c/e. */
function withTwoFoci(mirror: MirrorOf<'hyperboloid' | 'ellipsoid'>, origin: Vector): Dish {
  const c = mirror.focalDistance / 2;
  const a = c / mirror.eccentricity;
  const flare = 1 / ((c - a) * (c + a));
  return dish(mirror, origin, { vertex: a - c, curvature: a * flare, flare });
}

const CONIC = {
  formula: 'y = a·√(1 + ρ²/(c² − a²)) − c, with a = c/e',
  sizes: ['focalDistance', 'eccentricity', 'diameter'],
  depthKey: 'eccentricity',
  surface: withTwoFoci,
} as const;

const SHAPE_KINDS: { [Name in ShapeName]: ShapeKind<Name> } = {
  parabolic: {
    title: 'Parabolic cylinder',
    formula: 'y = x²/(4f) − f',
    sizes: ['focalLength', 'width', 'height'],
    depthKey: 'focalLength',
    surface: (mirror, origin) => cylinder(mirror, origin, -mirror.focalLength, 1 / (4 * mirror.focalLength)),
  },
  flat: {
    title: 'Flat plate',
    formula: 'y = 0',
    sizes: ['width', 'height'],
    ignored: ['focalLength'],
    surface: (mirror, origin) => cylinder(mirror, origin, 0, 0),
  },
  paraboloid: {
    title: 'Dish',
    formula: 'y = ρ²/(4f) − f',
    sizes: ['focalLength', 'diameter'],
    depthKey: 'focalLength',
    surface: (mirror, origin) =>
      dish(mirror, origin, { vertex: -mirror.focalLength, curvature: 1 / (2 * mirror.focalLength), flare: 0 }),
  },
  disc: {
    title: 'Disc',
    formula: 'y = 0',
    sizes: ['diameter'],
    // A disc has no axis to be offset from: it only moves.
    surface: ({ diameter, offset }, [x, y, z]) =>
      dish({ diameter, offset: 0 }, [x + offset, y, z], { vertex: 0, curvature: 0, flare: 0 }),
  },
  hyperboloid: { title: 'Hyperboloid', eccentricities: [1, Infinity], ...CONIC },
  ellipsoid: {
    title: 'Ellipsoid',
    eccentricities: [0, 1],
    reach: ({ focalDistance, eccentricity }) => (focalDistance / 2) * Math.sqrt(1 / eccentricity ** 2 - 1),
    ...CONIC,
  },
};

export const SHAPES = Object.keys(SHAPE_KINDS) as ShapeName[];

export const kindOf = (shape: ShapeName): ShapeKind<ShapeName> => SHAPE_KINDS[shape] as ShapeKind<ShapeName>;

/** A mirror's sizes by key. */
export const sizesOf = (mirror: Mirror): Partial<Record<SizeKey, number>> => mirror;

/** The same mirror with every length passed through `convert`. */
export function resizedMirror(mirror: Mirror, convert: (length: number) => number): Mirror {
  const lengths = Object.entries(mirror).flatMap(([key, value]) =>
    typeof value === 'number' && key !== 'eccentricity' ? [[key, convert(value)] as const] : [],
  );
  const { position } = mirror;
  return { ...mirror, ...Object.fromEntries(lengths), ...(position && { position: position.map(convert) as Vector }) };
}

export const surfaceOf = (mirror: Mirror): Surface =>
  kindOf(mirror.shape).surface(mirror, mirror.position ?? [0, 0, 0]);

export const surfaceShape = (surface: Surface): MirrorShape =>
  surface.kind === 'dish' ? dishShape(surface) : cylinderShape(surface);
