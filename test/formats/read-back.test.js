// Files are read back by numpy, VTK, Pillow and scikit-rf, and compared with probes at the points where they say they lie.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { interpolateInferno } from 'd3-scale-chromatic';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { inChunks } from '../../dist/server/formats/chunks.js';
import { mapFile } from '../../dist/server/formats/map-file.js';
import { writeWhole } from '../../dist/server/formats/whole-file.js';
import { createEngine } from '../../dist/server/pool/engine.js';
import { csvLines } from '../../dist/shared/text/csv.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { probeTable } from '../../dist/shared/results/tables.js';
import { touchstoneLines } from '../../dist/shared/results/touchstone.js';
import { scratchFolder, SMALL_SCENE } from '../cli/harness.js';

const MODULES = ['numpy', 'PIL', 'vtkmodules', 'skrf'];
const hasReaders = (candidate) =>
  spawnSync(candidate, [
    '-c',
    `from importlib.util import find_spec; assert all(map(find_spec, ${JSON.stringify(MODULES)}))`,
  ]).status === 0;
const python = process.env.MIRRORFIELD_PYTHON ?? ['python3', '/usr/bin/python3'].find(hasReaders);
if (!python)
  console.warn(`SKIPPED: reading files back needs Python with ${MODULES.join(', ')}; see MIRRORFIELD_PYTHON.`);

const scene = parseScene({ ...SMALL_SCENE, name: '</text> --> & "Łódź", =1+1' });
const PLANE = { plane: { axis: 'x', position: 3 }, window: [-30, 50, -20, 25], width: 8, height: 5, part: 'total' };
const VOLUME = {
  ...PLANE,
  plane: { axis: 'y', position: 0 },
  width: 4,
  height: 3,
  volume: { from: 5, to: 25, depth: 2 },
};
const MAPS = {
  'plane.npy': PLANE,
  'complex.npy': { ...PLANE, quantity: 'Hy' },
  'plane.npz': PLANE,
  'plane.vti': PLANE,
  'plane.csv': PLANE,
  'volume.npz': VOLUME,
  'volume.vti': VOLUME,
  'volume.csv': VOLUME,
  'plane.png': { ...PLANE, range: [0, 50], outline: false },
  'outlined.png': { ...PLANE, width: 80, height: 45 },
  'bare.png': { ...PLANE, width: 80, height: 45, outline: false },
  'plane.svg': PLANE,
  ...Object.fromEntries(
    ['npy', 'npz', 'vti'].map((ending) => [`density.${ending}`, { ...PLANE, quantity: 'density', duty: 0.5 }]),
  ),
};
const PLANE_POINTS = [-15.5, -6.5, 2.5, 11.5, 20.5].flatMap((z) =>
  [-25, -15, -5, 5, 15, 25, 35, 45].map((y) => [3, y, z]),
);
const VOLUME_POINTS = [-12.5, 2.5, 17.5].flatMap((z) =>
  [10, 20].flatMap((y) => [-20, 0, 20, 40].map((x) => [x, y, z])),
);

/** Unlike a real one, this matrix is not symmetric, so a transposed file cannot pass. */
const admittanceOf = (ports, step) =>
  Array.from({ length: ports }, (_, i) =>
    Array.from({ length: ports }, (_, j) => [i === j ? 0.02 : 0.001 * (i - 0.3 * j), 0.002 * (step + i - 2 * j)]),
  );
const PORT_COUNTS = [1, 2, 3, 5];

function expectClose(got, want, tolerance = 1e-3) {
  const [a, b] = [got, want].map((values) => [values].flat(Infinity));
  expect(a).toHaveLength(b.length);
  expect(Math.hypot(...a.map((value, i) => value - b[i]))).toBeLessThanOrEqual(tolerance * Math.hypot(...b));
}

