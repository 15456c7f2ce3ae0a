import { Command } from 'commander';
import { PRESETS } from '../../shared/scene/presets.ts';
import { examples } from './options.ts';
import { aligned, print } from './output.ts';

export const presetsCommand = (): Command =>
  new Command('presets')
    .description('list the built-in scenes')
    .option('--json', 'print one JSON document')
    .addHelpText('after', examples('presets'))
    .action(({ json }: { json?: boolean }) => {
      const rows = PRESETS.map(({ id, lesson }) => [id, lesson]);
      const presets = (): object[] => PRESETS.map((preset) => ({ ...preset, written: undefined }));
      print(json ? JSON.stringify({ presets: presets() }) : aligned(rows, [0, 1]));
    });
