import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { afterAll, expect, it } from 'vitest';
import * as library from '../dist/server/library.js';
import { SMALL_SCENE } from './cli/harness.js';

const solver = library.createSolver({ threads: 1 });
afterAll(() => solver.close());

it('exports little', () => expect(Object.keys(library).sort()).toEqual(['InputError', 'createSolver']));

it('solves, probes, maps and draws a pattern, with progress', async () => {
  const fractions = [];
  const antenna = await solver.solve(SMALL_SCENE, { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions.length).toBeGreaterThan(0);
  const [probe] = await antenna.probe([[5, 40, 2]]);
  const [pixel] = await antenna.map({ plane: { axis: 'z', position: 2 }, window: [4, 6, 39, 41], width: 1, height: 1 });
  expect(pixel / probe.magnitude).toBeCloseTo(1, 3);
  const { peak, radiatedPower } = await antenna.radiation();
  expect((await antenna.pattern([peak]))[0].normalized).toBeCloseTo(1, 6);
  expect(radiatedPower / antenna.acceptedPower).toBeCloseTo(1, 3);
});

it('takes a reference impedance, a duty cycle and a limit', async () => {
  const dipole = await solver.solve({ feeds: [{}], power: '50 dBm' });
  const [r, x] = dipole.feeds[0].impedance;
  const { peak } = await dipole.radiation({ reference: r });
  expect(peak.realizedGainDbi - peak.gainDbi).toBeCloseTo(-10 * Math.log10(1 + (x / (2 * r)) ** 2), 6);
  const { limit, reach } = await dipole.exposure({ limit: 'fcc-public', duty: 0.5 });
  expect((await dipole.probe([reach.position], { duty: 0.5 }))[0].density).toBeCloseTo(limit, 4);
  for (const options of [{}, { limit: 'fcc' }, { limit: NaN }, { limit: 2, duty: '1' }])
    await expect(dipole.exposure(options)).rejects.toBeInstanceOf(library.InputError);
  await expect(dipole.radiation({ reference: -50 })).rejects.toBeInstanceOf(library.InputError);
});

it('rejects bad input with an InputError', async () => {
  await expect(solver.solve({ feeds: [{ gap: -1 }] })).rejects.toMatchObject({ key: 'feeds[0].gap' });
  await expect(solver.solve('papr')).rejects.toBeInstanceOf(library.InputError);
  const noUnits = { frequency: '10 GHz', mirror: { focalLength: 240, width: 600, height: 600 }, feeds: [{}] };
  await expect(solver.solve(noUnits)).rejects.toMatchObject({
    key: 'mirror',
    message: expect.stringMatching(/set units to "mm"/),
  });
  const dipole = await solver.solve('dipole');
  await expect(dipole.probe([[0, NaN, 0]])).rejects.toThrow(/points\[0\] is \[0, NaN, 0\]/);
  await expect(dipole.pattern([{ theta: 90 }])).rejects.toThrow(/directions\[0\]/);
  await expect(
    dipole.map({ plane: { axis: 'w', position: 0 }, window: [0, 1, 0, 1], width: 1, height: 1 }),
  ).rejects.toThrow(/"w"/);
  await expect(dipole.map({ width: 1, height: 1 })).rejects.toBeInstanceOf(library.InputError);
});

it('stops at a signal, and stays usable', async () => {
  const controller = new AbortController();
  const large = { mirror: { focalLength: 8, width: 20, height: 20 }, feeds: [{}] };
  const solving = solver.solve(large, { signal: controller.signal, onProgress: () => controller.abort() });
  await expect(solving).rejects.toMatchObject({ name: 'AbortError' });
  expect((await solver.solve('dipole')).feeds).toHaveLength(1);
});

it('leaves no thread after close', async () => {
  const program = `(async () => {
    const { createSolver } = await import('mirrorfield');
    const solver = createSolver({ threads: 2 });
    await solver.solve('dipole');
    const threads = () => process.report.getReport().workers.length;
    const before = threads();
    await solver.close();
    console.log(JSON.stringify([before > 0, threads()]));
  })()`;
  const { stdout } = await promisify(execFile)(process.execPath, ['--eval', program], { timeout: 100_000 });
  expect(JSON.parse(stdout)).toEqual([true, 0]);
});