describe.skipIf(!python)('files read back', () => {
  const folder = scratchFolder();
  const probes = {};
  let engine, read;

  beforeAll(async () => {
    engine = createEngine({ threads: 1 });
    const solution = await engine.solve(scene);
    probes.plane = await engine.probe(solution, PLANE_POINTS);
    probes.volume = await engine.probe(solution, VOLUME_POINTS);
    const files = { 'probes.csv': inChunks(csvLines(probeTable(scene, probes.plane))) };
    for (const [name, request] of Object.entries(MAPS)) {
      files[name] = mapFile(engine, solution, { ...request, format: name.split('.')[1] });
    }
    for (const count of PORT_COUNTS) {
      const samples = [2, 1].map((step) => ({ frequency: step * 1e9, admittance: admittanceOf(count, step) }));
      const ports = [...Array(count).keys()];
      files[`sweep.s${count}p`] = inChunks(touchstoneLines(scene, samples, { reference: 75, ports }));
    }
    for (const [name, chunks] of Object.entries(files)) await writeWhole(join(folder, name), chunks);
    const script = fileURLToPath(new URL('read_back.py', import.meta.url));
    const found = JSON.parse(execFileSync(python, [script, ...Object.keys(files)], { cwd: folder }));
    read = Object.fromEntries(Object.keys(files).map((name, i) => [name, found[i]]));
  });
  afterAll(() => engine.close());

  function expectField(wanted, sampleAt) {
    wanted.forEach((probe, i) => {
      const sample = sampleAt(i);
      expectClose(sample.position, probe.position, 1e-12);
      for (const key of ['E', 'H', 'magnitude']) expectClose(sample[key], probe[key]);
    });
  }

  it('every array format holds the density, times the duty cycle', () => {
    const wanted = probes.plane.map(({ density }) => density / 2);
    for (const found of [read['density.npy'].values, read['density.npz'].density, read['density.vti'].density])
      expectClose(found, wanted);
    expect(read['density.npz'].duty).toBe(0.5);
  });

  it('.npy holds float32 magnitudes, or one complex component, with row 0 at the lowest v', () => {
    expect([read['plane.npy'].type, read['complex.npy'].type]).toEqual(['float32', 'complex64']);
    probes.plane.forEach(({ magnitude }, i) => expectClose(read['plane.npy'].values[i >> 3][i % 8], magnitude));
    expectClose(
      read['complex.npy'].values,
      probes.plane.map(({ H }) => H[1]),
    );
  });

  it('.npz holds the axes, E, H and the scene', () => {
    const { x, y, z, E, H, magnitude, units, scene: text } = read['plane.npz'];
    expectField(probes.plane, (i) => {
      const [v, u] = [i >> 3, i % 8];
      return { position: [x[0], y[u], z[v]], E: E[v][u], H: H[v][u], magnitude: magnitude[v][u] };
    });
    expect([units, JSON.parse(text)]).toEqual(['mm', scene]);
  });

  it('a volume in .npz is indexed z, y, x', () => {
    const { x, y, z, E, H, magnitude } = read['volume.npz'];
    expectField(probes.volume, (n) => {
      const [k, j, i] = [n >> 3, (n >> 2) % 2, n % 4];
      return { position: [x[i], y[j], z[k]], E: E[k][j][i], H: H[k][j][i], magnitude: magnitude[k][j][i] };
    });
  });

  it.each(['plane', 'volume'])('a %s in .vti lies where it should', (kind) => {
    const image = read[`${kind}.vti`];
    const vector = (name, i) => image[`${name}_re`][i].map((re, axis) => [re, image[`${name}_im`][i][axis]]);
    expectField(probes[kind], (i) => ({
      position: image.points[i],
      E: vector('E', i),
      H: vector('H', i),
      magnitude: image.magnitude[i],
    }));
    expect(JSON.parse(image.notes[2].replace('Scene: ', ''))).toEqual(scene);
  });

  it.each([
    ['plane.csv', 'plane'],
    ['volume.csv', 'volume'],
    ['probes.csv', 'plane'],
  ])('%s names its columns and units', (name, kind) => {
    const table = read[name];
    const vector = (field, unit, i) =>
      [...'xyz'].map((axis) => ['re', 'im'].map((part) => table[`${field}${axis}_${part} (${unit})`][i]));
    expectField(probes[kind], (i) => ({
      position: [...'xyz'].map((axis) => table[`${axis} (mm)`][i]),
      E: vector('E', 'V/m', i),
      H: vector('H', 'A/m', i),
      magnitude: table['magnitude (V/m)'][i],
    }));
  });

  it('.png has one pixel a sample, the highest v on top, and states its range', () => {
    const { pixels, description } = read['plane.png'];
    const colours = Array.from({ length: 256 }, (_, level) => interpolateInferno(level / 255));
    probes.plane.forEach(({ magnitude }, i) => {
      const level = colours.indexOf(`#${Buffer.from(pixels[4 - (i >> 3)][i % 8]).toString('hex')}`);
      const expected = 255 * Math.min(1, Math.max(0, (20 * Math.log10(magnitude)) / 50));
      expect(Math.abs(level - expected)).toBeLessThan(0.6);
    });
    expect(description).toContain('dB V/m from 0 to 50');
  });

  it('.png draws the metal where the plane cuts it, and nowhere else', () => {
    const { pixels } = read['outlined.png'];
    const drawn = pixels.flatMap((row, v) =>
      row.flatMap((colour, u) =>
        String(colour) !== String(read['bare.png'].pixels[v][u]) ? [[u - 29.5, 24.5 - v]] : [],
      ),
    );
    expect(drawn.length).toBeGreaterThanOrEqual(scene.mirror.height);
    for (const [y, z] of drawn) {
      expect(Math.abs(y - (9 / (4 * scene.mirror.focalLength) - scene.mirror.focalLength))).toBeLessThan(1);
      expect(Math.abs(z)).toBeLessThan(scene.mirror.height / 2 + 1);
    }
  });

  it('.svg keeps the scene’s name as text', () => {
    expect(read['plane.svg'].texts).toEqual(expect.arrayContaining([scene.name, 'y (mm)', 'z (mm)', '|E| in dB V/m']));
  });

  it.each(PORT_COUNTS)('Touchstone of %i ports gives back the admittances', (count) => {
    const { frequencies, reference, admittance } = read[`sweep.s${count}p`];
    expect([frequencies, reference]).toEqual([[1e9, 2e9], 75]);
    expectClose(admittance, [admittanceOf(count, 1), admittanceOf(count, 2)], 1e-12);
  });
});
