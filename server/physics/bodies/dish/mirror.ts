// A round mirror as the solve sees it.
import { lazy } from '../../../../shared/lazy.ts';
import { conicY } from '../../../../shared/scene/shapes/dish.ts';
import { plus } from '../../../../shared/vectors.ts';
import { complexMatrix, type ComplexMatrix, entry, multiply, setEntry } from '../../../kernels/matrix.ts';
import { factorsOf, tilesOf } from '../blocks.ts';
import type { Block, Incidence, MirrorBody, Reach, Reflector } from '../body.ts';
import { blocksOf, degreeCount, type DishBasis, matricesOf, type Mode, modeSet, systemsOf } from './basis.ts';
import { fillModeColumns } from './galerkin-matrix.ts';
import { type DishFunctions, functionsOf, harmonicSpread, type Spectrum } from './modes.ts';
import { fillRingKernel, type KernelLayout, kernelLength } from './ring-kernel.ts';
import { circleRule, harmonicCount, harmonicsAt, ringCount } from './rings.ts';
import { PLANES } from './sources.ts';

/** Nodes around a ring, beyond those that a field of the same harmonics as the currents needs. */
const SPARE_TURNS = 8;

const turnsFor = (highest: number): number => 2 * highest + SPARE_TURNS;

/** The potentials on each ring, integrated against each harmonic. */
function incidentSpectrum({ basis, rings }: DishFunctions, incidence: Incidence, highest: number): Spectrum {
  const { dish, degree } = basis;
  const { count } = incidence;
  const circle = circleRule(turnsFor(highest));
  const waves = harmonicsAt(highest, circle.nodes, circle.weights);
  const spectrum: Spectrum = [];
  const points = new Float64Array(3 * circle.nodes.length);
  rings.radii.forEach((u, ring) => {
    circle.nodes.forEach((phi, i) => {
      const [x, z] = [dish.offset + dish.radius * u * Math.cos(phi), dish.radius * u * Math.sin(phi)];
      points.set(plus(dish.origin, [x, conicY(dish, x * x + z * z), z]), 3 * i);
    });
    const add = (values: ComplexMatrix, factors: number[]): void => {
      const { data } = multiply(waves, values);
      factors.forEach((factor, component) => {
        for (let h = 0; factor !== 0 && h < waves.rows; h++) {
          const sum = (spectrum[4 * h + component] ??= complexMatrix(rings.count, count)).data;
          for (let j = 0; j < count; j++) {
            sum[ring * count + j] += factor * data[h * count + j];
            sum[(rings.count + ring) * count + j] += factor * data[(waves.rows + h) * count + j];
          }
        }
      });
    };
    const { vector, scalar } = incidence.at(points, (2 * dish.radius) / degree);
    for (const { direction, values } of vector) add(values, direction);
    if (scalar) add(scalar, [0, 0, 0, 1]);
  });
  return spectrum;
}

function dishReflector(basis: DishBasis, reach: Reach, blocks: Block[]): Reflector<DishBasis> {
  const functions = functionsOf(basis);
  const { count } = functions.rings;
  const highest = reach.harmonics + functions.spread;
  let unknowns = 0;
  const systems = systemsOf(basis, reach).map(({ modes, block, matrix: index }) => {
    const set = modeSet(basis, modes);
    unknowns += set.size;
    return { ...set, first: unknowns - set.size, factor: factorsOf(blocks, block)[index] };
  });
  const modes = systems.flatMap((system) =>
    system.modes.map((mode, i) => ({ mode, rows: system.places[i].map((place) => system.first + place) })),
  );
  return {
    systems,
    test(incidence) {
      const spectrum = incidentSpectrum(functions, incidence, highest);
      const tested = complexMatrix(unknowns, incidence.count);
      for (const { mode, rows } of modes) {
        const part = functions.test(mode, spectrum, incidence.count);
        rows.forEach((row, i) => {
          for (let j = 0; j < part.columns; j++) setEntry(tested, row, j, ...entry(part, i, j));
        });
      }
      return tested;
    },
    current(solution) {
      const coefficients = new Float64Array(harmonicCount(highest) * PLANES * count);
      for (const { mode, rows } of modes) {
        const { tables, terms } = functions.of(mode);
        const own = complexMatrix(rows.length, 1);
        rows.forEach((row, i) => setEntry(own, i, 0, ...entry(solution, row, 0)));
        const { data } = multiply(tables, own);
        for (const { table, slot, factors } of terms) {
          for (let ring = 0; ring < count; ring++) {
            coefficients[2 * slot * count + ring] += factors[ring] * data[table * count + ring];
            coefficients[(2 * slot + 1) * count + ring] += factors[ring] * data[(3 + table) * count + ring];
          }
        }
      }
      return { basis, coefficients };
    },
  };
}

