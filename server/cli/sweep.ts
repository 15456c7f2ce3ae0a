import type { Command } from 'commander';
import { InputError } from '../../shared/errors.ts';
import { checkReference, REFERENCE_IMPEDANCE } from '../../shared/results/network.ts';
import type { Scene, Vector } from '../../shared/scene/scene.ts';
import type { WrittenScene } from '../../shared/scene/written.ts';
import { checkSweep, type Sweep } from '../../shared/sweep/grid.ts';
import { parseAxis, parseFrequencies } from '../../shared/sweep/ranges.ts';
import { checkReach, parseResistance, parseVector } from '../../shared/text/quantities.ts';
import { frequencyWarning } from '../../shared/text/unit-slips.ts';
import { readAddress } from '../sweep/address.ts';
import { commandOnScene, examples, from, repeated, type CommonOptions } from './options.ts';
import { runCommand } from './run.ts';
import { prepareFiles } from './sweep-files.ts';
import { samplesText } from './sweep-text.ts';

interface SweepOptions extends CommonOptions {
  frequency?: string;
  vary?: string[];
  at?: string[];
  reference: string;
  out?: string[];
  queue?: string;
}

function readPoint(text: string, scene: Scene): Vector {
  const point = parseVector(text, scene);
  checkReach(point, scene);
  return point;
}

function readSweep(
  { scene, written }: WrittenScene,
  { frequency, vary = [], at = [], reference }: SweepOptions,
): Sweep {
  if (frequency === undefined && vary.length === 0) {
    throw new InputError('Say what to sweep, with --frequency RANGE or --vary KEY=RANGE.');
  }
  const sweep = {
    scene,
    written,
    vary: vary.map((text) => from('--vary', () => parseAxis(text, scene))),
    ...(frequency !== undefined && { frequencies: from('--frequency', () => parseFrequencies(frequency)) }),
    points: at.map((text) => from('--at', () => readPoint(text, scene))),
    reference: from('--reference', () => checkReference(parseResistance(reference))),
  };
  checkSweep(sweep);
  return sweep;
}

const SCALED_METAL =
  'This scene is in wavelengths, so --vary frequency scales its metal too. To keep the physical size, use --frequency.';

function frequencySlips({ scene, vary, frequencies }: Sweep, options: SweepOptions): string[] {
  const axis = vary.findIndex(({ key }) => key === 'frequency');
  const slips =
    axis < 0
      ? [
          // The scene's own frequency still sets its size, wherever that is in wavelengths.
          frequencyWarning('frequency', scene.frequency),
          frequencies && frequencyWarning('--frequency', frequencies[0], options.frequency),
        ]
      : [
          frequencyWarning('--vary frequency', Math.min(...vary[axis].values), options.vary?.[axis]),
          scene.units === 'wavelength' ? SCALED_METAL : undefined,
        ];
  return slips.filter((slip) => slip !== undefined);
}

async function runSweep(argument: string, options: SweepOptions): Promise<void> {
  const { queue, out: paths = [] } = options;
  const address = queue === undefined ? undefined : from('--queue', () => readAddress(queue));
  let delivered: (() => void) | undefined;
  // With a queue, this machine only plans.
  await runCommand(argument, address ? { ...options, threads: 1 } : options, async (job) => {
    const sweep = readSweep(job, options);
    const write = prepareFiles(paths, sweep, argument);
    const { collectSamples } = await import('./sweep-run.ts');
    const { samples, journal } = await collectSamples(job, sweep, address, frequencySlips(sweep, options));
    await write(samples);
    delivered = journal.discard;
    return {
      // The document has each kind of warning once.
      json: {
        samples: samples.map((sample) => ({ ...sample, warnings: undefined })),
        reference: sweep.reference,
        files: paths,
      },
      text: () => [samplesText(sweep, samples), ...paths.map((path) => `Wrote ${path}`)].join('\n'),
    };
  });
  // Behind the result, which a full disk or a slow pipe may still hold up.
  process.stdout.write('', (error) => error ?? delivered?.());
}

export const sweepCommand = (): Command =>
  commandOnScene('sweep', 'impedance, gain and the beam over frequency, or over any number of the scene')
    .option('--frequency <range>', 'one value, or start:stop:step, at a fixed physical size')
    .option('--vary <key=range>', 'a number of the scene; repeat it for a grid, whose last runs fastest', repeated)
    .option('--at <x,y,z>', 'a point at which each sample gives the field; may be repeated', repeated)
    .option('--out <file>', 'Touchstone (.sNp for N feeds) or .csv; may be repeated', repeated)
    .option('--reference <ohms>', 'for S-parameters, VSWR and the realized gain', String(REFERENCE_IMPEDANCE))
    .option('--queue <address>', 'have the workers at redis://HOST:PORT compute the samples')
    .addHelpText(
      'after',
      examples(
        'sweep paper --frequency 280MHz:320MHz:2MHz --out paper.s1p',
        'sweep dipole --frequency 250MHz:350MHz:10MHz --reference 75 --out dipole.csv',
        'sweep paper --vary "feeds[0].position[1]=-0.5:0.5:0.1" --at 0,2,0',
        'sweep offset-dish --vary mirror.focalLength=3:5:1 --vary "horns[0].taper=8:14:2" --out grid.csv',
      ),
    )
    .action(runSweep);
