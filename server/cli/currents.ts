import type { Command } from 'commander';
import { InputError } from '../../shared/errors.ts';
import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import { unitSymbol } from '../../shared/text/quantities.ts';
import type { Currents } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { currentsTable } from '../../shared/results/tables.ts';
import { quote } from '../../shared/text/wording.ts';
import { commandOnScene, examples, parseSize, type CommonOptions } from './options.ts';
import { aligned, checkCsvPath, components, figure, polar, savedAsCsv } from './output.ts';
import { runCommand } from './run.ts';

interface CurrentsOptions extends CommonOptions {
  size: string;
  out?: string;
}

function readSize(text: string): { columns: number; rows: number } {
  const [columns, rows] = parseSize(text, 2);
  if (Math.min(columns, rows) >= 1 && Math.max(columns, rows) <= INPUT_LIMITS.currentSamples) return { columns, rows };
  throw new InputError(`--size: ${quote(text)} must have sides from 1 to ${INPUT_LIMITS.currentSamples}.`);
}

function tables(scene: Scene, { mirror, feeds }: Currents): string {
  const place = ['x', 'y', 'z'].map((axis) => `${axis} (${unitSymbol(scene.units)})`);
  const onMirror = mirror && [
    [...place, 'Jx (A/m)', 'Jy (A/m)', 'Jz (A/m)', 'charge (C/m²)'],
    ...mirror.samples.map(({ position, J, charge }) => [
      ...position.map((c) => figure(c)),
      ...components(J),
      polar(charge),
    ]),
  ];
  const onFeeds = feeds.map(({ samples }) => [
    [place[2], 'current (A)', 'charge (C/m)'],
    ...samples.map(({ position, current, charge }) => [figure(position[2]), polar(current), polar(charge)]),
  ]);
  const sections = onFeeds.map((rows, i) => `feeds[${i}]\n${aligned(rows)}`);
  if (onMirror) sections.unshift(`Mirror\n${aligned(onMirror)}`);
  return sections.join('\n\n') || 'The scene has no metal.';
}

export const currentsCommand = (): Command =>
  commandOnScene('currents', 'current and charge on the mirror and along each feed')
    .option('--size <WxH>', 'samples across the mirror and along z; each feed gets H', '21x21')
    .option('--out <file>', 'write a .csv')
    .addHelpText('after', examples('currents dipole', 'currents paper --size 100x100 --out currents.csv'))
    .action((argument: string, options: CurrentsOptions) =>
      runCommand(argument, options, async ({ engine, scene, solve, work }) => {
        const size = readSize(options.size);
        checkCsvPath(options.out, [argument]);
        const currents = await engine.currents(await solve(), size, work);
        return savedAsCsv(options.out, currentsTable(scene, currents), {
          json: { units: scene.units, ...currents },
          text: () => tables(scene, currents),
        });
      }),
    );
