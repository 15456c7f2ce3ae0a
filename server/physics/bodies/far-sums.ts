// F = r·exp(+jkr)·E = −jkη/(4π) · ∫ J exp(+jk r̂·r') dS, across r̂.
import type { Complex } from '../../../shared/results/results.ts';
import { dot, type Vector } from '../../../shared/vectors.ts';
import { heap, kernels, scratch, withScratch } from '../../kernels/wasm.ts';
import { K_ETA, WAVENUMBER } from '../constants.ts';
import { polar, times } from '../numerics/complex.ts';
import type { FarField } from './body.ts';

/** Writes Re and Im of the three components of ∫ J exp(+jk r̂·r') dS to `out`. */
export type CurrentSums = (direction: Vector, out: Float64Array) => void;

/** The far field of currents whose r' is measured from `origin`. */
export function farFieldOf(sumsToward: CurrentSums, origin: Vector): FarField {
  const sums = new Float64Array(6);
  return (theta) => {
    const [cosTheta, sinTheta] = [Math.cos(theta), Math.sin(theta)];
    return (phi) => {
      const [cosPhi, sinPhi] = [Math.cos(phi), Math.sin(phi)];
      const direction: Vector = [sinTheta * cosPhi, sinTheta * sinPhi, cosTheta];
      sumsToward(direction, sums);
      const factor = polar(K_ETA / (4 * Math.PI), WAVENUMBER * dot(direction, origin) - Math.PI / 2);
      const along = (x: number, y: number, z: number): Complex =>
        times(factor, [x * sums[0] + y * sums[2] + z * sums[4], x * sums[1] + y * sums[3] + z * sums[5]]);
      return [along(cosTheta * cosPhi, cosTheta * sinPhi, -sinTheta), along(-sinPhi, cosPhi, 0)];
    };
  };
}

/** `sources` is the first nine planes of kernels/assembly/point-field.ts. */
export function pointSums(sources: Float64Array): CurrentSums {
  return ([x, y, z], out) =>
    withScratch(() => {
      const sums = scratch.zeros(6);
      kernels.addPhasedCurrents(sums, scratch.copy(sources), sources.length / 9, x, y, z);
      for (let i = 0; i < 6; i++) out[i] = heap[sums / 8 + i];
    });
}
