// The commands and their files on round mirrors, a second mirror, a turned feed and horns.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvParse } from 'd3-dsv';
import { unzlibSync } from 'fflate';
import { expect, it } from 'vitest';
import { parseScene } from '../../shared/scene/schema.ts';
import { run, runJson, scratchFolder } from './harness.js';

const cwd = scratchFolder();
const mirror = { shape: 'paraboloid', focalLength: 0.8, diameter: 2 };
const solver = { accuracy: 'draft' };
const HORNED = { mirror, horns: [{ power: 2 }], solver };
const BACKED = {
  mirror,
  subreflector: { shape: 'disc', diameter: 0.8, position: [0, 0.3, 0] },
  feeds: [{ direction: [1, 0, 0] }],
  solver,
};

const on = (scene, line, runner = run) => {
  const [command, ...rest] = line.split(' ');
  return runner([command, '-', '--threads', '1', ...rest], { cwd, input: JSON.stringify(scene) });
};
const read = (name) => readFileSync(join(cwd, name));
const table = (name) => csvParse(String(read(name)).split('\n').slice(3).join('\n'));

/** The rows of an RGB picture, each with its filter's byte first. */
function pngRows(bytes) {
  const parts = [];
  for (let at = 8; at < bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    if (bytes.toString('latin1', at + 4, at + 8) === 'IDAT')
      parts.push(bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)));
  }
  return unzlibSync(Buffer.concat(parts));
}

it('solve gives the horns’ power, and no accepted power where there is no feed', async () => {
  const { stdout } = await on(HORNED, 'solve');
  expect(stdout).toMatch(/Power of the horns +2\.0+ W\nRadiated power.*\nPeak gain/);
  expect(stdout).not.toMatch(/Accepted|Impedance/);
  expect(await on(HORNED, 'solve', runJson)).toMatchObject({ feeds: [], acceptedPower: 0, hornPower: 2 });
});

it('currents covers both mirrors within their rims, and follows a turned feed', async () => {
  const { stdout } = await on(BACKED, 'currents --size 6x6');
  expect(stdout).toMatch(/^Mirror\n[^]*\nSubreflector\n[^]*\nfeeds\[0]\n *x \(λ\) +y \(λ\) +z \(λ\) +current/);
  const json = await on(BACKED, 'currents --size 6x6 --out currents.csv', runJson);
  const rows = table('currents.csv');
  for (const part of ['mirror', 'subreflector']) {
    const onMetal = json[part].samples.filter(({ outside }) => !outside);
    expect([json[part].samples.length, onMetal.length]).toEqual([36, 32]);
    expect(rows.filter((row) => row.part === part).map((row) => Number(row['Jx_re (A/m)']))).toEqual(
      onMetal.map(({ J }) => J[0][0]),
    );
  }
  const along = rows.filter(({ part }) => part === 'feeds[0]');
  expect(along.map((row) => Math.sign(row['x (wavelength)']))).toEqual([-1, -1, -1, 1, 1, 1]);
  expect(along.map((row) => Math.abs(row['z (wavelength)']))).toEqual(Array(6).fill(0));
});

it('sweep gives a horn’s gain, and refuses Touchstone with the reason', async () => {
  const sweep = 'sweep --frequency 250MHz:350MHz:100MHz --out';
  expect(await on(HORNED, `${sweep} horn.s1p`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has no feed'),
  });
  await on(HORNED, `${sweep} horn.csv`, runJson);
  const [low, high] = table('horn.csv').map((row) => Number(row['peak gain (dBi)']));
  expect(high - low).toBeCloseTo(20 * Math.log10(350 / 250), -0.3);
});

it('a picture outlines the dish where the plane cuts it, and nowhere else', async () => {
  const map = 'map --plane y=-0.6 --window -1.2,1.2,-1.2,1.2 --size 48x48 --out';
  await on(HORNED, `${map} lined.png`, runJson);
  await on(HORNED, `${map} bare.png --no-outline`, runJson);
  const [lined, bare] = ['lined.png', 'bare.png'].map((name) => pngRows(read(name)));
  const stride = 1 + 3 * 48;
  const radii = [...lined.keys()]
    .filter((at) => lined[at] !== bare[at])
    .map((at) => Math.hypot(Math.floor(((at % stride) - 1) / 3) - 23.5, Math.floor(at / stride) - 23.5) / 20);
  expect(radii.length).toBeGreaterThan(300);
  for (const radius of radii) expect(Math.abs(radius - 0.8)).toBeLessThan(0.11);
});

it.each(['csv', 'vti', 'svg', 'png', 'npz'])(
  'a .%s map of a horn’s component is no blank, and holds its scene',
  async (ending) => {
    const { warnings } = await on(
      HORNED,
      `map --size 8x8 --out map.${ending}${/svg|png/.test(ending) ? ' --quantity Ez' : ''}`,
      runJson,
    );
    expect(warnings).toEqual([]);
    const text = read(`map.${ending}`).toString('latin1').replaceAll('\0', '').replaceAll('&#34;', '"');
    expect(text).toContain(JSON.stringify(parseScene(HORNED).horns));
  },
);

it('scene prints a file that reads back the same', async () => {
  const whole = { ...BACKED, horns: [{ position: [0.5, -0.2, 0], aim: [0, -1, 0], taperAngle: 70 }] };
  const { stdout } = await run(['scene', '-'], { input: JSON.stringify(whole) });
  expect(await runJson(['scene', '-'], { input: stdout })).toEqual(parseScene(whole));
});

it('a file keeps its name from a later preset', async () => {
  writeFileSync(join(cwd, 'cassegrain'), JSON.stringify(HORNED));
  expect(await runJson(['scene', 'cassegrain'], { cwd })).toEqual(parseScene(HORNED));
  expect((await runJson(['scene', 'offset-dish'], { cwd })).mirror.offset).toBe(4.5);
});
