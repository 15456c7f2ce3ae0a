import type { Command } from 'commander';
import { InputError } from '../../shared/errors.ts';
import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import { unitSymbol } from '../../shared/text/quantities.ts';
import type { Currents } from '../../shared/results/results.ts';
import { MIRROR_KEYS } from '../../shared/scene/geometry.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { currentsTable, samplesOnMetal } from '../../shared/results/tables.ts';
import { quote } from '../../shared/text/wording.ts';
import { commandOnScene, examples, parseSize, type CommonOptions } from './options.ts';
import { aligned, checkCsvPath, components, figure, polar, savedAsCsv } from './output.ts';
import { runCommand } from './run.ts';

interface CurrentsOptions extends CommonOptions {
  size: string;
  out?: string;
}

const TITLES = { mirror: 'Mirror', subreflector: 'Subreflector' };

function readSize(text: string): { columns: number; rows: number } {
  const [columns, rows] = parseSize(text, 2);
  if (Math.min(columns, rows) >= 1 && Math.max(columns, rows) <= INPUT_LIMITS.currentSamples) return { columns, rows };
  throw new InputError(`--size: ${quote(text)} must have sides from 1 to ${INPUT_LIMITS.currentSamples}.`);
}

function tables(scene: Scene, currents: Currents): string {
  const place = ['x', 'y', 'z'].map((axis) => `${axis} (${unitSymbol(scene.units)})`);
  const onMirrors = MIRROR_KEYS.flatMap((key) => {
    const rows = samplesOnMetal(currents[key]).map(({ position, J, charge }) => [
      ...position.map((c) => figure(c)),
      ...components(J),
      polar(charge),
    ]);
    const header = [...place, 'Jx (A/m)', 'Jy (A/m)', 'Jz (A/m)', 'charge (C/m²)'];
    return currents[key] ? `${TITLES[key]}\n${aligned([header, ...rows])}` : [];
  });
  const onFeeds = currents.feeds.map(({ samples }, i) => {
    // Along an upright feed, only z changes.
    const axes = scene.feeds[i].direction ? [0, 1, 2] : [2];
    const header = [...axes.map((axis) => place[axis]), 'current (A)', 'charge (C/m)'];
    const rows = samples.map(({ position, current, charge }) => [
      ...axes.map((axis) => figure(position[axis])),
      polar(current),
      polar(charge),
    ]);
    return `feeds[${i}]\n${aligned([header, ...rows])}`;
  });
  return [...onMirrors, ...onFeeds].join('\n\n') || 'The scene has no metal.';
}

export const currentsCommand = (): Command =>
  commandOnScene('currents', 'current and charge on the mirrors and along each feed')
    .option('--size <WxH>', 'samples along x and z of each mirror; each feed gets H', '21x21')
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
