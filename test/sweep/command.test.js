import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvParse } from 'd3-dsv';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { openJournal, sweepId } from '../../dist/server/sweep/journal.js';
import { standingWaveRatio } from '../../dist/shared/results/network.js';
import { run, runJson, scratchFolder, start } from '../cli/harness.js';

const cwd = scratchFolder();
const words = (line) => [...line.split(' '), '--threads', '1', '--accuracy', 'draft'];
const json = (line, input) => runJson(words(line), { cwd, input });
const read = (name) => readFileSync(join(cwd, name), 'utf8');

let journals;
beforeEach(() => {
  const cache = mkdtempSync(join(cwd, 'cache-'));
  vi.stubEnv('MIRRORFIELD_CACHE', cache);
  journals = join(cache, 'sweeps');
});

it('varies a file’s number as an edit would, with the horn’s aim', async () => {
  const dish = (offset) => `{mirror: {shape: paraboloid, focalLength: 2, diameter: 3, offset: ${offset}}, horns: [{}]}`;
  const { samples } = await json('sweep - --vary mirror.offset=2.5', dish(1));
  expect(samples).toMatchObject([{ values: { 'mirror.offset': 2.5 }, peak: (await json('solve -', dish(2.5))).peak }]);
});

it('reports an invalid sample in the table, the JSON and the CSV, and goes on', async () => {
  const line = 'sweep dipole --frequency 290MHz --vary feeds[0].gap=0.7:0.1:-0.3 --at 1,0,0 -2,0,0';
  const { samples, warnings } = await json(`${line} --out gap.csv`);
  const error = expect.stringMatching(/^feeds\[0\]\.gap is 0\.7; it must be shorter/);
  expect(samples[0]).toEqual({ values: { 'feeds[0].gap': 0.7 }, frequency: 290e6, error });
  expect(warnings).toEqual([
    expect.stringMatching(/^First at feeds\[0\]\.gap = 0\.7, 290 MHz: Not solved: /),
    'Samples not solved: 1 of 3.',
  ]);
  const rows = csvParse(read('gap.csv').replace(/^#.*\n/gm, ''));
  expect(rows).toHaveLength(3);
  expect(rows[0]).toMatchObject({ 'feeds[0].gap (wavelength)': '0.7', 'Z1_re (ohm)': '', error });
  expect(rows[2]).toMatchObject({
    'feeds[0].gap (wavelength)': '0.1',
    'frequency (Hz)': '290000000',
    'Z1_re (ohm)': String(samples[2].feeds[0].impedance[0]),
    'realized gain (dBi)': String(samples[2].peak.realizedGainDbi),
    'beamwidth theta (deg)': String(samples[2].beam.widthTheta),
    'P2 magnitude (V/m)': String(samples[2].points[1].magnitude),
    error: '',
  });
  const table = (await run(words(line))).stdout.split('\n');
  expect(table[1]).toMatch(/290 MHz +0\.7( +-)+ +feeds\[0\]\.gap is 0\.7/);
  expect(table[3]).toContain(samples[2].points[1].magnitude.toPrecision(5));
});

it('gives each design’s resonance and band', async () => {
  const { stdout } = await run(
    words('sweep dipole --frequency 240MHz:320MHz:10MHz --vary feeds[0].length=0.2:0.5:0.3'),
  );
  expect(stdout).toMatch(/^Z1 at feeds\[0\]\.length = 0\.2 .* at 320 MHz +nowhere +none$/m);
  const figures = /^Z1 at feeds\[0\]\.length = 0\.5 .* (\S+) MHz to (\S+) MHz \(.* %\) +(\S+) MHz \((\S+) Ω\)$/m;
  const [low, high, resonance, ohms] = figures.exec(stdout).slice(1).map(Number);
  const impedanceAt = async (megahertz) =>
    (await json(`sweep dipole --frequency ${megahertz}MHz`)).samples[0].feeds[0].impedance;
  const [resistance, reactance] = await impedanceAt(resonance);
  expect(Math.hypot(resistance - ohms, reactance)).toBeLessThan(0.5);
  for (const edge of [low, high]) expect(standingWaveRatio(await impedanceAt(edge))).toBeCloseTo(2, 1);
});

it('writes Touchstone for one antenna', async () => {
  await json('sweep dipole --frequency 280MHz:300MHz:20MHz --vary feeds[0].length=0.4 --out varied.s1p');
  await json('sweep - --frequency 280MHz:300MHz:20MHz --out edited.s1p', 'feeds: [{length: 0.4}]');
  expect(read('varied.s1p')).toBe(read('edited.s1p'));
});

it.each([
  ['sweep dipole', /Say what to sweep/],
  ['sweep dipole --vary power=1:2:1 --out a.s1p', /one antenna over frequency, and --vary power makes 2/],
  ['sweep dipole --vary feeds[0].gap=1:2:1', /No sample can be solved\. At feeds\[0\]\.gap = 1: /],
  ['sweep dipole --vary mirror.width=1', /--vary: "mirror.width" is not a number of this scene/],
])('refuses %s', async (line, message) => {
  const { status, stdout, stderr } = await run(words(line), { cwd });
  expect({ status, stdout, lines: stderr.trimEnd().split('\n') }).toEqual({
    status: 2,
    stdout: '',
    lines: [expect.stringMatching(message)],
  });
});

describe('an interrupted sweep', () => {
  // The strip is too wide, and the warning follows the first sample. No one reads the pipe, so the command cannot end.
  const [LINE, SCENE] = ['sweep - --vary feeds[0].length=0.4:0.6:0.05', 'feeds: [{width: 0.11}]'];
  execFileSync('mkfifo', [join(cwd, 'pipe.csv')]);

  /** Marks the first sample that was kept, so that it shows wherever it is taken. */
  async function interrupt(signal) {
    const { child, printed, ended } = start(words(`${LINE} --out pipe.csv`), { cwd, input: SCENE });
    await printed('stderr', /too wide/);
    child.kill(signal);
    expect(await ended).toMatchObject({ signal, stdout: '' });
    const path = join(journals, readdirSync(journals)[0]);
    writeFileSync(path, readFileSync(path, 'utf8').replace(/"unknowns":\d+/, '"unknowns":-1'));
    return path;
  }

  it.each(['SIGINT', 'SIGKILL'])('carries on after %s, and then keeps nothing', async (signal) => {
    const whole = await json(LINE, SCENE);
    await interrupt(signal);
    whole.samples[0].unknowns = -1;
    expect(await json(LINE, SCENE)).toEqual(whole);
    expect(readdirSync(journals)).toEqual([]);
  });

  it('gives nothing to another scene, range, point or solver', async () => {
    const path = await interrupt('SIGKILL');
    const others = [
      json(LINE, SCENE.replace('11', '12')),
      json(LINE.replace('0.4:', '0.45:'), SCENE),
      json(`${LINE} --at 1,0,0`, SCENE),
      json(`${LINE} --method collocation`, SCENE),
    ];
    for (const { samples } of await Promise.all(others)) expect(samples[0].unknowns).toBeGreaterThan(0);
    expect(readFileSync(path, 'utf8')).toContain('"unknowns":-1');
  });
});

describe('a journal', () => {
  const id = sweepId({});
  const open = (name = id) => openJournal(name, expect.unreachable);

  it('is of one version', () => expect(sweepId({}, '0.1.0+another')).not.toBe(id));

  it('loses only a line that is torn, wherever it is torn', () => {
    const path = join(journals, `${id}.jsonl`);
    for (const index of [0, 1]) open().add(index, { unknowns: 10 + index });
    const whole = readFileSync(path, 'utf8');
    for (let length = whole.lastIndexOf('\n'); length < whole.length; length++) {
      writeFileSync(path, whole.slice(0, length));
      open().add(2, { unknowns: 12 });
      expect(Object.fromEntries(open().kept)).toEqual({ 0: { unknowns: 10 }, 2: { unknowns: 12 } });
    }
  });

  it('is removed after a month without use', () => {
    const old = sweepId({ old: true });
    for (const name of [id, old]) open(name).add(0, {});
    const then = new Date(Date.now() - 31 * 86_400_000);
    utimesSync(join(journals, `${old}.jsonl`), then, then);
    open();
    expect(readdirSync(journals)).toEqual([`${id}.jsonl`]);
  });

  it('that cannot be written costs one warning, and no result', async () => {
    writeFileSync(journals, '');
    const { status, stdout, stderr } = await run(words('sweep dipole --vary power=1:3:1 --json'));
    expect([status, JSON.parse(stdout).samples.length]).toEqual([0, 3]);
    expect(stderr.match(/Cannot keep finished samples/g)).toHaveLength(1);
  });
});
