// Measures the engine against the reference cases. The tests and `npm run accuracy` share it.
import { readFileSync } from 'node:fs';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { FREE_SPACE_IMPEDANCE } from '../../dist/shared/units.js';
import { distance, length } from '../physics/vectors.js';

export const CASES = ['dipole', 'paper', 'close-feed', 'offset-pair', 'plate-wave', 'large'];

export const DISH_CASES = [
  'disc-wave',
  'dish',
  'dish-scanned',
  'dish-backed',
  'cassegrain',
  'offset-dish',
  'big-dish',
  'cylinder-tilted',
].map((name) => `dishes/${name}`);

export const TOLERANCES = {
  standard: { open: 1e-4, face: 1e-3, edge: 1e-3, corner: 2e-3, impedance: 3e-3, far: 1e-4 },
  fine: { open: 3e-5, face: 3e-4, edge: 3e-4, corner: 3e-4, impedance: 1e-3, far: 3e-5 },
  collocation: { open: 2e-3, face: 2e-2, edge: 2e-2, corner: 2e-2, impedance: 1e-2, far: 2e-3 },
};
const UNCERTAINTY = { open: 1e-5, face: 2e-5, edge: 2e-4, corner: 2e-4 };
/** For a case with no strip and no corner. */
export const SMOOTH = {
  fine: { open: 1e-6, face: 1e-6, edge: 1e-6, far: 1e-6 },
  uncertainty: { open: 1e-8, face: 2e-7, edge: 2e-7 },
};

/** This value breaks the boundary condition: README.md gives the figures, and dishes.test.js checks the point by that. */
export const FAULTY = {
  name: 'dishes/offset-dish',
  position: [5.124957676661823, -2.8875213644614464, -3.9980487072882265],
};

export const read = (file) => JSON.parse(readFileSync(new URL(file, import.meta.url), 'utf8'));

/**
 * `level` is an accuracy or `collocation`. Returns the worst relative error of each kind (of E or H, for points) and
 * its tolerance, and for each point its errors of E and H, its own estimates of them and the reference's uncertainty.
 */
export async function compare(engine, name, level) {
  const expected = read(`${name}.expected.json`);
  const solver = level === 'collocation' ? { method: level } : { accuracy: level };
  const solution = await engine.solve(parseScene({ ...read(`${name}.scene.json`), solver }));
  const errors = {};
  const note = (kind, error) => (errors[kind] = Math.max(errors[kind] ?? 0, error));

  const wanted = expected.points
    .filter((point) => level !== 'collocation' || point.distance >= 0.01)
    .filter(({ position }) => name !== FAULTY.name || String(position) !== String(FAULTY.position));
  const probes = await engine.probe(
    solution,
    wanted.map(({ position }) => position),
  );
  const points = wanted.map(({ kind, E, H }, i) => {
    const scale = Math.max(length(E), expected.floor);
    const error = distance(probes[i].E, E) / scale;
    note(kind, error);
    const scaleH = Math.max(length(H), expected.floor / FREE_SPACE_IMPEDANCE);
    const errorH = distance(probes[i].H, H) / scaleH;
    note(kind, errorH);
    return {
      kind,
      error,
      estimate: probes[i].error / scale,
      errorH,
      estimateH: probes[i].errorH / scaleH,
      uncertainty: (expected.smooth ? SMOOTH.uncertainty : UNCERTAINTY)[kind],
    };
  });

  const samples = await engine.pattern(
    solution,
    expected.directions.map(({ theta }, i) => ({ theta, phi: 15 * i })),
  );
  const peak = Math.max(...expected.directions.map(({ E }) => length(E)));
  expected.directions.forEach(({ E }, i) => note('far', distance(samples[i].E, E) / peak));
  expected.impedance?.forEach((z, i) => note('impedance', distance(solution.result.feeds[i].impedance, z) / length(z)));
  const tolerances = (expected.smooth && SMOOTH[level]) || TOLERANCES[level];
  return { errors, tolerances, points, unknowns: solution.result.unknowns };
}
