import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { nearestWord } from '../../shared/text/wording.ts';
import { maskAddresses } from '../sweep/address.ts';
import { currentsCommand } from './currents.ts';
import { exposureCommand } from './exposure.ts';
import { mapCommand } from './map.ts';
import { examples } from './options.ts';
import { patternCommand } from './pattern.ts';
import { presetsCommand } from './presets.ts';
import { probeCommand } from './probe.ts';
import { sceneCommand } from './scene.ts';
import { schemaCommand } from './schema.ts';
import { serveCommand } from './serve.ts';
import { solveCommand } from './solve.ts';
import { sweepCommand } from './sweep.ts';
import { workerCommand } from './worker.ts';

const COMMANDS = [
  ...[serveCommand, solveCommand, probeCommand, patternCommand, mapCommand, currentsCommand, exposureCommand],
  ...[sweepCommand, workerCommand, presetsCommand, sceneCommand, schemaCommand],
];

/** `--at A B` becomes `--at A --at B`, since a point that starts with a minus would pass for an option. */
export function spreadPoints(argv: readonly string[]): string[] {
  const spread: string[] = [];
  for (const word of argv) {
    if (spread.at(-2) === '--at' && /^[-+−]?\.?\d.*[,;].*[,;]/.test(word)) spread.push('--at');
    spread.push(word);
  }
  return spread;
}

/** Commander suggests names that are far from what was typed, so the rule for a scene's keys takes its place. */
function withNearSuggestions(command: Command): Command {
  return command.showSuggestionAfterError(false).configureOutput({
    outputError(original, write) {
      const message = maskAddresses(original);
      const [, kind, typed = ''] = /unknown (option|command) '-*([^'=]*)/.exec(message) ?? [];
      const flags = command.options.map(({ long = '' }) => long.slice(2));
      const meant = nearestWord(typed, kind === 'option' ? flags : command.commands.map((known) => known.name()));
      write(meant ? `${message.trimEnd()}. Did you mean ${kind === 'option' ? '--' : ''}${meant}?\n` : message);
    },
  });
}

export function createProgram(): Command {
  const manifest = readFileSync(new URL('../../../package.json', import.meta.url), 'utf8');
  const { version, description } = JSON.parse(manifest) as { version: string; description: string };
  const program = new Command('mirrorfield')
    .description(`${description}.`)
    .version(version)
    .exitOverride()
    .addHelpText(
      'after',
      examples(
        'serve',
        'solve paper',
        'probe paper --at 0,1,0',
        'map paper --plane z=0 --window -6,6,-5,7 --size 1024x1024 --out field.png',
        'help map',
      ),
    );
  for (const create of COMMANDS) program.addCommand(withNearSuggestions(create().exitOverride()));
  return withNearSuggestions(program);
}
