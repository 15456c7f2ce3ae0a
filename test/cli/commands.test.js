import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvParse } from 'd3-dsv';
import { beforeAll, expect, it } from 'vitest';
import manifest from '../../package.json';
import { run, runJson, scratchFolder, SMALL_SCENE } from './harness.js';

const cwd = scratchFolder();
const json = (line, input) => runJson(line.split(' '), { cwd, input });
const text = (name) => readFileSync(join(cwd, name), 'utf8');
const rowsOf = (name) => csvParse(text(name).replace(/^#.*\n/gm, ''));
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

let solved;
beforeAll(async () => {
  writeFileSync(join(cwd, 'small.json'), JSON.stringify(SMALL_SCENE));
  solved = await json('solve small.json');
});

it('solve gives the same figures as JSON and as a table, with the estimate on standard error', async () => {
  expect(solved.radiatedPower / solved.acceptedPower).toBeCloseTo(1, 3);
  const { stdout, stderr } = await run(['solve', 'small.json', '--threads', '1'], { cwd });
  expect(stdout).toContain(solved.feeds[0].impedance[0].toPrecision(5));
  expect(stdout).toContain(`${solved.peak.gainDbi.toFixed(2)} dBi`);
  expect(stderr).toMatch(/^Solving: [\d,]+ unknowns, about [\d.]+ s and [\d.]+ MB\n/);
});

it('puts a warning on standard error and into the JSON', async () => {
  const { stdout, stderr } = await run(['solve', '-', '--json', '--quiet'], { input: 'feeds: [{width: 0.2}]' });
  expect(JSON.parse(stdout).warnings).toContainEqual(expect.stringContaining('too wide'));
  expect(stderr).toMatch(/^warning: feeds\[0\]\.width/);
});

it('probe keeps the order given, across flags and files, and map agrees with it', async () => {
  writeFileSync(join(cwd, 'points.txt'), '\ufeffName;Z (cm);X (cm);Y (cm)\r\n=edge;1,5;0;−2,2\r\n', 'utf16le');
  const { points } = await json('probe small.json --at -15,30,5 -5,30,5 --points points.txt --at 0,-22,0 --out p.csv');
  expect(points.map(({ position }) => position)).toEqual([
    [-15, 30, 5],
    [-5, 30, 5],
    [0, -22, 15],
    [0, -22, 0],
  ]);
  expect(points[2]).toMatchObject({ name: '=edge', E: null, magnitude: null, note: expect.any(String) });
  expect(points[3]).toMatchObject({ magnitude: expect.any(Number), note: expect.any(String) });
  expect(rowsOf('p.csv').map((row) => [row.name, row['magnitude (V/m)']])).toEqual(
    points.map(({ name, magnitude }) => [name ? `'${name}` : '', String(magnitude ?? '')]),
  );

  await json('map small.json --plane z=5 --window -20,0,25,35 --size 2x1 --out map.npy');
  const file = readFileSync(join(cwd, 'map.npy'));
  const ratios = [0, 1].map((i) => file.readFloatLE(file.length - 8 + 4 * i) / points[i].magnitude);
  expect(ratios).toEqual(near([1, 1], 3));
});

it('pattern runs through φ for each θ, and stays under the peak', async () => {
  const { directions } = await json('pattern small.json --theta 80:90:10 --phi -90:90:180 --out pattern.csv');
  expect(directions.map(({ theta, phi }) => [theta, phi])).toEqual([
    [80, -90],
    [80, 90],
    [90, -90],
    [90, 90],
  ]);
  const peaks = directions.map(({ gainDbi, normalized }) => gainDbi - 20 * Math.log10(normalized));
  expect(peaks).toEqual(near(Array(4).fill(solved.peak.gainDbi), 3));
  expect(rowsOf('pattern.csv').map((row) => Number(row['gain (dBi)']))).toEqual(
    directions.map(({ gainDbi }) => gainDbi),
  );
});

it('a monostatic pattern equals the echo of a wave from that direction', async () => {
  const plate = 'mirror: {shape: flat, width: 1, height: 0.8}\nplaneWave: {theta: 70, phi: 60}';
  const [swept, single] = await Promise.all(
    ['--monostatic --phi 30:60:30', '--phi 60'].map((flags) => json(`pattern - --theta 70 ${flags}`, plate)),
  );
  expect(swept.directions[1].rcsDbsm).toBeCloseTo(single.directions[0].rcsDbsm, 3);
});

it('currents writes a row for each sample of the mirror and of each feed', async () => {
  const { mirror, feeds } = await json('currents small.json --size 2x3 --out currents.csv');
  const rows = rowsOf('currents.csv');
  expect(rows.map(({ part }) => part).join()).toMatch(/^(mirror,){6}(feeds\[0\],){3}(feeds\[1\],?){3}$/);
  expect(Number(rows[4]['Jz_im (A/m)'])).toBe(mirror.samples[4].J[2][1]);
  expect(Number(rows[7]['I_re (A)'])).toBe(feeds[0].samples[1].current[0]);
});

it('sweep agrees with solve, in Touchstone and in CSV', async () => {
  await json('sweep small.json --frequency 10GHz:9,5GHz:-500MHz --out a.s1p --out a.s2p --out a.csv');
  const [r, x] = solved.feeds[0].impedance;
  const [frequency, ...reflection] = text('a.s1p').trim().split('\n').at(-1).split(' ').map(Number);
  const size = (r + 50) ** 2 + x ** 2;
  expect([frequency, ...reflection]).toEqual([1e10, ...near([(r * r + x * x - 2500) / size, (100 * x) / size], 6)]);
  expect(text('a.s2p').trim().split('\n').at(-1).split(' ')).toHaveLength(9);
  const [lower, upper] = rowsOf('a.csv');
  expect([Number(upper['Z1_re (ohm)']), Number(upper['peak gain (dBi)'])]).toEqual(near([r, solved.peak.gainDbi], 3));
  expect(Number(lower['Z1_im (ohm)'])).toBeLessThan(x - 10);
});

it('scene prints a file that reads back, with the solver that was asked for', async () => {
  const { stdout } = await run(['scene', 'small.json', '--accuracy', 'fine'], { cwd });
  expect(await json('scene -', stdout)).toMatchObject({ frequency: 1e10, solver: { accuracy: 'fine' } });
});

it('has a version, and help with examples', async () => {
  expect(await run(['--version'])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  expect(await run(['map', '--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
});
