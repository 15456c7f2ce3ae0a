import { expect, test } from 'vitest';
import { basisSize } from '../../dist/server/physics/bodies/cylinder/basis.js';
import { axisTableLengths, axisTables } from '../../dist/server/physics/bodies/cylinder/fill.js';
import { galerkinRules } from '../../dist/server/physics/bodies/cylinder/galerkin-tables.js';
import { functionsAt } from '../../dist/server/physics/bodies/cylinder/tables.js';
import { modelOf } from '../../dist/server/physics/model.js';
import { planSolve } from '../../dist/server/physics/solve/plan.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { PAPER } from './harness.js';

const basis = {
  sines: 4,
  poles: [
    [0.6, 0],
    [-0.3, 0.7],
    [0, 0],
    [0.9, 0],
  ],
};
const size = basisSize(basis);

function at(theta) {
  const { current, charge } = functionsAt(basis, [theta]);
  return { w: current.data.map((value) => value / Math.sin(theta)), q: charge.data };
}

test('the current functions are orthogonal, each of norm π/2', () => {
  const rows = Array.from({ length: 600 }, (_, i) => at((Math.PI * (i + 0.5)) / 600).w);
  for (let m = 1; m < size; m++) {
    for (let n = 1; n <= m; n++)
      expect(rows.reduce((sum, w) => sum + w[m] * w[n], 0) / 300).toBeCloseTo(m === n ? 1 : 0, 10);
  }
});

test.each([0.03, 0.9, 2.2])('at θ = %d, q is −dw/dθ and has the parity of its index', (theta) => {
  const [before, here, after, mirrored] = [theta - 1e-6, theta, theta + 1e-6, Math.PI - theta].map(at);
  for (let c = 1; c < size; c++) {
    expect(here.q[c]).toBeCloseTo((before.w[c] - after.w[c]) / 2e-6, 5);
    expect(mirrored.q[c]).toBeCloseTo((-1) ** c * here.q[c], 9);
  }
});

test('under a close feed, both axes’ tables show that only the first function has a net charge', () => {
  const [{ basis }] = planSolve(modelOf(parseScene({ ...PAPER, feeds: [{ position: [0.3, -2.95, 0.2] }] }))).mirrors;
  const [rules, parities] = [galerkinRules(basis), [{ u: 0, v: 0 }]];
  const arrays = axisTableLengths(basis, parities).map((length) => new Float64Array(length));
  const { profile, lines, firstSteps, profileSteps } = axisTables(basis, rules, parities, arrays);
  for (const step of [...firstSteps, ...profileSteps]) step();
  const [across, along] = [profile[0].charge, lines[0].charge];
  const [chords, pairs] = [rules.chords.nodes.length, along.length / rules.lines.nodes.length];
  // With a constant kernel, an entry is the product of two net charges.
  const sums = [new Float64Array(across.length / chords), new Float64Array(pairs)];
  across.forEach((value, at) => (sums[0][Math.floor(at / chords)] += value));
  along.forEach((value, at) => (sums[1][at % pairs] += value));
  for (const [first, ...rest] of sums) {
    expect(first).toBeCloseTo(Math.PI ** 2, 6);
    expect(Math.max(...rest.map(Math.abs))).toBeLessThan(0.1);
  }
});
