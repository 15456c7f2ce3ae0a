// Runs this checkout against the record; or, with RECORD_FROM, runs the release and writes the record.
import { spawn, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';
import { breaches } from './breaches.js';

const HERE = fileURLToPath(new URL('.', import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

export const RECORDING = process.env.RECORD_FROM !== undefined;
export const ROOT = resolve(process.env.RECORD_FROM ?? join(HERE, '../..'));
export const SCENES = join(HERE, 'scenes');
const BIN = join(ROOT, readJson(join(ROOT, 'package.json')).bin.mirrorfield);

/** The record of one topic. `expectKept` holds a case's result to it. */
export function recordOf(topic) {
  const path = join(HERE, 'recorded', `${topic}.json`);
  const cases = RECORDING ? {} : readJson(path);
  if (RECORDING) {
    const line = ([name, value]) => `${JSON.stringify(name)}: ${JSON.stringify(value)}`;
    afterAll(() => writeFileSync(path, `{\n${Object.entries(cases).map(line).join(',\n')}\n}\n`));
  }
  function expectKept(name, found) {
    if (RECORDING) cases[name] = JSON.parse(JSON.stringify(found));
    expect(Object.keys(cases)).toContain(name);
    expect(breaches(cases[name], found), name).toEqual([]);
  }
  return { cases, expectKept };
}

/** A list to which items may be added anywhere. */
export const asSet = (names) => Object.fromEntries(names.map((name) => [name, true]));

/** A word `@name` stands for that file of `scenes/`. */
const argumentsOf = (line) => [
  BIN,
  ...line.split(' ').map((word) => word.replace(/^@(.*)/, (_, name) => join(SCENES, name))),
];
const LIMIT = { timeout: 100_000, killSignal: 'SIGKILL' };

export const run = (line, options) =>
  spawnSync(process.execPath, argumentsOf(line), { encoding: 'utf8', ...LIMIT, ...options });

export const start = (line) =>
  spawn(process.execPath, argumentsOf(line), { stdio: ['ignore', 'pipe', 'inherit'], ...LIMIT });

export function runJson(line, options) {
  const { status, stdout, stderr } = run(line, options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
