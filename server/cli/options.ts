// What the commands' options have in common.
import { extname } from 'node:path';
import { Command, Option } from 'commander';
import { InputError } from '../../shared/errors.ts';
import { INPUT_LIMITS } from '../../shared/input-limits.ts';
import { LIMIT_NAMES, parseDuty, parseLimit } from '../../shared/results/exposure.ts';
import { DEFAULT_PRESET } from '../../shared/scene/presets.ts';
import { parseNumber } from '../../shared/text/quantities.ts';
import { ACCURACIES, METHODS } from '../../shared/scene/keys.ts';
import type { Accuracy, Method } from '../../shared/scene/scene.ts';
import { listed, quote } from '../../shared/text/wording.ts';

export interface CommonOptions {
  method?: Method;
  accuracy?: Accuracy;
  threads?: number;
  encoding?: string;
  json?: boolean;
  quiet?: boolean;
}

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  mirrorfield ${line}`).join('\n')}`;

/** Puts the flag or the file that a value came from before any complaint about it. */
export function from<Value>(source: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${source}: ${error.message.replace(/(?<![.?])$/, '.')}`, error.key);
  }
}

export const wholeNumber =
  (flag: string, least: number, most: number) =>
  (text: string): number =>
    from(flag, () => {
      const value = parseNumber(text);
      if (Number.isInteger(value) && value >= least && value <= most) return value;
      throw new InputError(`${quote(text)} must be a whole number from ${least} to ${most}`);
    });

/** `WxH`, or with `sides` of 3, `WxHxD`. */
export function parseSize(text: string, sides: 2 | 3): number[] {
  const parts = text.split(/[x×]/i);
  if (parts.length === sides && parts.every((part) => /^\s*\d+\s*$/.test(part))) return parts.map(Number);
  throw new InputError(`--size: ${quote(text)} must be ${sides === 2 ? 'WxH, as in 64x48' : 'WxHxD, as in 64x64x32'}.`);
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const endingOf = (path: string): string => extname(path).slice(1).toLowerCase();

export function formatOf<Format extends string>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((candidate) => candidate === endingOf(path));
  if (format) return format;
  throw new InputError(`--out: ${path} must end in ${listed(formats.map((ending) => `.${ending}`))}.`);
}

export const partOption = (): Option =>
  new Option('--part <part>', 'the whole field, or what the mirror alone radiates')
    .choices(['total', 'mirror'])
    .default('total');

export const dutyOption = (): Option =>
  new Option('--duty <share>', 'of the time for which the sources are on, as 0.25 or 25% (default: 1)').argParser(
    (text) => from('--duty', () => parseDuty(text)),
  );

export const limitOption = (purpose: string): Option =>
  new Option('--limit <name>', `${purpose}: ${listed([...LIMIT_NAMES, 'a density in W/m²'])}`).argParser((text) =>
    from('--limit', () => parseLimit(text)),
  );

/** A command that takes a scene, with the options that all such commands share. */
export function commandOnScene(name: string, summary: string): Command {
  return new Command(name)
    .description(summary)
    .argument('[scene]', 'a JSON or YAML file, a preset’s name, or - for standard input', DEFAULT_PRESET.id)
    .optionsGroup('Common options:')
    .addOption(new Option('--method <method>', 'overrides the scene’s method').choices(METHODS))
    .addOption(new Option('--accuracy <accuracy>', 'overrides the scene’s accuracy').choices(ACCURACIES))
    .option(
      '--threads <count>',
      'threads to work on (default: the cores within the CPU quota; fewer if memory is short)',
      wholeNumber('--threads', 1, INPUT_LIMITS.threads),
    )
    .option('--encoding <name>', 'the code page of input files that are not Unicode, as in windows-1250')
    .option('--json', 'print one JSON document')
    .option('-q, --quiet', 'show no progress')
    .optionsGroup('Options:');
}
