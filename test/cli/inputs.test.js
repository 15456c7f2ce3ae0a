import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadPoints } from '../../dist/server/cli/inputs.js';
import { INPUT_LIMITS } from '../../dist/shared/input-limits.js';
import { probeTable } from '../../dist/shared/results/tables.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { csvText } from '../../dist/shared/text/csv.js';
import { scratchFolder } from './harness.js';

const folder = scratchFolder();

it('reads back the longest table that probe writes', async () => {
  const scene = parseScene({ feeds: [{}] });
  const widest = -1.2345678901234567e-100;
  const field = Array(3).fill([widest, widest]);
  const values = { E: field, H: field, magnitude: widest, error: widest, distance: widest };
  const probes = Array.from({ length: INPUT_LIMITS.points }, (_, i) => ({ position: [i / 7, -1 / 3, 1], ...values }));
  const path = join(folder, 'probes.csv');
  writeFileSync(path, csvText(probeTable(scene, probes, { names: probes.map((_, i) => `a;-${i}`) })));
  expect(statSync(path).size).toBeGreaterThan(100e6);
  const points = await loadPoints(path, scene, {});
  expect(points).toHaveLength(probes.length);
  expect(points.findIndex(({ position, name }, i) => position[0] !== i / 7 || name !== `a;-${i}`)).toBe(-1);
});
