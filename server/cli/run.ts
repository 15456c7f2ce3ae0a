// The course of every command that computes: start the engine, read the scene, work, print, stop.
import type { WrittenScene } from '../../shared/scene/written.ts';
import { sceneSlip } from '../../shared/text/unit-slips.ts';
import type { Engine, Solution } from '../pool/engine-api.ts';
import { loadScene } from './inputs.ts';
import type { CommonOptions } from './options.ts';
import { print, warn, type Report } from './output.ts';
import { costText, createProgressView, type ProgressView } from './progress.ts';

/** A solve as long as this may come of a slip of units. */
const LONG_SECONDS = 30;

export interface Job extends WrittenScene {
  engine: Engine;
  progress: ProgressView;
  /** Options that make the engine's work show its progress. */
  work: Pick<ProgressView, 'onProgress'>;
  /** Call it only when the rest of the input has been checked: bad input should cost no wait. */
  solve: () => Promise<Solution>;
  /** Printed at once, and again in the JSON. */
  addWarnings: (warnings: readonly string[]) => void;
}

export async function runCommand(
  argument: string,
  options: CommonOptions,
  command: (job: Job) => Promise<Report>,
): Promise<void> {
  // The threads start while the engine loads and the input is read.
  const started = (await import('../pool/resources.ts')).startThreads({ threads: options.threads });
  const engine = (await import('../pool/engine.ts')).createEngine({}, started);
  const progress = await createProgressView(options.quiet);
  try {
    const { scene, written } = await loadScene(argument, options);
    const work = { onProgress: progress.onProgress };
    const warnings: string[] = [];
    const addWarnings = (more: readonly string[]): void => {
      if (more.length > 0) progress.clear();
      more.forEach(warn);
      warnings.push(...more);
    };
    const solve = async (): Promise<Solution> => {
      const cost = engine.estimate(scene);
      progress.note(`Solving: ${costText(cost)}`);
      const slip = cost.seconds > LONG_SECONDS && sceneSlip(scene);
      if (slip) progress.note(slip);
      const solution = await engine.solve(scene, work);
      addWarnings(solution.result.warnings);
      return solution;
    };
    const report = await command({ engine, scene, written, progress, work, solve, addWarnings });
    progress.clear();
    print(options.json ? JSON.stringify({ ...report.json, warnings }) : report.text());
  } finally {
    progress.clear();
    await engine.close();
  }
}
