// Fields of strips and of plane waves, tested with a sheet's functions. A field E stands for E/(−jkη) throughout,
// so that a source's column belongs beside the columns of the matrix S.
import { clearance, type Sheet } from '../../../../shared/scene/geometry.ts';
import type { Complex } from '../../../../shared/results/results.ts';
import { greenSums } from '../../../kernels/green.ts';
import { type ComplexMatrix, complexMatrix, type Matrix, multiply, setEntry } from '../../../kernels/matrix.ts';
import { basisSize, sineBasis } from './basis.ts';
import { K_ETA, WAVENUMBER } from '../../constants.ts';
import { clamp, convergenceRate } from '../../numerics/convergence.ts';
import type { Wave } from '../../model.ts';
import { coveringMoments, type Moments } from './moments.ts';
import { closestResolved, type Settings } from './orders.ts';
import { profileOf } from './profile.ts';
import { type Component, COMPONENTS } from './sheet-current.ts';
import type { Discretized } from './unknowns.ts';

/** Cells × sources. An unknown's entry is the sum of the three, with its weights from unknowns.ts. */
export type Tested = Record<Component, ComplexMatrix>;

export const discretizeStrip = (sheet: Sheet, terms: number): Discretized => ({
  sheet,
  u: sineBasis(0),
  v: sineBasis(terms),
});

const couplingDecay = ({ feedDecay }: Settings): number => feedDecay + 3;

function zeroTested({ u, v }: Discretized, sources: number): Tested {
  const zeros = (): ComplexMatrix => complexMatrix(basisSize(u) * basisSize(v), sources);
  return { profile: zeros(), axial: zeros(), charge: zeros() };
}

/** Another sheet, which is taken to be at least `nearest` away. */
interface Neighbour {
  other: Sheet;
  nearest: number;
}

/** Where the field of `other` is singular in this sheet's u, and in its v: on [low, high], `sideways` off the axis. */
function singularitiesOf(
  { other, nearest }: Neighbour,
  sheet: Sheet,
): { zeros: Complex[]; low: number; high: number; sideways: number } {
  const profile = profileOf(sheet);
  const abreast = { ...other, centreZ: sheet.centreZ };
  const sideways = Math.max(nearest, sheet.curvature === 0 ? clearance(sheet, abreast) : clearance(abreast, sheet));
  const [low, high] = [-1, 1].map((end) => (other.centreZ + end * other.halfHeight - sheet.centreZ) / sheet.halfHeight);
  const beyond = Math.max(0, low - 1, -1 - high) * sheet.halfHeight;
  const distance = Math.hypot(sideways, beyond);
  // A strip beside the mirror is taken to be that close all across its width.
  const everywhere = sheet.curvature === 0 && (other.curvature !== 0 || other.halfWidth > sheet.halfWidth);
  const steps = clamp(Math.ceil((2 * (everywhere ? sheet : other).halfWidth) / distance), 1, 64);
  const zeros = Array.from({ length: steps + 1 }, (_, step) => (2 * step) / steps - 1).flatMap((at): Complex[] =>
    everywhere
      ? [[at, distance / sheet.halfWidth]]
      : profile
          .zeros(other.centreX + at * other.halfWidth, other.level)
          .map(([re, im]) => [re, Math.hypot(im, Math.max(beyond, nearest) / profile.speed(-1, 1))]),
  );
  return { zeros, low, high, sideways: sideways / sheet.halfHeight };
}

/** Nodes on each axis of a sheet that resolve a wave, and the field of a neighbour if there is one. */
export function sheetMoments(
  { sheet, u, v }: Discretized,
  decay: number,
  neighbour?: Neighbour,
): Record<'u' | 'v', Moments> {
  const profile = profileOf(sheet);
  const { zeros, low, high, sideways } = neighbour
    ? singularitiesOf(neighbour, sheet)
    : { zeros: [], low: 0, high: 0, sideways: Infinity };
  return {
    u: coveringMoments(u, (interval) => {
      const { from, to } = interval;
      const rate = Math.min(...zeros.map((zero) => convergenceRate(from, to, ...zero)));
      return interval.orderFor((WAVENUMBER * profile.speed(from, to) * (to - from)) / 2, rate, decay);
    }),
    v: coveringMoments(v, (interval) => {
      const { from, to } = interval;
      const rate = convergenceRate(from, to, clamp((from + to) / 2, low, high), sideways);
      return interval.orderFor((WAVENUMBER * sheet.halfHeight * (to - from)) / 2, rate, decay);
    }),
  };
}

const reshaped = (source: ComplexMatrix, rows: number): ComplexMatrix =>
  complexMatrix(rows, source.data.length / 2 / rows, source.data);

