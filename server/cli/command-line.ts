// Runs the command that the process was given, and exports the promise of its end.
import { inspect } from 'node:util';
import { CommanderError } from 'commander';
import { InputError } from '../../shared/errors.ts';
import { oneLine } from '../../shared/text/wording.ts';
import { allowCompilerTuning } from '../pool/compiler-tuning.ts';
import { maskAddresses } from '../sweep/address.ts';
import { createProgram, spreadPoints } from './program.ts';

const [FAILURE, BAD_INPUT] = [1, 2];

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help.
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
    return;
  }
  process.stderr.write(`error: ${oneLine(maskAddresses(error instanceof Error ? error.message : String(error)))}\n`);
  if (process.env.MIRRORFIELD_DEBUG) console.error(maskAddresses(inspect(error)));
  process.exitCode = error instanceof InputError ? BAD_INPUT : FAILURE;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as head, is no failure.
  if (error.code !== 'EPIPE') fail(error);
});
process.stderr.on('error', () => undefined);

allowCompilerTuning();
export default createProgram().parseAsync(spreadPoints(process.argv)).catch(fail);
