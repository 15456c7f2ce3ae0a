// The Austin RCS Benchmark Suite (University of Texas at Austin), problem set IIA: a flat 10.5 in × 6 in plate.
// Its data is not ours to ship. It is read in place, from AUSTIN_DATA or from ../shared/austin beside the checkout.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseScene } from '../../dist/shared/scene/schema.js';

const folder = process.env.AUSTIN_DATA ?? fileURLToPath(new URL('../../../shared/austin', import.meta.url));
export const hasAustinData = existsSync(folder);

// The f11 files are headed 10.2 GHz; the suite's description says 10.24 GHz, and only that fits them.
const FREQUENCIES = { f9: 2.56e9, f10: 5.12e9, fx1: 7e9, f11: 10.24e9 };
export const AUSTIN_CASES = Object.entries(FREQUENCIES).flatMap(([id, frequency]) =>
  ['V', 'H'].map((polarization) => ({ id, frequency, polarization })),
);

/** The suite's measure: the mean absolute difference in dB, with both curves clipped 80 dB under the reference's peak. */
export async function austinError(engine, { id, frequency, polarization }) {
  const text = readFileSync(join(folder, `ref_rcs.II.A.sx1.${id}.${polarization}.txt`), 'utf8');
  const rows = text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const scene = parseScene({
    frequency,
    units: 'in',
    mirror: { shape: 'flat', width: 10.5, height: 6 },
    planeWave: { theta: 90, phi: 90, polarization: polarization === 'V' ? 'theta' : 'phi' },
  });
  const samples = await engine.monostatic(
    scene,
    rows.map((row) => ({ theta: 90, phi: 90 - row[2] })),
  );
  const floor = Math.max(...rows.map((row) => row[3])) - 80;
  return (
    rows.reduce((sum, row, i) => sum + Math.abs(Math.max(row[3], floor) - Math.max(samples[i].rcsDbsm, floor)), 0) /
    rows.length
  );
}