/** The fields of a strip's terms 1, 2, … on another sheet. */
export function testStripField(
  target: Discretized,
  strip: Discretized,
  settings: Settings,
  checkpoint: () => void,
): Tested {
  const profile = profileOf(target.sheet);
  const source = strip.sheet;
  const decay = couplingDecay(settings);
  const nearest = closestResolved(source, settings);
  // Metal that is closer is treated as that far away: blurred, but bounded.
  const blur = Math.sqrt(Math.max(0, nearest ** 2 - clearance(source, target.sheet) ** 2));
  const here = sheetMoments(target, decay, { other: source, nearest });
  const there = sheetMoments(strip, decay, { other: target.sheet, nearest });
  const heights = (sheet: Sheet, { nodes }: Moments): Float64Array =>
    nodes.map((v) => sheet.centreZ + sheet.halfHeight * v);
  const [targetZ, sourceZ] = [heights(target.sheet, here.v), heights(source, there.v)];
  const offsets = new Float64Array(targetZ.length * sourceZ.length);
  targetZ.forEach((z, j) =>
    offsets.set(
      sourceZ.map((other) => z - other),
      j * sourceZ.length,
    ),
  );

  // For each node of the profile: both potentials of every term, tested along z.
  const terms = strip.v.sines;
  const functions = basisSize(target.v);
  const width = functions * (terms + 1);
  const [vector, scalar] = [0, 1].map(() => complexMatrix(here.u.nodes.length, width));
  here.u.nodes.forEach((u, i) => {
    checkpoint();
    const chords = there.u.nodes.map((at) =>
      Math.hypot(profile.x(u) - source.centreX - source.halfWidth * at, profile.y(u) - source.level, blur),
    );
    const green = reshaped(greenSums([chords], there.u.charge.data, offsets), targetZ.length);
    const contract = (into: ComplexMatrix, tests: Matrix, sources: Matrix): void => {
      const { data } = multiply(tests, multiply(green, sources), 'AtB');
      into.data.set(data.subarray(0, width), i * width);
      into.data.set(data.subarray(width), (into.rows + i) * width);
    };
    contract(vector, here.v.current, there.v.current);
    contract(scalar, here.v.charge, there.v.charge);
  });

  const tested = zeroTested(target, terms);
  const finish = (into: ComplexMatrix, potentials: ComplexMatrix, scale: number): void => {
    const { data } = multiply(here.u.charge, potentials, 'AtB');
    // Index 0 of the strip's basis carries no current, and is left out.
    for (let row = 0; row < 2 * into.rows; row++) {
      for (let n = 0; n < terms; n++) into.data[row * terms + n] = scale * data[row * (terms + 1) + n + 1];
    }
  };
  finish(tested.axial, vector, target.sheet.halfHeight * source.halfHeight);
  finish(tested.charge, scalar, -1 / WAVENUMBER ** 2);
  return tested;
}

/** exp(j·phase) times an amplitude, as a column. */
function phasors(
  nodes: Float64Array,
  phase: (node: number) => number,
  amplitude: (node: number) => number,
): ComplexMatrix {
  const column = complexMatrix(nodes.length, 1);
  nodes.forEach((node, i) =>
    setEntry(column, i, 0, amplitude(node) * Math.cos(phase(node)), amplitude(node) * Math.sin(phase(node))),
  );
  return column;
}

export function testWaves(target: Discretized, waves: Wave[], settings: Settings): Tested {
  const { sheet } = target;
  const profile = profileOf(sheet);
  const tested = zeroTested(target, waves.length);
  if (waves.length === 0) return tested;
  const { u, v } = sheetMoments(target, couplingDecay(settings));
  waves.forEach(({ from, field }, column) => {
    const across = (at: number): number => WAVENUMBER * (from[0] * profile.x(at) + from[1] * profile.y(at));
    // The quarter turn and 1/kη are the division by −jkη.
    const along = phasors(
      v.nodes,
      (at) => WAVENUMBER * from[2] * (sheet.centreZ + sheet.halfHeight * at) + Math.PI / 2,
      () => 1 / K_ETA,
    );
    const tangential = (at: number): number => profile.halfWidth * (field[0] + field[1] * profile.slope(at, at));
    const parts = [
      [multiply(u.current, phasors(u.nodes, across, tangential), 'AtB'), multiply(v.charge, along, 'AtB')],
      [
        multiply(
          u.charge,
          phasors(u.nodes, across, () => sheet.halfHeight * field[2]),
          'AtB',
        ),
        multiply(v.current, along, 'AtB'),
      ],
    ];
    parts.forEach(([left, right], c) =>
      multiply(left, right, 'ABt').data.forEach(
        (value, row) => (tested[COMPONENTS[c]].data[row * waves.length + column] = value),
      ),
    );
  });
  return tested;
}
