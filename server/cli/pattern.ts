import { type Command, Option } from 'commander';
import { InputError } from '../../shared/errors.ts';
import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import { parseAngle, parseRange } from '../../shared/text/quantities.ts';
import { alongCut, type Cut, CUTS } from '../../shared/results/cuts.ts';
import { DEFINITIONS } from '../../shared/results/definitions.ts';
import type { Direction, PatternSample } from '../../shared/results/results.ts';
import { sceneWarnings } from '../../shared/scene/checks.ts';
import { type CutSample, levelName, levelOf, patternTable } from '../../shared/results/tables.ts';
import { counted } from '../../shared/text/wording.ts';
import { commandOnScene, examples, from, type CommonOptions } from './options.ts';
import { aligned, checkCsvPath, components, fixed, savedAsCsv } from './output.ts';
import { costText } from './progress.ts';
import { runCommand, type Job } from './run.ts';

interface PatternOptions extends CommonOptions {
  theta: string;
  phi: string;
  monostatic?: boolean;
  cut?: Cut;
  angle?: string;
  out?: string;
}

const WHOLE_CUT = '-180:180:1';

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

async function throughPeak({ engine, solve, work }: Job, cut: Cut, angles: number[]): Promise<CutSample[]> {
  const solution = await solve();
  const { peak } = await engine.radiation(solution, work);
  const directions = angles.map((angle) => alongCut(peak, cut, angle));
  return (await engine.pattern(solution, directions, work)).map((sample, i) => ({ ...sample, angle: angles[i] }));
}

/** Checks the options at once, and returns the work. */
function planned(job: Job, options: PatternOptions): () => Promise<CutSample[]> {
  const { cut, angle } = options;
  if (cut) {
    const angles = from('--angle', () => parseRange(angle ?? WHOLE_CUT, parseAngle, INPUT_LIMITS.directions));
    return () => throughPeak(job, cut, angles);
  }
  if (angle !== undefined) throw new InputError('--angle runs along a cut: give --cut theta or --cut phi.');
  const wanted = readDirections(options);
  return async () =>
    options.monostatic ? echoes(job, wanted) : job.engine.pattern(await job.solve(), wanted, job.work);
}

function table(samples: CutSample[]): string {
  const [isCut, hasGain] = [samples[0].angle !== undefined, samples[0].gainDbi !== undefined];
  const rows = samples.map((sample) => [
    ...(isCut
      ? [String(sample.angle), fixed(sample.theta, 3), fixed(sample.phi, 3)]
      : [sample.theta, sample.phi].map(String)),
    ...[fixed(levelOf(sample), 2), fixed(sample.normalized, 5), ...components(sample.E)],
    ...(hasGain ? [fixed(sample.coPolarDbi, 2), fixed(sample.crossPolarDbi, 2)] : []),
    ...[fixed(sample.axialRatioDb, 2), sample.sense],
  ]);
  const header = [
    ...(isCut ? ['from peak (°)'] : []),
    ...['θ (°)', 'φ (°)', levelName(samples[0]), 'normalized', 'Eθ (V)', 'Eφ (V)'],
    ...(hasGain ? ['co (dBi)', 'cross (dBi)'] : []),
    ...['axial ratio (dB)', 'sense'],
  ];
  const { gain, coPolar, crossPolar, rcs, axialRatio } = DEFINITIONS;
  const key = { ...(hasGain ? { gain, co: coPolar, cross: crossPolar } : { RCS: rcs }), 'axial ratio': axialRatio };
  return `${aligned([header, ...rows], [header.length - 1])}\n\n${aligned(Object.entries(key), [0, 1])}`;
}

export const patternCommand = (): Command =>
  commandOnScene('pattern', 'the far field, with gain or radar cross-section')
    .option('--theta <range>', 'degrees from +z: one value, or start:stop:step', '90')
    .option('--phi <range>', 'degrees from +x: one value, or start:stop:step', '0:360:5')
    .option('--monostatic', 'the echo of a plane wave from each direction in turn')
    .addOption(
      new Option('--cut <along>', 'in place of --theta and --phi: the great circle through the peak')
        .choices(CUTS)
        .conflicts(['theta', 'phi', 'monostatic']),
    )
    .option('--angle <range>', `degrees from the peak, along the cut (default: ${WHOLE_CUT})`)
    .option('--out <file>', 'write a .csv')
    .addHelpText(
      'after',
      examples(
        'pattern paper --theta 110 --phi 0:360:5',
        'pattern paper --theta 0:180:1 --phi 90 --out cut.csv',
        'pattern steered-beam --cut phi --angle -30:30:2',
        'pattern plate --monostatic --phi 0:90:2',
      ),
    )
    .action((argument: string, options: PatternOptions) =>
      runCommand(argument, options, async (job) => {
        const compute = planned(job, options);
        checkCsvPath(options.out, [argument]);
        const directions = await compute();
        return savedAsCsv(options.out, patternTable(job.scene, directions, options), {
          json: { directions },
          text: () => table(directions),
        });
      }),
    );
