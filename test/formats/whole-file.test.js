import { lstatSync, mkdtempSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { inChunks } from '../../server/formats/chunks.ts';
import { checkWritable, writeWhole } from '../../server/formats/whole-file.ts';
import { scratchFolder } from '../cli/harness.js';

const scratch = scratchFolder();
let folder, old;
beforeEach(() => {
  folder = mkdtempSync(join(scratch, 'case-'));
  old = join(folder, 'old.csv');
  writeFileSync(old, 'old', { mode: 0o600 });
});

it('leaves the older file, and nothing else, when the work fails half way', async () => {
  async function* failing() {
    yield Buffer.from('half');
    throw new Error('The solver gave up');
  }
  await expect(writeWhole(old, failing())).rejects.toThrow('The solver gave up');
  expect([readdirSync(folder), readFileSync(old, 'utf8')]).toEqual([['old.csv'], 'old']);
});

it('writes through a link, and keeps the file’s permissions', async () => {
  const link = join(folder, 'link.csv');
  symlinkSync(old, link);
  await writeWhole(link, inChunks(['n', 'ew']));
  expect([lstatSync(link).isSymbolicLink(), readFileSync(old, 'utf8'), statSync(old).mode & 0o777]).toEqual([
    true,
    'new',
    0o600,
  ]);
});

it('names what is wrong with a path, and leaves no trace of a good one', () => {
  expect(() => checkWritable(join(folder, 'none', 'a.csv'))).toThrow(/there is no folder .*none/);
  expect(() => checkWritable(join(old, 'a.csv'))).toThrow(/Cannot write .*a\.csv/);
  expect(() => checkWritable(join(folder, 'a'.repeat(300)))).toThrow(/too long/);
  expect(() => checkWritable(folder)).toThrow(/it is a folder/);
  expect(() => checkWritable(old, [`${folder}/./old.csv`])).toThrow(/this command reads it/);
  checkWritable(join(folder, 'new.csv'), [old]);
  expect(readdirSync(folder)).toEqual(['old.csv']);
});
