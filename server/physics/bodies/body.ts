// What the solve, the maps and the pool ask of a body. Lengths are in wavelengths.
// Threads pass plain data (a surface, a basis, a current), and kinds.ts turns it into these interfaces where it is used.
// Every matrix is S = ∫∫ J·J' G − ∫∫ div J div J' G/k², so a field E stands beside it as E/(−jkη).
import type { Plane } from '../../../shared/results/grid.ts';
import type { Complex, ComplexVector } from '../../../shared/results/results.ts';
import type { Shape } from '../../../shared/scene/shapes/shape.ts';
import type { Range, Vector } from '../../../shared/vectors.ts';
import type { ComplexMatrix } from '../../kernels/matrix.ts';
import type { TiledMatrix } from '../../kernels/tiles.ts';
import type { Grade } from '../accuracy.ts';
import type { Features } from './features.ts';

/** Parities are those of the charge under reflection: 0 is even, 1 is odd. */
export type Parities = readonly number[];

/** A point where another body's field is singular. `faint` is how many nepers weaker than that field it is. */
export interface Spot {
  point: Vector;
  faint: number;
}

/** Another body or a horn, as one body sees it. */
export interface Neighbour {
  role: 'mirror' | 'strip' | 'horn';
  shape: Shape;
  distance: number;
  /** What a basis must resolve. */
  spots: Spot[];
  /** What a rule must resolve: points of its rim, about `distance` apart. */
  outline: Vector[];
}

export interface Surroundings {
  grade: Grade;
  neighbours: Neighbour[];
  /** Where plane waves come from. */
  waves: Vector[];
  /** Those that the sources reach, about a plane in which the body is symmetric. */
  parities: (plane: Plane) => Parities;
}

/** The part of a basis that the sources reach. */
export interface Reach {
  x: Parities;
  z: Parities;
  /** The highest harmonic about the body's axis, if it has one. */
  harmonics: number;
}

export interface Planned<Basis> {
  /** Everything that the mirror's factors depend on. */
  basis: Basis;
  reach: Reach;
  /** Set if the basis follows a close neighbour, and so serves no other place of it. */
  tailored?: boolean;
}

export interface Chosen<Value> {
  value: Value;
  /** False if a limit held the order below what the accuracy needs. */
  resolved: boolean;
  /** A share of the field that is in doubt, because even the full basis is too coarse to show its own error. */
  doubt?: number;
}

/** Several fields at some points, as points × fields. A function J receives ∫ J·vector + ∫ div J · scalar. */
export interface Potentials {
  vector: { direction: Vector; values: ComplexMatrix }[];
  scalar?: ComplexMatrix;
}

/** One field on a share of a body, half tested, in a form that is the body's own. */
export type Sample = Float64Array[];

/** Fields that fall on a body. */
export interface Incidence {
  count: number;
  /** Where they come from, if from nearby. Rules take them to be at least `nearest` away, and aim at this decay. */
  neighbours: Neighbour[];
  nearest: number;
  decay: number;
  /** `points` holds x, y, z for each. A source that is nearer than `resolvable` may be blurred to that distance. */
  at: (points: Float64Array, resolvable: number) => Potentials;
  /** If given, what the body's own `sample` has taken already: shares of the body × fields. */
  samples?: Sample[][];
}

/** Symmetric matrices are factored as L·Lᵀ, and others as L·U. */
export type Factor =
  { method: 'cholesky'; matrix: TiledMatrix } | { method: 'lu'; matrix: ComplexMatrix; pivots: Int32Array };

/** The coarse order is what the error estimate compares with. */
export const ORDERS = ['full', 'coarse'] as const;
export type Order = (typeof ORDERS)[number];

/** Matrices that are filled, factored and cached together. A body numbers its blocks as it likes. */
export interface Block {
  id: number;
  factors: Factor[];
  /** Whatever else the body's fill leaves for its reflector. */
  kept: Float64Array;
}

/** A piece of a fill. A long one reports the share of itself that is done. */
export type Step = (report: (done: number) => void) => void;

export interface Expense {
  /** Floating-point operations that all threads share, and those that one thread does alone. */
  shared: number;
  serial: number;
  bytes: number;
}

export interface FillExpense extends Expense {
  /** In proportion to the time that each stage takes. */
  stages: number[];
}

