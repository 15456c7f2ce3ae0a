import type { Command } from 'commander';
import { InputError } from '../../shared/errors.ts';
import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import { DEFINITIONS, EXPOSURE_CAVEAT } from '../../shared/results/definitions.ts';
import { exposureLevels } from '../../shared/results/exposure.ts';
import type { FieldPart } from '../../shared/results/grid.ts';
import type { NamedPoint } from '../../shared/text/point-table.ts';
import { checkReach, parseVector, unitSymbol } from '../../shared/text/quantities.ts';
import type { Probe } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { probeTable } from '../../shared/results/tables.ts';
import { counted, oneLine, rounded } from '../../shared/text/wording.ts';
import { loadPoints } from './inputs.ts';
import { commandOnScene, dutyOption, examples, from, partOption, type CommonOptions } from './options.ts';
import { aligned, checkCsvPath, components, figure, savedAsCsv, type Report } from './output.ts';
import { runCommand, type Job } from './run.ts';

/** A point on the command line, or a file of them. */
type Source = { at: string } | { path: string };

interface ProbeOptions extends CommonOptions {
  part: FieldPart;
  duty?: number;
  out?: string;
}

async function readPoints(source: Source, scene: Scene, options: ProbeOptions): Promise<NamedPoint[]> {
  if ('path' in source) return loadPoints(source.path, scene, options);
  return from('--at', () => {
    const position = parseVector(source.at, scene);
    checkReach(position, scene);
    return [{ position }];
  });
}

type NamedProbe = Probe & { name?: string };

const positionTitles = ({ units }: Scene): string[] => ['x', 'y', 'z'].map((axis) => `${axis} (${unitSymbol(units)})`);
const positionCells = ({ position }: Probe): string[] => position.map((coordinate) => rounded(coordinate, 10));

function exposureTable(scene: Scene, probes: NamedProbe[], duty: number): string {
  const header = [...positionTitles(scene), 'RMS E (V/m)', 'RMS H (A/m)', 'Density (W/m²)', ''];
  const rows = probes.map((found) => [
    ...positionCells(found),
    ...[found.rmsE, found.rmsH, found.density].map((level) => figure(level)),
    oneLine(found.name ?? ''),
  ]);
  const key = [
    ['Duty cycle', `${rounded(100 * duty)} %`],
    ['RMS', DEFINITIONS.rms],
    ['Density', DEFINITIONS.density],
  ];
  return `${aligned([header, ...rows], [header.length - 1])}\n\n${aligned(key, [0, 1])}\n${EXPOSURE_CAVEAT}`;
}

function fieldTable(scene: Scene, probes: NamedProbe[]): string {
  const header = [
    ...positionTitles(scene),
    ...['|E| (V/m)', '± error', 'Ex (V/m)', 'Ey (V/m)', 'Ez (V/m)', '|H| (A/m)', '± error', ''],
  ];
  const rows = probes.map(({ E, H, magnitude, error, errorH, name, note }, i) => [
    ...positionCells(probes[i]),
    ...[figure(magnitude), figure(error, 2), ...(E ? components(E) : ['-', '-', '-'])],
    ...[figure(H && Math.hypot(...H.flat())), figure(errorH, 2)],
    oneLine([name, note].filter(Boolean).join(': ')),
  ]);
  return aligned([header, ...rows], [header.length - 1]);
}

async function probe(job: Job, argument: string, sources: Source[], options: ProbeOptions): Promise<Report> {
  const { engine, scene } = job;
  const { out, part, duty } = options;
  if (sources.length === 0) throw new InputError('Say where to probe, with --at X,Y,Z or --points FILE.');
  const inputs = [argument, ...sources.flatMap((source) => ('path' in source ? source.path : []))];
  if (inputs.filter((path) => path === '-').length > 1)
    throw new InputError('Only one input can be -, standard input.');
  checkCsvPath(out, inputs);
  const lists = [];
  for (const source of sources) lists.push(await readPoints(source, scene, options));
  const wanted = lists.flat();
  if (out !== undefined && wanted.length > INPUT_LIMITS.points) {
    const most = counted(INPUT_LIMITS.points);
    job.addWarnings([`${out} will hold ${counted(wanted.length)} points, and --points reads ${most} from one file.`]);
  }
  const positions = wanted.map(({ position }) => position);
  const names = wanted.map(({ name }) => name);
  const probes = await engine.probe(await job.solve(), positions, { ...job.work, part });
  const points = probes.map((found, i) => ({ name: names[i], ...found, ...exposureLevels(found, duty) }));
  return savedAsCsv(out, probeTable(scene, probes, { names, part, duty }), {
    json: { units: scene.units, duty: duty ?? 1, points },
    text: () => fieldTable(scene, points) + (duty === undefined ? '' : `\n\n${exposureTable(scene, points, duty)}`),
  });
}

export function probeCommand(): Command {
  // Both options feed one list, which keeps the order in which they were given.
  const sources: Source[] = [];
  return commandOnScene('probe', 'E and H at points, with error estimates; with --duty, RMS values and power density')
    .option('--at <x,y,z>', 'a point, in the scene’s units; may be repeated', (at) => sources.push({ at }))
    .option('--points <file>', 'a table with columns x, y, z, or - for standard input', (path) =>
      sources.push({ path }),
    )
    .addOption(partOption())
    .addOption(dutyOption())
    .option('--out <file>', 'write a .csv')
    .addHelpText(
      'after',
      examples('probe paper --at 0,1,0 --at -2.501,-2.479,0', 'probe paper --points points.csv --out field.csv'),
    )
    .action((argument: string, options: ProbeOptions) =>
      runCommand(argument, options, (job) => probe(job, argument, sources, options)),
    );
}
