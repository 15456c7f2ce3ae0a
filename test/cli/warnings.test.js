// Results that stand, but need a word of warning.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { csvParse } from 'd3-dsv';
import { describe, expect, it } from 'vitest';
import { run, runJson, scratchFolder } from './harness.js';

const cwd = scratchFolder();
const json = (line, input) => runJson(`${line} --threads 1`.split(' '), { cwd, input });
const bytes = (name) => readFileSync(join(cwd, name));
const rowsOf = (name) => csvParse(String(bytes(name)).replace(/^#.*\n/gm, ''));
const only = (pattern) => [expect.stringMatching(pattern)];

describe('a bare frequency', () => {
  const lowDipole = 'frequency: 2 MHz\nfeeds: [{}]';

  it.each([
    ['solve -', 'frequency: 10368\nfeeds: [{}]', only(/^frequency is 10368 Hz.*"10368 MHz"/)],
    ['sweep - --frequency 10368:10370:2', lowDipole, only(/^--frequency is 10368 Hz.*"10368 MHz"/)],
    ['sweep - --frequency 475kHz', lowDipole, []],
    ['sweep - --frequency 250kHz', 'frequency: 241000\nfeeds: [{}]', only(/^frequency is 241000 Hz/)],
  ])('%s on %j', async (line, scene, warnings) => expect((await json(line, scene)).warnings).toEqual(warnings));
});

describe('a driven feed under a plane wave', () => {
  const scene = 'feeds: [{}]\nplaneWave: {theta: 90, phi: 90, amplitude: 4}';

  it.each(['solve -', 'pattern - --phi 0', 'sweep - --frequency 290MHz:300MHz:10MHz'])('%s warns once', async (line) =>
    expect((await json(line, scene)).warnings).toEqual(only(/both on.*gain/)),
  );

  it('has no warning for an echo, which shorts the feed', async () =>
    expect((await json('pattern - --phi 0 --monostatic', scene)).warnings).toEqual([]));

  it('keeps gain and RCS in columns of their own', async () => {
    const { samples } = await json('sweep - --frequency 300MHz:450MHz:150MHz --out mixed.csv', scene.replace('4', '3'));
    expect(samples.map(({ peak }) => 'gainDbi' in peak)).toEqual([false, true]);
    expect(rowsOf('mixed.csv').map((row) => [row['peak gain (dBi)'], row['peak RCS (dBsm)']])).toEqual([
      ['', String(samples[0].peak.rcsDbsm)],
      [String(samples[1].peak.gainDbi), ''],
    ]);
  });
});

describe('a feed 4,000 λ from another', () => {
  const scene = 'feeds: [{}, {position: [0, 4000, 0]}]';
  const outOfReach = only(/pattern is out of reach.*spans 4,?000/);

  it('keeps its impedance in solve, which is that of a lone dipole', async () => {
    const [far, alone] = [await json('solve -', scene), await json('solve dipole')];
    expect(far).toMatchObject({ radiatedPower: null, peak: null, warnings: outOfReach });
    expect(far.feeds[1].impedance).toEqual(alone.feeds[0].impedance.map((ohms) => expect.closeTo(ohms, 1)));
    const { stdout } = await run(['solve', '-'], { input: scene });
    expect(stdout).toContain(far.feeds[1].impedance[0].toPrecision(5));
  });

  it('keeps it in a sweep and its table', async () => {
    const { samples, warnings } = await json('sweep - --frequency 299792458:399792458:1e8 --out far.csv', scene);
    expect([samples.map(({ peak }) => peak), warnings.filter((text) => /pattern/.test(text))]).toEqual([
      [null, null],
      outOfReach,
    ]);
    const [re] = (await json('solve dipole')).feeds[0].impedance;
    const [row] = rowsOf('far.csv');
    expect([Number(row['Z2_re (ohm)']), row['peak gain (dBi)']]).toEqual([expect.closeTo(re, 1), '']);
  });
});

describe('a picture of a component', () => {
  const antenna = 'mirror: {focalLength: 0.6, width: 1, height: 1}\nfeeds: [{}]';
  const draw = (flags, scene = antenna) => json(`map - --size 16x16 --no-outline ${flags}`, scene);

  /** Each row is a filter byte, a pixel, and then the changes from pixel to pixel. */
  function isBlank(png) {
    const start = png.indexOf('IDAT');
    const chunks = [];
    for (let at = start; png.toString('latin1', at, at + 4) === 'IDAT'; at += png.readUInt32BE(at - 4) + 12) {
      chunks.push(png.subarray(at + 4, at + 4 + png.readUInt32BE(at - 4)));
    }
    const darkRow = [1, 0, 0, 4, ...Array(45).fill(0)];
    return inflateSync(Buffer.concat(chunks)).every((byte, i) => byte === darkRow[i % darkRow.length]);
  }

  it.each(['Ex', 'Hz', 'Sz'])('is blank where symmetry makes %s zero, and says so', async (quantity) => {
    const { colours, warnings } = await draw(`--quantity ${quantity} --out zero.png`);
    expect(isBlank(bytes('zero.png'))).toBe(true);
    expect([colours.range, warnings]).toEqual([[0, 0], only(new RegExp(`^${quantity} is zero on this plane`))]);
    expect(bytes('zero.png').toString('latin1')).toContain(`|${quantity}| is zero on this plane`);
  });

  it('says so on a figure, in place of the colour bar', async () => {
    await draw('--quantity Ex --out zero.svg');
    expect(String(bytes('zero.svg'))).toContain('>|Ex| is zero on this plane</text>');
    expect(String(bytes('zero.svg'))).not.toContain('url(#colours)');
  });

  it.each([
    ['--quantity Ex --plane z=0.001', antenna],
    ['--quantity Sy --window -1e7,1e7,1e7,2e7', 'feeds: [{}]'],
    ['--quantity Ez --window 1e6,2e6,1e6,2e6', 'feeds: [{length: 1e-4, width: 1e-5, gap: 4e-6}]'],
  ])('is drawn where it is only faint: %s', async (flags, scene) => {
    expect((await draw(`${flags} --out faint.png`, scene)).warnings).toEqual([]);
    expect(isBlank(bytes('faint.png'))).toBe(false);
  });
});