/** A current is linear in its coefficients. */
export interface Current<Basis> {
  basis: Basis;
  coefficients: Float64Array;
}

/** One independent set of equations. Its first `coarse` unknowns are a complete basis of lower order. */
export interface System {
  factor: Factor;
  coarse: number;
  /** If given, all of it belongs to this order, and none to the other. */
  only?: Order;
}

/** A part of a matrix that is never formed: it acts on `count` of the unknowns, from `first` on. */
export interface Product {
  first: number;
  count: number;
  /** Takes a column of all unknowns, and writes `count` rows. A rougher kernel is quicker: `error` is the relative one allowed. */
  apply: (unknowns: ComplexMatrix, result: ComplexMatrix, error: number) => void;
}

/** A factored mirror. Its unknowns are those of its systems, in order. */
export interface Reflector<Basis> {
  systems: System[];
  /** If given, the matrix is their sum. The systems then only come close to it, and each is of one order. */
  products?: Product[];
  /** Unknowns × fields. */
  test: (incidence: Incidence) => ComplexMatrix;
  current: (unknowns: ComplexMatrix) => Current<Basis>;
}

/** A mirror with its basis. Its matrices depend on nothing else. */
export interface MirrorBody<Basis> {
  method: Factor['method'];
  /** The blocks that a reach needs; without one, all. */
  blocks: (reach?: Reach) => number[];
  /** The order of each matrix in a block. */
  sizes: (block: number) => number[];
  /** The length of a block's `kept`. */
  keptLength?: (block: number) => number;
  /** The order of each system in a reach. */
  unknowns: (reach: Reach) => number[];
  /** Of filling these blocks, besides the matrices themselves. */
  fillExpense: (blocks: number[]) => FillExpense;
  /** About the operations and the bytes of testing one field, and the count of points at which it is taken. */
  testExpense: (reach: Reach) => { operations: number; bytes: number; points: number };
  /** About the operations of the far field in one direction. */
  directionOperations: (reach: Reach) => number;
  /** The lengths of the shared arrays that a fill works in. */
  tableLengths: (blocks: number[]) => number[];
  /** Stages of steps. Any thread may run a step, once every earlier stage is done. Listing them computes little. */
  fill: (blocks: Block[], tables: Float64Array[]) => Step[][];
  reflector: (reach: Reach, blocks: Block[]) => Reflector<Basis>;
  /** The same functions for an iterative solve, if the body has one: a basis whose reflector has `products`. */
  unformed?: Basis;
  /** Only on such a basis: of all its products, once. */
  productOperations?: (reach: Reach) => number;
  /** Likewise: the first half of a test, for each field on a share of the body, in shared memory. */
  sample?: (incidence: Incidence, share: Range) => Sample[];
}

/** A part of a body: a range of each of its surface's two parameters, got by halving [0, 1]. */
export type Extent = [u: Range, v: Range];

export interface Target {
  x: number;
  y: number;
  z: number;
  /** Errors are near exp(−decay) of the field. */
  decay: number;
  magnetic: boolean;
  /** If given, only the current on this part counts. */
  extent: Extent | undefined;
}

/** Writes Re Ex, Im Ex, … Im Ez to `out`, then η·H likewise if it is asked for. */
export type Field = (target: Target, out: Float64Array) => void;

/** r·exp(+jkr)·(Eθ, Eφ) */
export type FarVector = [theta: Complex, phi: Complex];

/** Angles in radians. Fixing θ first may make each φ cheap. */
export type FarField = (theta: number) => (phi: number) => FarVector;

/** Many targets at one z. */
export type Slice = Pick<Target, 'z' | 'decay' | 'magnetic'>;

/** A current, or a horn. */
export interface Radiator {
  shape: Shape;
  field: Field;
  /** Of a body whose field can be taken part by part. */
  surface?: (u: number, v: number) => Vector;
  /** Of a body that is the same all along z: a quicker field, for targets on one slice. */
  onSlice?: (slice: Slice) => Field;
  farField: () => FarField;
  features: (plane: Plane) => Features;
}

/** Per unit of area, both faces together. */
export interface Density {
  position: Vector;
  J: ComplexVector;
  divergence: Complex;
  outside?: true;
}

export interface Conductor extends Radiator {
  /** On a grid of shares of the body's half-width and half-height, row by row. */
  densities: (across: number[], up: number[]) => Density[];
}
