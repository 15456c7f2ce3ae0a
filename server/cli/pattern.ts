import type { Command } from 'commander';
import { InputError } from '../../shared/errors.ts';
import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import { parseAngle, parseRange } from '../../shared/text/quantities.ts';
import type { Direction, PatternSample } from '../../shared/results/results.ts';
import { sceneWarnings } from '../../shared/scene/checks.ts';
import { levelName, levelOf, patternTable } from '../../shared/results/tables.ts';
import { counted } from '../../shared/text/wording.ts';
import { commandOnScene, examples, from, type CommonOptions } from './options.ts';
import { aligned, checkCsvPath, components, fixed, savedAsCsv } from './output.ts';
import { costText } from './progress.ts';
import { runCommand, type Job } from './run.ts';

interface PatternOptions extends CommonOptions {
  theta: string;
  phi: string;
  monostatic?: boolean;
  out?: string;
}

/** Each θ in turn, with φ running fastest. */
function readDirections(options: PatternOptions): Direction[] {
  const limit = INPUT_LIMITS.directions;
  const thetas = from('--theta', () => parseRange(options.theta, parseAngle, limit));
  const phis = from('--phi', () => parseRange(options.phi, parseAngle, limit));
  const count = thetas.length * phis.length;
  if (count > limit) {
    throw new InputError(`--theta and --phi make ${counted(count)} directions; the limit is ${counted(limit)}.`);
  }
  return thetas.flatMap((theta) => phis.map((phi) => ({ theta, phi })));
}

function echoes(
  { engine, scene, progress, work, addWarnings }: Job,
  directions: Direction[],
): Promise<PatternSample[]> {
  if (!scene.planeWave) {
    throw new InputError('--monostatic needs a planeWave in the scene, to give the polarization.', 'planeWave');
  }
  const cost = engine.estimate(scene);
  progress.note(`Solving: ${costText(cost)}, then each direction in turn`);
  // An echo is taken with the feeds shorted.
  addWarnings(sceneWarnings({ ...scene, feeds: scene.feeds.map((feed) => ({ ...feed, voltage: 0 })) }));
  return engine.monostatic(scene, directions, work);
}

const table = (samples: PatternSample[]): string =>
  aligned([
    ['θ (°)', 'φ (°)', levelName(samples[0]), 'normalized', 'Eθ (V)', 'Eφ (V)'],
    ...samples.map((sample) => [
      ...[String(sample.theta), String(sample.phi), fixed(levelOf(sample), 2), fixed(sample.normalized, 5)],
      ...components(sample.E),
    ]),
  ]);

export const patternCommand = (): Command =>
  commandOnScene('pattern', 'the far field, with gain or radar cross-section')
    .option('--theta <range>', 'degrees from +z: one value, or start:stop:step', '90')
    .option('--phi <range>', 'degrees from +x: one value, or start:stop:step', '0:360:5')
    .option('--monostatic', 'the echo of a plane wave from each direction in turn')
    .option('--out <file>', 'write a .csv')
    .addHelpText(
      'after',
      examples(
        'pattern paper --theta 110 --phi 0:360:5',
        'pattern paper --theta 0:180:1 --phi 90 --out cut.csv',
        'pattern plate --monostatic --phi 0:90:2',
      ),
    )
    .action((argument: string, options: PatternOptions) =>
      runCommand(argument, options, async (job) => {
        const wanted = readDirections(options);
        checkCsvPath(options.out, [argument]);
        const directions = options.monostatic
          ? await echoes(job, wanted)
          : await job.engine.pattern(await job.solve(), wanted, job.work);
        return savedAsCsv(options.out, patternTable(job.scene, directions, options), {
          json: { directions },
          text: () => table(directions),
        });
      }),
    );
