import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { scratchFolder } from '../cli/harness.js';
import { asSet, recordOf, run, runJson } from './harness.js';

const { expectKept } = recordOf('commands');
const cwd = scratchFolder();
writeFileSync(join(cwd, 'points.csv'), 'name,z (cm),x (cm),y (cm)\nahead,0.5,1,4\nrim,1.5,0,-2.2\n');

const linesOf = (bytes) => String(bytes).trimEnd().split('\n');

function npy(bytes) {
  const start = 10 + bytes.readUInt16LE(8);
  const pixels = Array.from({ length: (bytes.length - start) / 4 }, (_, i) => bytes.readFloatLE(start + 4 * i));
  return { header: bytes.toString('latin1', 10, start).trim(), pixels };
}

function touchstone(bytes) {
  const [options, ...rows] = linesOf(bytes).filter((line) => !line.startsWith('!'));
  const numbers = rows.map((row) => row.split(' ').map(Number));
  return { options, rows: numbers.map(([frequency, ...scattering]) => ({ frequency, scattering })) };
}

/** What a program that reads each format relies on. */
const READERS = {
  npy,
  s1p: touchstone,
  s2p: touchstone,
  csv: (bytes) => ({ lines: linesOf(bytes).length, columns: { ...linesOf(bytes)[3].split(',') } }),
  npz: (bytes) => asSet(Object.keys(unzipSync(bytes))),
  vti: (bytes) => asSet(bytes.toString('latin1').match(/(Name|WholeExtent)="[^"]*"/g)),
  png: (bytes) => ({ width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) }),
  svg: (bytes) => ({ root: /<(\w+)/.exec(String(bytes))[1] }),
};

const VIEW = '--plane z=5 --window -20,10,25,45 --size 3x2';

it.each([
  'solve @antenna.yaml --method galerkin --accuracy standard --encoding windows-1250 --quiet',
  'solve @plate.yaml',
  'probe @antenna.yaml --at -15,30,5 -5,30,5 --points points.csv --out probe.csv',
  'probe @plate.yaml --at 0.2,1,0.3 --part mirror',
  'pattern @antenna.yaml --theta 80:90:10 --phi -60:90:150 --out pattern.csv',
  'pattern @plate.yaml --monostatic --theta 70 --phi 60:90:30',
  'currents @antenna.yaml --size 2x2 --out currents.csv',
  'sweep @antenna.yaml --frequency 9.5GHz:10GHz:500MHz --reference 75 --out a.s1p --out a.s2p --out sweep.csv',
  'sweep dipole --frequency 300000000',
  `map @antenna.yaml ${VIEW} --out magnitude.npy`,
  'map @antenna.yaml --plane x --window 25,45,0,10 --volume -8,4 --size 2x1x2 --quantity Hx --part mirror --out volume.npy',
  `map @antenna.yaml ${VIEW} --scale linear --range 0,50 --no-outline --out map.png`,
  `map dipole ${VIEW} --quantity Sy --scale db --range -90,-60 --out map.svg`,
  ...['csv', 'npz', 'vti'].map((ending) => `map dipole --size 2x2 --out map.${ending}`),
])('%s', (line) => {
  const json = runJson(`${line} --threads 1 --json`, { cwd });
  const files = [...line.matchAll(/--out (\w+\.(\w+))/g)].map(([, name, ending]) =>
    READERS[ending](readFileSync(join(cwd, name))),
  );
  expectKept(line, { json, files });
});

it.each(['serve', 'solve', 'probe', 'pattern', 'map', 'currents', 'sweep', 'presets', 'scene', 'schema'])(
  '%s keeps its flags and their choices',
  (command) => {
    const options = run(`help ${command}`)
      .stdout.split(/^ {2}(?=-)/m)
      .slice(1);
    const flags = options.map((text) => {
      const [, flag, value] = /(--[\w-]+)( <)?/.exec(text);
      const choices = /\(choices:([^)]*)/.exec(text)?.[1].match(/"\w+"/g) ?? [];
      return [flag, { takesValue: value !== undefined, choices: asSet(choices) }];
    });
    expectKept(`help ${command}`, Object.fromEntries(flags));
  },
);

it('reads standard input, and ends with status 2 on bad input', () => {
  expectKept('scene -', runJson('scene - --accuracy fine --method collocation --json', { input: 'feeds: [{}]' }));
  expect(run('solve - --json', { input: 'feeds: [{gap: -1}]' })).toMatchObject({ status: 2, stdout: '' });
});
