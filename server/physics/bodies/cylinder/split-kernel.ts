// The paper's regularization, G = ΔG + G0 with G0 = (1/R − jk − k²R/2)/(4π), for one collocation point along z.
// ΔG is twice differentiable and takes a fixed rule. G0 takes a rule graded toward the point, whose nodes pair off:
// with one derivative moved onto the current, that principal value is the Hadamard finite part.
import { WAVENUMBER as K } from '../../constants.ts';
import { complexMatrix, type ComplexMatrix, type Matrix } from '../../../kernels/matrix.ts';
import { centredRule } from '../../numerics/quadrature.ts';
import type { AxisBasis } from './basis.ts';
import { functionsAt } from './tables.ts';

/** Of ΔG's nodes, in wavelengths. Its error falls as the fifth power of this. */
const FIXED_SPACING = 0.03;

/** Weighted kernels as distances ρ × nodes, and the functions as nodes × functions. The gradient of G is D·(r − r'). */
export interface SplitKernel {
  green: ComplexMatrix;
  /** ρ²·D, whose integral stays bounded as ρ → 0. */
  radial: ComplexMatrix;
  /** (z − z')·D */
  axial: ComplexMatrix;
  current: Matrix;
  charge: Matrix;
}

/** 4π times Re ΔG, Im ΔG, Re ΔD, Im ΔD. */
function regularPart(r: number, out: Float64Array): void {
  const x = K * r;
  const y = x * x;
  if (x < 0.2) {
    out[0] = K * x * y * (1 / 24 - y / 720 + (y * y) / 40320);
    out[1] = K * y * (1 / 6 - y / 120 + (y * y) / 5040);
    out[2] = K ** 3 * x * (1 / 8 - y / 144 + (y * y) / 5760);
    out[3] = K ** 3 * (1 / 3 - y / 30 + (y * y) / 840);
    return;
  }
  const cos = Math.cos(x);
  const sin = Math.sin(x);
  out[0] = (cos - 1 + y / 2) / r;
  out[1] = (x - sin) / r;
  out[2] = (1 + y / 2 - cos - x * sin) / (r * r * r);
  out[3] = (sin - x * cos) / (r * r * r);
}

/** 4π times the same four parts of G0. */
function singularPart(r: number, out: Float64Array): void {
  out[0] = 1 / r - (K * K * r) / 2;
  out[1] = -K;
  out[2] = -(1 / (r * r) + (K * K) / 2) / r;
  out[3] = 0;
}

/** For the point z = half·cos(centre). `finest` is the smallest length that the graded rule resolves. */
export function splitKernel(
  basis: AxisBasis,
  half: number,
  centre: number,
  distances: Float64Array,
  finest: number,
): SplitKernel {
  const graded = centredRule(centre, finest / half, basis.sines);
  const fixed = Math.ceil(Math.max((Math.PI * half) / FIXED_SPACING, K * half + basis.sines / 2 + 12));
  const fixedAngles = Array.from({ length: fixed }, (_, i) => (Math.PI * (i + 0.5)) / fixed);
  const angles = [...graded.angles, ...fixedAngles];
  const [green, radial, axial] = [0, 1, 2].map(() => complexMatrix(distances.length, angles.length));
  const plane = distances.length * angles.length;
  const parts = new Float64Array(4);
  angles.forEach((angle, node) => {
    const singular = node < graded.angles.length;
    const dz = half * (singular ? graded.offsets[node] : Math.cos(centre) - Math.cos(angle));
    const weight = (singular ? graded.weights[node] : Math.PI / fixed) / (4 * Math.PI);
    for (let i = 0, at = node; i < distances.length; i++, at += angles.length) {
      const square = distances[i] ** 2;
      if (singular) singularPart(Math.sqrt(square + dz * dz), parts);
      else regularPart(Math.sqrt(square + dz * dz), parts);
      for (let part = 0; part < 2; part++) {
        green.data[at + part * plane] = weight * parts[part];
        radial.data[at + part * plane] = weight * parts[2 + part] * square;
        axial.data[at + part * plane] = weight * parts[2 + part] * dz;
      }
    }
  });
  return { green, radial, axial, ...functionsAt(basis, angles) };
}
