// A stand-in for Windows, where a file that another program holds passes `access`, but cannot be opened or replaced.
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeEach, expect, it, vi } from 'vitest';
import { inChunks } from '../../server/formats/chunks.ts';
import { checkWritable, writeWhole } from '../../server/formats/whole-file.ts';
import { scratchFolder } from '../cli/harness.js';

const lock = vi.hoisted(() => ({
  holds: () => false,
  refuse(path, code, message) {
    if (this.holds(path)) throw Object.assign(new Error(message), { code, syscall: 'stand-in' });
  },
}));

vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, openSync: (path, flags) => (lock.refuse(path, 'EBUSY', 'locked'), fs.openSync(path, flags)) };
});
vi.mock('node:fs/promises', async (original) => {
  const fs = await original();
  return { ...fs, rename: async (from, to) => (lock.refuse(to, 'EPERM', 'not permitted'), fs.rename(from, to)) };
});

const scratch = scratchFolder();
let folder, table;
beforeEach(() => {
  folder = mkdtempSync(join(scratch, 'case-'));
  table = join(folder, 'table.csv');
  writeFileSync(table, 'old');
  lock.holds = (path) => basename(path) === 'table.csv';
});

it('refuses a held file before the work', () => {
  expect(() => checkWritable(table)).toThrow(/Cannot write .*table\.csv: locked/);
});

it('replaces a file that is held only for a moment', async () => {
  let refusals = 2;
  lock.holds = () => refusals-- > 0;
  await writeWhole(table, inChunks(['new']));
  expect([readdirSync(folder), readFileSync(table, 'utf8')]).toEqual([['table.csv'], 'new']);
});

it.each([
  ['that file', undefined, /^table-\w+\.csv$/],
  ['every name', () => true, /\.tmp$/],
])('keeps the result, and says where, when %s is held', async (_, holds, name) => {
  lock.holds = holds ?? lock.holds;
  const { message } = await writeWhole(table, inChunks(['new'])).catch((error) => error);
  const [, kept] = /table\.csv: not permitted\. The result is in (.*)\.$/.exec(message) ?? [];
  expect(basename(kept ?? '')).toMatch(name);
  expect([readFileSync(kept, 'utf8'), readFileSync(table, 'utf8')]).toEqual(['new', 'old']);
});
