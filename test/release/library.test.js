import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { it } from 'vitest';
import { recordOf, ROOT } from './harness.js';

const { expectKept } = recordOf('library');

it('runs a program written against the release', () => {
  // Run from a checkout's root, the name `mirrorfield` means that checkout.
  const program = readFileSync(new URL('program.js', import.meta.url), 'utf8');
  const printed = execFileSync(process.execPath, ['--input-type=module', '--eval', program], {
    cwd: ROOT,
    timeout: 100_000,
  });
  expectKept('program.js', JSON.parse(printed));
});
