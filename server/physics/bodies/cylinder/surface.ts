// Current and charge on the metal, in SI units. The area element is dS = |t|·b·sin θ·sin ψ dθ dψ, and σ = j·div J/ω.
import { pixelCentre } from '../../../../shared/results/grid.ts';
import type { Complex, Currents } from '../../../../shared/results/results.ts';
import { SPEED_OF_LIGHT } from '../../../../shared/units.ts';
import { entry, multiply } from '../../../kernels/matrix.ts';
import { scaled, times } from '../../numerics/complex.ts';
import type { Model } from '../../model.ts';
import { profileOf } from './profile.ts';
import type { SheetCurrent } from './sheet-current.ts';
import type { Solved } from '../../solve/solve.ts';
import { functionsAt } from './tables.ts';

const centres = (count: number): number[] => Array.from({ length: count }, (_, i) => pixelCentre(-1, 1, count, i));

/** The densities per unit of u and v, at each pair of nodes. */
function densities(current: SheetCurrent, us: number[], vs: number[], { metres }: Model) {
  const [u, v] = [functionsAt(current.u, us.map(Math.acos)), functionsAt(current.v, vs.map(Math.acos))];
  const profile = multiply(u.current, multiply(current.profile, v.charge, 'ABt'));
  const axial = multiply(u.charge, multiply(current.axial, v.current, 'ABt'));
  const divergence = multiply(u.charge, multiply(current.charge, v.charge, 'ABt'));
  const overOmega: Complex = [0, metres / (2 * Math.PI * SPEED_OF_LIGHT)];
  return (i: number, j: number): Record<'profile' | 'axial' | 'charge', Complex> => {
    const scale = 1 / Math.sqrt((1 - us[i] ** 2) * (1 - vs[j] ** 2));
    return {
      profile: scaled(entry(profile, i, j), scale),
      axial: scaled(entry(axial, i, j), scale),
      charge: scaled(times(entry(divergence, i, j), overOmega), scale),
    };
  };
}

function mirrorCurrents(current: SheetCurrent, model: Model, columns: number, rows: number): Currents['mirror'] {
  const curve = profileOf(current.sheet);
  const { halfHeight } = current.sheet;
  const [us, vs] = [centres(columns), centres(rows)];
  const at = densities(current, us, vs, model);
  const samples = vs.flatMap((v, j) =>
    us.map((u, i): NonNullable<Currents['mirror']>['samples'][number] => {
      const { profile, axial, charge } = at(i, j);
      const perArea = 1 / (curve.speed(u, u) * halfHeight * model.metres);
      const alongX = scaled(profile, curve.halfWidth * perArea);
      return {
        position: [curve.x(u) * model.units, curve.y(u) * model.units, v * halfHeight * model.units],
        J: [alongX, scaled(alongX, curve.slope(u, u)), scaled(axial, halfHeight * perArea)],
        charge: scaled(charge, perArea / model.metres),
      };
    }),
  );
  return { columns, rows, samples };
}

/** Across a strip, ∫ du/√(1 − u²) = π times the density at its centre line. */
function feedCurrents(current: SheetCurrent, model: Model, rows: number): Currents['feeds'][number] {
  const { centreX, level, centreZ, halfHeight } = current.sheet;
  const vs = centres(rows);
  const at = densities(current, [0], vs, model);
  return {
    samples: vs.map((v, j) => ({
      position: [centreX * model.units, level * model.units, (centreZ + v * halfHeight) * model.units],
      current: scaled(at(0, j).axial, Math.PI),
      charge: scaled(at(0, j).charge, Math.PI / (halfHeight * model.metres)),
    })),
  };
}

export function surfaceCurrents({ model, currents }: Solved, columns: number, rows: number): Currents {
  return {
    mirror: model.mirror && mirrorCurrents(currents[0], model, columns, rows),
    feeds: currents.slice(model.mirror ? 1 : 0).map((current) => feedCurrents(current, model, rows)),
  };
}
