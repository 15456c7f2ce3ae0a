import { expect, test } from 'vitest';
import { basisSize } from '../../dist/server/physics/bodies/cylinder/basis.js';
import { functionsAt } from '../../dist/server/physics/bodies/cylinder/tables.js';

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
