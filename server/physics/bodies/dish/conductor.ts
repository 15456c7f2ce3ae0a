// A round mirror with its current.
import type { Complex } from '../../../../shared/results/results.ts';
import { dishShape } from '../../../../shared/scene/shapes/dish.ts';
import { type Place, type Shape, toward } from '../../../../shared/scene/shapes/shape.ts';
import type { Vector } from '../../../../shared/vectors.ts';
import { operandAt } from '../../../kernels/matrix.ts';
import { heap, scratch, withScratch } from '../../../kernels/wasm.ts';
import { polar } from '../../numerics/complex.ts';
import { even } from '../../numerics/convergence.ts';
import type { Conductor, Current, Density } from '../body.ts';
import { shapeFeatures } from '../features.ts';
import type { DishBasis } from './basis.ts';
import { dishFarField } from './far-field.ts';
import { CHARGE, X, Y, Z } from './modes.ts';
import { dishField } from './near-field.ts';
import { harmonicsAt, ringsFor, ringShares } from './rings.ts';
import { addRingSums, PLANES } from './sources.ts';

/** dS = radius²·cos θ·√(1 + slope²) dμ */
function densityRow(
  { basis: { dish, degree }, coefficients }: Current<DishBasis>,
  shape: Shape,
  across: number[],
  up: number,
): Density[] {
  const rings = ringsFor(degree);
  const highest = coefficients.length / (2 * PLANES * rings.count) - 1;
  const nodes = even(across.length);
  const radii = Float64Array.from({ length: nodes }, (_, i) => Math.min(1, Math.hypot(across.at(i) ?? 0, up)));
  const ones = new Float64Array(nodes).fill(1);
  const waves = harmonicsAt(
    highest,
    radii.map((_, i) => Math.atan2(up, across.at(i) ?? 0)),
    ones,
  );
  return withScratch(() => {
    const sums = scratch.zeros(waves.rows * PLANES * nodes);
    const shares = ringShares(rings, radii, ones).map((address) => operandAt(address, rings.count, nodes, false));
    addRingSums(sums, scratch.copy(coefficients), shares, { rings: rings.count, nodes, highest });
    return across.map((x, i): Density => {
      const outside = radii[i] === 1;
      const onMirror = shape.pointAt(radii[i] === 0 ? [0, 0] : (toward(x, up).map((part) => part * radii[i]) as Place));
      const scale = outside ? 0 : shape.normalAt(onMirror)[1] / (dish.radius ** 2 * Math.sqrt(1 - radii[i] ** 2));
      const [jx, jy, jz, divergence] = [X, Y, Z, CHARGE].map((component) => {
        const sum: Complex = [0, 0];
        for (let h = 0; h < waves.rows && !outside; h++) {
          for (const part of [0, 1])
            sum[part] +=
              scale * waves.data[h * nodes + i] * heap[sums / 8 + (h * PLANES + 2 * component + part) * nodes + i];
        }
        return sum;
      });
      const position: Vector = [
        dish.origin[0] + dish.offset + dish.radius * x,
        onMirror[1],
        dish.origin[2] + dish.radius * up,
      ];
      return { position, J: [jx, jy, jz], divergence, ...(outside && { outside }) };
    });
  });
}

export function dishConductor(current: Current<DishBasis>): Conductor {
  const shape = dishShape(current.basis.dish);
  return {
    shape,
    field: dishField(current),
    surface: (u, v) => shape.pointAt(toward(...polar(1, 2 * Math.PI * v)).map((part) => part * u) as Place),
    farField: () => dishFarField(current),
    features: (plane) => shapeFeatures(shape, plane),
    densities: (across, up) => up.flatMap((share) => densityRow(current, shape, across, share)),
  };
}
