// A round mirror's unknowns. With (x − offset, z) = radius·sin θ·(cos φ, sin φ), the disc is the shadow of a hemisphere,
// and vector spherical harmonics carry the edge behaviour. With P = P_l^m(cos θ), P' = dP/dθ and dμ = sin θ dθ dφ:
//   J dS = radius·(p_x, ∇y·p, p_z) dμ        div J dS = q dμ
//                       p_r = R·cos mφ       p_φ = Φ·sin mφ    q = Q·cos mφ
//   star, l + m even    cos θ·P'             −m·P/sin θ        −l(l + 1)·P
//   loop, l + m odd     −m·cos θ·P/sin θ     P'                0
// That is a mode of parity 0 in z. Parity 1 has sin for cos, and −cos for sin.
import { type Conic, conicBend, conicSlope, type Dish, reachOf } from '../../../../shared/scene/shapes/dish.ts';
import type { Reach } from '../body.ts';

export interface DishBasis {
  kind: 'dish';
  dish: Dish;
  /** The highest l, and that of the coarse basis. */
  degree: number;
  coarseDegree: number;
  /** Of the matrix's quadrature. */
  decay: number;
  /** The kernel couples harmonics that differ by up to this: 0 on a centred mirror. */
  band: number;
}

export interface Mode {
  m: number;
  parity: number;
}

/** At m = 0 the stars have one parity, and the loops the other. */
export const degreeCount = ({ m, parity }: Mode, degree: number): number =>
  m === 0 ? Math.floor((degree + parity) / 2) : degree - m + 1;

/** The l of a mode's unknowns. */
export const degreesOf = (mode: Mode, degree: number): number[] =>
  Array.from({ length: degreeCount(mode, degree) }, (_, i) => (mode.m === 0 ? 2 * (i + 1) - mode.parity : mode.m + i));

/** Modes that are solved together. */
export interface ModeSet {
  modes: Mode[];
  /** For each mode, where its unknowns stand. Those of the coarse basis come first. */
  places: number[][];
  size: number;
  coarse: number;
}

export function modeSet({ degree, coarseDegree }: DishBasis, modes: Mode[]): ModeSet {
  const degrees = modes.map((mode) => degreesOf(mode, degree));
  const coarse = degrees.reduce((count, list) => count + list.filter((l) => l <= coarseDegree).length, 0);
  let [nextCoarse, nextFine] = [0, coarse];
  const places = degrees.map((list) => list.map((l) => (l <= coarseDegree ? nextCoarse++ : nextFine++)));
  return { modes, places, size: nextFine, coarse };
}

export const isCentred = ({ offset }: Conic): boolean => offset === 0;

/** A centred mirror's blocks are these runs of m; an offset mirror's are the two parities. */
const RUNS = [0, 2, 16, 48, 112, 240, 496, Infinity];

const run = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);

export function blocksOf({ dish, degree }: DishBasis, reach?: Reach): number[] {
  if (!isCentred(dish)) return [...(reach?.z ?? [0, 1])];
  return run(
    0,
    RUNS.findIndex((first) => first > Math.min(degree, reach?.harmonics ?? degree)),
  );
}

/** The modes of each matrix in a block. On a centred mirror, both parities of an m above 0 have the same matrix. */
export function matricesOf({ dish, degree }: DishBasis, block: number): Mode[][] {
  if (!isCentred(dish)) return [run(0, degree + 1).map((m) => ({ m, parity: block }))];
  return run(RUNS[block], Math.min(RUNS[block + 1], degree + 1)).flatMap((m) =>
    (m === 0 ? [0, 1] : [0]).map((parity) => [{ m, parity }]),
  );
}

/** The sets of modes that the sources reach, each with its block and its matrix there. */
export function systemsOf(basis: DishBasis, reach: Reach): { modes: Mode[]; block: number; matrix: number }[] {
  return blocksOf(basis, reach).flatMap((block) =>
    matricesOf(basis, block).flatMap((modes, matrix) => {
      if (!isCentred(basis.dish)) return [{ modes, block, matrix }];
      const [{ m, parity: own }] = modes;
      return reach.z
        .filter((parity) => m <= reach.harmonics && (m > 0 || parity === own) && reach.x.includes((m + parity) % 2))
        .map((parity) => ({ modes: [{ m, parity }], block, matrix }));
    }),
  );
}

/** The greatest |dr/dθ|, in any direction on the hemisphere. Times k, it is the degree that first resolves a wave. */
export function hemisphereSpeed(conic: Conic): number {
  const { radius, offset } = conic;
  let most = 0;
  for (let u = 0; u <= 1; u += 1 / 64) {
    const outward = Math.sqrt(1 - u * u) * Math.hypot(1, conicSlope(conic, Math.abs(offset) + radius * u));
    most = Math.max(most, outward, u * Math.hypot(1, tiltOf(conic)));
  }
  return radius * most;
}

/** The greatest slope along a ring about the disc's centre. */
export function tiltOf(conic: Conic): number {
  const { radius, offset } = conic;
  const bends = [Math.max(0, Math.abs(offset) - radius), reachOf(conic)].map((rho) => conicBend(conic, rho * rho));
  return Math.abs(offset) * Math.max(...bends.map(Math.abs));
}
