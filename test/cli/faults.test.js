import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { run, scratchFolder, start } from './harness.js';

const cwd = scratchFolder();

beforeAll(() => {
  writeFileSync(join(cwd, 'typo.yaml'), 'feeds:\n  - lenght: 1\n');
  writeFileSync(join(cwd, 'vast.yaml'), 'mirror: {focalLength: 400, width: 1000, height: 1000}\nfeeds: [{}]');
  writeFileSync(
    join(cwd, 'no-units.yaml'),
    'frequency: 10 GHz\nmirror: {focalLength: 240, width: 600, height: 600}\nfeeds: [{}]',
  );
  writeFileSync(join(cwd, 'long.yaml'), ' '.repeat(300_000));
  writeFileSync(join(cwd, 'points.csv'), 'x,y,z\n1,2,3\n1,2,three\n');
});

describe('bad input ends with status 2 and one line, before any solve', () => {
  it.each([
    ['solve typo.yaml', /typo\.yaml: Line 2: Unknown key "lenght".*"length"/],
    ['solve redis://:secret@127.0.0.1:1', /named redis:\/\/\*\*\*@127/],
    ['solve papr', /no file or preset named papr.*paper/],
    ['solve long.yaml', /long\.yaml.*limit is 256 KiB/],
    ['solve vast.yaml', /\d [GT]i?B/],
    ['solve --threads 0', /--threads: "0" must be a whole number from 1/],
    ['solve --method magic', /magic.*galerkin, collocation/],
    ['probe', /--at X,Y,Z or --points/],
    ['probe --points points.csv', /points\.csv: Line 3: "three"/],
    ['probe --points points.csv --out points.csv', /this command reads it/],
    ['pattern --theta 0:180:0.1 --phi 0:360:0.1', /6,485,401 directions; the limit/],
    ['pattern --monostatic', /needs a planeWave/],
    ['map --out map.jpg', /map\.jpg must end in \.npy, /],
    ['map --out none/map.npy', /no folder none/],
    ['map --size 10000x10000 --out map.npy', /100,000,000 samples/],
    ['sweep dipole --frequency 280:320:20', /At 280 Hz: .*if you meant "280 MHz" or "280 GHz", write the unit\.\n/],
    ['sweep dipole --frequency 280GHz', /At 280 GHz: .*did you mean 280 MHz\?\n/],
    ['solve no-units.yaml', /units are "wavelength": if its sizes are in millimetres, set units to "mm"/],
    ['solve --acuracy fine', /unknown option '--acuracy'\. Did you mean --accuracy\?\n/],
    ['probe --plot', /unknown option '--plot'\n/],
    ['slove', /unknown command 'slove'\. Did you mean solve\?\n/],
    ['sweep --frequency 280:320:2MHz', /ambiguous/],
    ['sweep --frequency 300MHz --out a.s2p', /must end in \.s1p or \.csv/],
  ])('%s', async (line, message) => {
    const { status, stdout, stderr } = await run(line.split(' '), { cwd });
    expect(stderr).toMatch(/^error: .*\n$/);
    expect(stderr).toMatch(message);
    expect([status, stdout]).toEqual([2, '']);
  });
});

describe.each(['SIGINT', 'SIGTERM'])('%s', (signal) => {
  it('ends a map, and leaves only the older file', async () => {
    const folder = join(cwd, signal);
    mkdirSync(folder);
    writeFileSync(join(folder, 'map.csv'), 'old');
    const { child, printed, ended } = start(
      ['map', 'dipole', '--plane', 'z=1', '--size', '4096x4096', '--out', 'map.csv'],
      {
        cwd: folder,
      },
    );
    try {
      await printed('stderr', /Solving/);
      await vi.waitUntil(() => readdirSync(folder).length === 2, { timeout: 60_000, interval: 10 });
    } finally {
      child.kill(signal);
    }
    expect(await ended).toMatchObject({ signal });
    expect([readdirSync(folder), readFileSync(join(folder, 'map.csv'), 'utf8')]).toEqual([['map.csv'], 'old']);
  });

  it('ends the server, whose port was meanwhile refused to another', async () => {
    const { child, printed, ended } = start(['serve', 'dipole', '--port', '0', '--threads', '1']);
    try {
      const [address, port] = await printed('stdout', /http:\/\/127\.0\.0\.1:(\d+)/);
      expect((await fetch(`${address}/healthz`)).status).toBe(200);
      const second = await run(['serve', 'dipole', '--port', port, '--threads', '1']);
      expect(second).toMatchObject({ status: 2, stderr: expect.stringMatching(/^error: .*in use.*\n$/) });
    } finally {
      child.kill(signal);
    }
    expect(await ended).toMatchObject({ status: 0 });
  });
});

it('names the likely slip of units as a long solve starts', async () => {
  const input = 'frequency: 10 GHz\nmirror: {focalLength: 40, width: 100, height: 100}\nfeeds: [{}]';
  const { child, printed, ended } = start(['solve', '-', '--threads', '1'], { input });
  const [, advice] = await printed('stderr', /^Solving: .*\n(.*)\n/).finally(() => child.kill());
  expect(advice).toMatch(/if its sizes are in millimetres, set units to "mm"/);
  await ended;
});

it('ends quietly when its reader leaves', async () => {
  const { child, ended } = start(['pattern', 'dipole', '--phi', '0:360:0.1', '--quiet']);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});
