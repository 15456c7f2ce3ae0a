import type { Command } from 'commander';
import { csvLines } from '../../shared/text/csv.ts';
import { InputError } from '../../shared/errors.ts';
import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import { REFERENCE_IMPEDANCE, standingWaveRatio } from '../../shared/results/network.ts';
import type { SweepSample } from '../../shared/wire/protocol.ts';
import { formatFrequency, parseFrequency, parseRange, parseResistance } from '../../shared/text/quantities.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { sweepLevels, sweepTable } from '../../shared/results/tables.ts';
import { touchstoneEnding, touchstoneLines } from '../../shared/results/touchstone.ts';
import { frequencyWarning } from '../../shared/text/unit-slips.ts';
import { quote } from '../../shared/text/wording.ts';
import { inChunks } from '../formats/chunks.ts';
import { checkWritable, writeWhole } from '../formats/whole-file.ts';
import { estimateSweep, sweep } from '../pool/sweep.ts';
import { commandOnScene, examples, formatOf, from, repeated, type CommonOptions } from './options.ts';
import { aligned, fixed, rectangular, type Report } from './output.ts';
import { costText } from './progress.ts';
import { runCommand, type Job } from './run.ts';

interface SweepOptions extends CommonOptions {
  frequency: string;
  reference: string;
  out?: string[];
}

/** `280:320:2MHz` would start at 280 Hz, which no one means. */
function readFrequencies(text: string): number[] {
  const named = text.split(':').map((part) => /hz\s*$/i.test(part));
  if (named.includes(true) && named.includes(false)) {
    throw new InputError(`${quote(text)} is ambiguous: give each part its unit, as in 280MHz:320MHz:2MHz`);
  }
  return parseRange(text, parseFrequency, INPUT_LIMITS.sweepSteps).sort((a, b) => a - b);
}

function readReference(text: string): number {
  const ohms = parseResistance(text);
  if (ohms >= 1e-3 && ohms <= 1e6) return ohms;
  throw new InputError(`${quote(text)} must be from 0.001 to 1000000 Ω`);
}

/** The ports of a Touchstone file, or undefined for CSV. Its ending may count every feed, or the driven ones. */
function portsOf(path: string, { feeds }: Scene): number[] | undefined {
  if (feeds.length === 0 && /\.s\d+p$/i.test(path)) {
    throw new InputError(
      '--out: a Touchstone file holds the S-parameters of feeds, and this scene has no feed. Write a .csv for its gain or RCS.',
    );
  }
  const all = feeds.map((_, i) => i);
  const choices = [all, all.filter((i) => feeds[i].voltage !== 0)].filter((ports) => ports.length > 0);
  const endings = choices.map((ports) => touchstoneEnding(ports.length));
  const format = formatOf(path, [...new Set(endings), 'csv']);
  return format === 'csv' ? undefined : choices[endings.indexOf(format)];
}

function table(scene: Scene, samples: SweepSample[], reference: number): string {
  const driven = scene.feeds.flatMap(({ voltage }, i) => (voltage === 0 ? [] : i));
  const levels = sweepLevels(samples);
  return aligned([
    ['frequency', ...driven.flatMap((i) => [`Z${i + 1} (Ω)`, 'VSWR']), ...levels.map(({ name }) => name)],
    ...samples.map(({ frequency, feeds, peak }) => [
      formatFrequency(frequency),
      ...driven.flatMap((i) => [
        rectangular(feeds[i].impedance),
        fixed(standingWaveRatio(feeds[i].impedance, reference), 2),
      ]),
      ...levels.map(({ key }) => fixed(peak?.[key], 2)),
    ]),
  ]);
}

async function solveEach(
  { engine, scene, progress, work, addWarnings }: Job,
  frequencies: number[],
  typed: string,
): Promise<SweepSample[]> {
  const cost = costText(estimateSweep(engine, scene, frequencies));
  progress.note(
    `Solving${frequencies.length > 1 ? ` at ${frequencies.length} frequencies, in all` : ''}: ${frequencies.length > 1 ? 'up to ' : ''}${cost}`,
  );
  // The scene's own frequency still sets its size, wherever that is in wavelengths.
  const slips = [
    frequencyWarning('frequency', scene.frequency),
    frequencyWarning('--frequency', frequencies[0], typed),
  ];
  addWarnings(slips.filter((slip) => slip !== undefined));
  const samples = [];
  // A warning is given where it first applies, not again with each frequency's figures.
  const kinds = new Set<string>();
  const kindOf = (warning: string): string => warning.replace(/(?<![[\d])\d[\d.,e+-]*/g, '');
  for await (const { warnings, ...sample } of sweep(engine, scene, frequencies, work)) {
    const slip = frequencyWarning('frequency', sample.frequency);
    const fresh = warnings.filter((warning) => warning !== slip && !kinds.has(kindOf(warning)));
    for (const warning of fresh) kinds.add(kindOf(warning));
    addWarnings(fresh.map((warning) => `First at ${formatFrequency(sample.frequency)}: ${warning}`));
    samples.push(sample);
  }
  return samples;
}

async function sweepToFiles(job: Job, argument: string, options: SweepOptions): Promise<Report> {
  const { scene } = job;
  const frequencies = from('--frequency', () => readFrequencies(options.frequency));
  const reference = from('--reference', () => readReference(options.reference));
  const paths = options.out ?? [];
  const files = paths.map((path) => ({ path, ports: portsOf(path, scene) }));
  for (const path of paths) checkWritable(path, [argument]);
  const samples = await solveEach(job, frequencies, options.frequency);
  for (const { path, ports } of files) {
    const lines = ports
      ? touchstoneLines(scene, samples, { reference, ports })
      : csvLines(sweepTable(scene, samples, { reference }));
    await writeWhole(path, inChunks(lines));
  }
  return {
    json: { samples, files: paths },
    text: () => [table(scene, samples, reference), ...paths.map((path) => `Wrote ${path}`)].join('\n'),
  };
}

export const sweepCommand = (): Command =>
  commandOnScene('sweep', 'impedance and gain over frequency, at a fixed physical size')
    .requiredOption('--frequency <range>', 'one value, or start:stop:step')
    .option('--out <file>', 'Touchstone (.sNp for N feeds) or .csv; may be repeated', repeated)
    .option('--reference <ohms>', 'for S-parameters and VSWR', String(REFERENCE_IMPEDANCE))
    .addHelpText(
      'after',
      examples(
        'sweep paper --frequency 280MHz:320MHz:2MHz --out paper.s1p',
        'sweep dipole --frequency 250MHz:350MHz:10MHz --reference 75 --out dipole.csv',
      ),
    )
    .action((argument: string, options: SweepOptions) =>
      runCommand(argument, options, (job) => sweepToFiles(job, argument, options)),
    );
