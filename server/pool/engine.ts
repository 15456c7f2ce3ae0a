// The one engine behind the command line, the server and the library. This thread only plans, schedules and copies.
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../shared/errors.ts';
import { layerCount } from '../../shared/results/grid.ts';
import type { Cost } from '../../shared/results/results.ts';
import { sceneWarnings } from '../../shared/scene/checks.ts';
import type { SceneInput } from '../../shared/scene/input.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import { explainingSize } from '../../shared/text/unit-slips.ts';
import { modelOf } from '../physics/model.ts';
import { planSolve } from '../physics/solve/plan.ts';
import { waveOf } from '../physics/sources/plane-wave.ts';
import { blocksOf, inBatches, inLanes, pasteBlock } from './batches.ts';
import type { Engine, EngineOptions, Solution } from './engine-api.ts';
import { createFigures } from './figures.ts';
import { independentPixels, pasteImages } from './map-symmetry.ts';
import { PartSeriesStore } from './part-series.ts';
import { workOf } from './request.ts';
import { startThreads } from './resources.ts';
import { IDLE, Scheduler } from './scheduler.ts';
import type { SharedSolution } from './shared-solution.ts';
import { partOf } from './shared-work.ts';
import { Solver } from './solver.ts';

/** Items to a task. Requests of up to `express` points go to the thread kept for probes. */
const BATCH = { express: 16, points: 64, echoes: 32 };

/** Of a large mirror's first map on a plane, about this much goes to the series of its parts. */
const SERIES_SHARE = 0.3;

/** Small scenes, each with a kind of mirror. */
const WARM_UPS: SceneInput[] = [
  { mirror: { focalLength: 1, width: 2, height: 2 }, feeds: [{}] },
  { mirror: { shape: 'paraboloid', focalLength: 1, diameter: 2 }, feeds: [{ position: [0.1, 0, 0] }] },
];

export function createEngine(
  settings: EngineOptions = {},
  { scheduler, memoryBytes } = startThreads(settings),
): Engine {
  const { interactive = false, ...wishes } = settings;
  const { threads, lanes } = scheduler;
  const express = interactive ? new Scheduler(1) : scheduler;
  const pools = [...new Set([scheduler, express])];
  const solver = new Solver(scheduler, { ...wishes, memoryBytes });
  const parts = new PartSeriesStore(scheduler);
  const handles = new WeakMap<Solution, SharedSolution>();
  const solutions = new WeakMap<SharedSolution, Solution>();

  for (const pool of interactive ? pools : []) {
    // Warming up is only for speed: whatever stops it will stop real work too, and be reported there.
    for (const scene of WARM_UPS) {
      const model = modelOf(parseScene({ ...scene, solver: { accuracy: 'draft' } }));
      for (let i = 0; i < pool.threads; i++)
        pool.run('warmUp', model, { owner: '', priority: IDLE }).catch(() => undefined);
    }
  }

  const estimate = (scene: Scene): Cost => explainingSize(scene, () => solver.estimate(solver.plans(modelOf(scene))));

  function sharedOf(solution: Solution): SharedSolution {
    const shared = handles.get(solution);
    if (!shared) throw new TypeError('This solution comes from another engine.');
    return shared;
  }

  return {
    estimate,
    ...createFigures({ scheduler, sharedOf }),

    async solve(scene, options) {
      options?.signal?.throwIfAborted();
      const plans = solver.plans(modelOf(scene));
      const [plan] = plans;
      const shared = await solver.solve(plans, workOf(options, estimate(scene).seconds));
      if (interactive && (scene.feeds.length > 0 || scene.horns)) solver.workAhead(plan);
      const known = solutions.get(shared);
      if (known && isDeepStrictEqual(known.scene, scene)) return known;
      const warnings = [...sceneWarnings(scene), ...plan.warnings];
      const solution = {
        scene,
        leaks: plan.leaks,
        result: { unknowns: plan.unknowns, ...structuredClone(shared.solved.ports), warnings },
      };
      handles.set(solution, shared);
      solutions.set(shared, solution);
      return solution;
    },

    async probe(solution, points, options) {
      const work = workOf(options);
      const input = { ...sharedOf(solution), part: options?.part ?? 'total' };
      const pool = points.length <= BATCH.express ? express : scheduler;
      const size = Math.min(BATCH.points, Math.max(4, Math.ceil(points.length / pool.threads)));
      return inBatches(points, size, lanes, work, (batch) =>
        pool.run('probe', { ...input, points: batch }, work.urgency, work.signal),
      );
    },

    async monostatic(scene, directions, options) {
      const wave = scene.planeWave;
      if (!wave) throw new InputError('A monostatic pattern needs a planeWave in the scene.', 'planeWave');
      const work = workOf(options);
      const model = { ...modelOf(scene), horns: [] };
      const plan = planSolve(
        model,
        directions.map((direction) => waveOf({ ...wave, ...direction }, model.metres)),
      );
      solver.estimate([plan]);
      const factors = await solver.store.factorsFor(plan.mirrors, partOf(work, 0, 0.5));
      const samples = await inBatches(directions, BATCH.echoes, lanes, partOf(work, 0.5, 1), (batch) =>
        scheduler.run('echoes', { plan, factors, wave, directions: batch }, work.urgency, work.signal),
      );
      const highest = samples.reduce((most, { normalized }) => Math.max(most, normalized), Number.MIN_VALUE);
      return samples.map((sample) => ({ ...sample, normalized: sample.normalized / highest }));
    },

    async currents(solution, size, options) {
      const { urgency, signal } = workOf(options);
      return scheduler.run('currents', { ...sharedOf(solution), ...size }, urgency, signal);
    },

    async map(solution, grid, options) {
      const work = workOf(options);
      const input = { ...sharedOf(solution), grid, preview: options?.preview ?? false };
      const values = new Float32Array(layerCount(grid.channels) * grid.width * grid.height);
      const independent = independentPixels(input.solved.model, grid);
      const share = parts.lacks(input) ? SERIES_SHARE : 0;
      const series = await parts.seriesFor(input, partOf(work, 0, share));
      await inLanes(blocksOf(independent, threads), lanes, partOf(work, share, 1), async (block) => {
        const task = { ...input, block, series };
        pasteBlock(values, grid, block, await scheduler.run('map', task, work.urgency, work.signal));
        if (independent.column + independent.row > 0) pasteImages(values, grid, independent, block);
      });
      return values;
    },

    stats: () => ({
      threads,
      queuedTasks: pools.reduce((sum, pool) => sum + pool.queued, 0),
      runningTasks: pools.reduce((sum, pool) => sum + pool.running, 0),
      factorizations: solver.store.factorizations,
      solves: solver.solves,
      replacedWorkers: pools.reduce((sum, pool) => sum + pool.lostWorkers, 0),
      factorBytes: solver.store.bytes,
      solutionBytes: solver.solutionBytes,
    }),

    async close() {
      solver.close();
      await Promise.all(pools.map((pool) => pool.close()));
    },
  };
}