export function dishMirror(basis: DishBasis): MirrorBody<DishBasis> {
  const { dish, degree, band, decay } = basis;
  const rings = ringCount(degree);
  const spread = harmonicSpread(dish);
  const sizeOfSet = (modes: Mode[]): number => modes.reduce((size, mode) => size + degreeCount(mode, degree), 0);
  const modesIn = (blocks: number[]): Mode[] => blocks.flatMap((block) => matricesOf(basis, block).flat());
  const layoutOf = (blocks: number[]): KernelLayout => {
    const ms = modesIn(blocks).map(({ m }) => m);
    const [least, most] = [Math.min, Math.max].map((pick) => ms.reduce((a, b) => pick(a, b)));
    return { lowest: Math.max(0, least - spread), highest: most + spread, band, rings };
  };
  return {
    method: 'cholesky',
    blocks: (reach) => blocksOf(basis, reach),
    sizes: (block) => matricesOf(basis, block).map(sizeOfSet),
    unknowns: (reach) => systemsOf(basis, reach).map(({ modes }) => sizeOfSet(modes)),
    fillExpense(blocks) {
      const layout = layoutOf(blocks);
      const harmonics = (layout.highest - layout.lowest + 1) * (band > 0 ? 2 : 1);
      // About the nodes of the graded rules, and what G costs as a count of operations.
      const [radii, turns] = [0.9 * degree + 5 * decay, 0.8 * (layout.highest + 0.7 * degree) + 3 * decay];
      const kernel = rings * (2 * band + 1) * radii * (turns * 400 + 3.5 * (turns + rings) * harmonics);
      const columns =
        sizeOfSet(modesIn(blocks)) * (0.8 * band + 0.4) * rings * (6 + 2 * spread) * (16 * rings + 4 * degree);
      return { shared: kernel + columns, serial: 0, bytes: 8 * kernelLength(layout), stages: [kernel, columns] };
    },
    testExpense({ harmonics }) {
      const points = rings * turnsFor(harmonics + spread);
      return { operations: 30 * points * (harmonics + spread), bytes: 70 * points, points };
    },
    directionOperations: ({ harmonics }) => (band === 0 ? 40_000 + 6000 * harmonics : 400 * rings * degree),
    tableLengths: (blocks) => [kernelLength(layoutOf(blocks))],
    fill(blocks, [kernel]) {
      const layout = layoutOf(blocks.map(({ id }) => id));
      // The outer rings have the most nodes, and go first.
      const ringSteps = Array.from(
        { length: rings },
        (_, i) => () => fillRingKernel(basis, functionsOf(basis).rings, layout, rings - 1 - i, kernel),
      );
      const columnSteps = blocks.flatMap(({ id, factors }) =>
        matricesOf(basis, id).flatMap((modes, i) => {
          const set = lazy(() => modeSet(basis, modes));
          return modes.map(
            (_, index) => () =>
              fillModeColumns(functionsOf(basis), set(), index, { layout, kernel }, tilesOf(factors[i])),
          );
        }),
      );
      return [ringSteps, columnSteps];
    },
    reflector: (reach, blocks) => dishReflector(basis, reach, blocks),
  };
}
