import type { Command } from 'commander';
import { sceneWarnings } from '../../shared/scene/checks.ts';
import { loadScene } from './inputs.ts';
import { commandOnScene, examples, type CommonOptions } from './options.ts';
import { print, warn } from './output.ts';

export const sceneCommand = (): Command =>
  commandOnScene('scene', 'check a scene, and print it as YAML or JSON with its defaults filled in')
    .addHelpText('after', examples('scene paper > antenna.yaml', 'scene antenna.yaml --json'))
    .action(async (argument: string, options: CommonOptions) => {
      const { scene } = await loadScene(argument, options);
      sceneWarnings(scene).forEach(warn);
      print(options.json ? JSON.stringify(scene, null, 2) : (await import('yaml')).stringify(scene).trimEnd());
    });
