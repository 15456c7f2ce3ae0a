// The figures as the commands give them. The physics has its own tests, so the scenes here are the quickest.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvParseRows } from 'd3-dsv';
import { expect, it } from 'vitest';
import { run, runJson, scratchFolder } from './harness.js';

const cwd = scratchFolder();
const input = JSON.stringify({ frequency: '900 MHz', units: 'm', horns: [{ aim: [1, 2, 1], power: '50 dBm' }] });
const words = (line) => [...line.split(' '), '--threads', '1'];
const json = (line) => runJson(words(line), { cwd, input });

function csv(name) {
  const [titles, ...rows] = csvParseRows(readFileSync(join(cwd, name), 'utf8').replace(/^#.*\n/gm, ''));
  return rows.map((row) => Object.fromEntries(titles.map((title, i) => [title, Number(row[i])])));
}

it('solve defines both gains, at the reference asked for', async () => {
  const { stdout } = await run(words('solve dipole --reference 300ohm'));
  const [r, x] = /(\S+) \+ j(\S+)/.exec(stdout).slice(1).map(Number);
  const gain = Number(/^Gain +(\S+) dBi .*mismatch is left out/m.exec(stdout)[1]);
  const realized = Number(/^Realized gain \(300 Ω\) +(\S+) dBi .*mismatch counts/m.exec(stdout)[1]);
  expect(realized - gain).toBeCloseTo(10 * Math.log10((4 * r * 300) / ((r + 300) ** 2 + x ** 2)), 1);
  expect(stdout).toMatch(/^Beamwidth along φ +- /m);
});

it('pattern cuts through the peak', async () => {
  const { directions } = await json('pattern - --cut phi --angle -45:45:45 --out cut.csv');
  expect(directions.map(({ normalized }) => 20 * Math.log10(normalized))).toEqual(
    [-10, 0, -10].map((level) => expect.closeTo(level, 3)),
  );
  expect(csv('cut.csv')[2]).toMatchObject({
    'co-polar gain (dBi)': directions[2].coPolarDbi,
    'cross-polar gain (dBi)': directions[2].crossPolarDbi,
    'axial ratio (dB)': 100,
    'angle from the peak (deg)': 45,
  });
});

it('a probe and a map find the limit where exposure says that it reaches', async () => {
  const { limit, reach } = await json('exposure - --limit icnirp-public --duty 40%');
  expect(limit).toBe(4.5);
  const [x, y, z] = reach.position;
  const { points } = await json(`probe - --at ${reach.position} --duty 0.4 --out probe.csv`);
  expect(points[0].density).toBeCloseTo(4.5, 4);
  const { errorH, rmsE, density } = points[0];
  expect(csv('probe.csv')).toMatchObject([{ 'errorH (A/m)': errorH, 'rmsE (V/m)': rmsE, 'density (W/m^2)': density }]);
  await json(
    `map - --plane z=${z} --window ${[x - 1, x + 1, y - 1, y + 1]} --size 1x1 --quantity density --duty 0.4 --out map.csv`,
  );
  expect(csv('map.csv')[0]['density (W/m^2)']).toBeCloseTo(4.5, 2);
});

it('exposure names its table, and says what it is not', async () => {
  const { stdout } = await run(words('exposure - --limit fcc-public'), { input });
  expect(stdout).toMatch(/6 W\/m².*47 CFR 1\.1310[^]*Reach +\d[^]*free space.*no certificate/);
});

it.each([
  ['exposure - --limit fcc-public', /--limit: fcc-public has no power density at 140 GHz/],
  ['exposure - --limit 2 --duty 50', /--duty: The duty cycle is 50/],
  ['pattern - --cut phi --theta 10', /--cut.*cannot be used with.*--theta/],
  ['map - --duty 0.5 --out a.png', /--duty scales the power density/],
  ['solve - --reference 0', /--reference: .* must be from 0\.001/],
])('%s is refused', async (line, message) => {
  const result = await run(words(line), { cwd, input: '{ frequency: 140 GHz, feeds: [{}] }' });
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(/Solving/);
});
