// An ideal horn: crossed electric and magnetic dipoles at the complex point position − j·b·aim. It solves Maxwell's
// equations exactly, and is transparent. With ê along E, ĥ = aim × ê, n = (r − r₀)/R and s = 1/(jkR),
//   E = A·exp(−jkR − kb)/(2R) · [(1 + s + s²)·ê − (1 + 3s + 3s²)·(n·ê)·n − (1 + s)·n × ĥ]
// and η·H is the same with ĥ for ê, and −ê for ĥ. Its far field is A·(1 + cos ϑ)/2·exp(kb·(cos ϑ − 1)).
import type { Plane } from '../../../shared/results/grid.ts';
import type { Complex } from '../../../shared/results/results.ts';
import { beamParameter, hornMouth } from '../../../shared/scene/horn.ts';
import type { Horn } from '../../../shared/scene/scene.ts';
import { type Flat, flatShape, intoFrame } from '../../../shared/scene/shapes/flat.ts';
import { AXIS_INDEX } from '../../../shared/scene/shapes/shape.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { cross, dot, minus, type Vector } from '../../../shared/vectors.ts';
import type { Parities, Radiator } from '../bodies/body.ts';
import { type CurrentSums, farFieldOf } from '../bodies/far-sums.ts';
import { shapeFeatures } from '../bodies/features.ts';
import { turnOutOfFrame } from '../bodies/field-sums.ts';
import { DEGREE, K_ETA, WAVENUMBER } from '../constants.ts';
import { over, polar, scaled, squareRoot, times } from '../numerics/complex.ts';
import { compositeRule } from '../numerics/quadrature.ts';

export interface HornSource {
  /** Its axes are ĥ, the aim and ê. */
  mouth: Flat;
  kb: number;
  /** A, in volts. */
  amplitude: Complex;
  power: number;
}

/** `horn` is in wavelengths. */
export function hornSource(horn: Horn): HornSource {
  const kb = beamParameter(horn);
  // P = π·|A|²/η · ∫ (1 − t/2)²·exp(−2kb·t) dt, for t = 1 − cos ϑ.
  const { nodes, weights } = compositeRule([0, Math.min(2, 20 / kb)], 48);
  const integral = nodes.reduce((sum, t, i) => sum + weights[i] * (1 - t / 2) ** 2 * Math.exp(-2 * kb * t), 0);
  const volts = Math.sqrt((FREE_SPACE_IMPEDANCE * horn.power) / (Math.PI * integral));
  return { mouth: hornMouth(horn, 1), kb, amplitude: polar(volts, horn.phase * DEGREE), power: horn.power };
}

/** out[at] += sign·a·b, for a complex `out` of (re, im) pairs. */
function addTimes(out: Float64Array, at: number, a: Complex, b: Complex, sign: number): void {
  out[2 * at] += sign * (a[0] * b[0] - a[1] * b[1]);
  out[2 * at + 1] += sign * (a[0] * b[1] + a[1] * b[0]);
}

/** In the mouth's frame, where ĥ = x̂ and ê = ẑ. */
function writeLocalFields({ kb, amplitude }: HornSource, point: Vector, out: Float64Array): void {
  const b = kb / WAVENUMBER;
  // R has a positive real part. In the mouth it has none, and is taken from the front.
  const distance = squareRoot([dot(point, point) - b * b, 2 * b * point[1] + 0]);
  const inverse = over([1, 0], distance);
  const s: Complex = [inverse[1] / WAVENUMBER, -inverse[0] / WAVENUMBER];
  const square = times(s, s);
  const wave = times(
    times(amplitude, inverse),
    polar(Math.exp(WAVENUMBER * distance[1] - kb) / 2, -WAVENUMBER * distance[0]),
  );
  const direct: Complex = [1 + s[0] + square[0], s[1] + square[1]];
  const radial = times(wave, [3 * direct[0] - 2, 3 * direct[1]]);
  const crossed = times(wave, [1 + s[0], s[1]]);
  const n = [scaled(inverse, point[0]), times(inverse, [point[1], b]), scaled(inverse, point[2])];
  const alongE = times(radial, n[2]);
  const alongH = times(radial, n[0]);
  out.fill(0);
  for (let i = 0; i < 3; i++) {
    addTimes(out, i, alongE, n[i], -1);
    addTimes(out, 3 + i, alongH, n[i], -1);
  }
  addTimes(out, 1, crossed, n[2], -1);
  addTimes(out, 2, crossed, n[1], 1);
  addTimes(out, 2, wave, direct, 1);
  addTimes(out, 3, crossed, n[1], 1);
  addTimes(out, 3, wave, direct, 1);
  addTimes(out, 4, crossed, n[0], -1);
}

export function hornRadiator(horn: HornSource): Radiator {
  const { mouth, kb, amplitude } = horn;
  const shape = flatShape(mouth);
  const [magnetic, aim, electric] = mouth.axes;
  // The current whose far field is the horn's: −jkη/(4π) times it is A·exp(kb·(cos ϑ − 1))·(ê − n × ĥ)/2.
  const sums: CurrentSums = (direction, out) => {
    const [re, im] = times(amplitude, [0, ((2 * Math.PI) / K_ETA) * Math.exp(kb * (dot(direction, aim) - 1))]);
    minus(electric, cross(direction, magnetic)).forEach((part, i) => out.set([part * re, part * im], 2 * i));
  };
  return {
    shape,
    field({ x, y, z }, out) {
      writeLocalFields(horn, intoFrame(mouth, minus([x, y, z], mouth.origin)), out);
      turnOutOfFrame(mouth, out);
    },
    farField: () => farFieldOf(sums, mouth.origin),
    features: (plane) => shapeFeatures(shape, plane),
  };
}

export function hornParities({ mouth }: HornSource, { axis, position }: Plane): Parities {
  const i = AXIS_INDEX[axis];
  const across = Math.abs(mouth.axes[2][i]);
  return mouth.origin[i] === position && mouth.axes[1][i] === 0 && (across === 0 || across === 1) ? [across] : [0, 1];
}
