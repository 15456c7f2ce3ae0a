// The paper sums its hypersingular integrals by discrete vortices: a constant current in each cell, and the singular
// kernel integrated exactly over the cell. That sum must tend to the finite parts that collocation computes.
import { expect, test } from 'vitest';
import { entry, multiply } from '../../dist/server/kernels/matrix.js';
import { sineBasis } from '../../dist/server/physics/bodies/cylinder/basis.js';
import { collocationIntegrals } from '../../dist/server/physics/bodies/cylinder/collocation.js';
import { relativeError } from './vectors.js';

const K = 2 * Math.PI;
const [A, B] = [0.4, 0.3];
// Cell centres for 5·3ⁿ cells a side.
const [THETA, PSI] = [0.3 * Math.PI, 0.7 * Math.PI];

/** What is left of (1 + ∂zz/k²)·4πG once the cell integrals below have taken the unbounded terms of G0. */
function boundedKernel(x, z) {
  const r = Math.hypot(x, z);
  if (r < 1e-9) return [0, (-2 * K) / 3];
  const [cos, sin, c2, kr] = [Math.cos(K * r), -Math.sin(K * r), (z / r) ** 2, K * r];
  const re = 1 - c2 + (3 * c2 - 1) / kr ** 2;
  const im = (3 * c2 - 1) / kr;
  return [(cos * re - sin * im - (3 * c2 - 1) / kr ** 2 - (1 + c2) / 2) / r, (cos * im + sin * re) / r];
}

/** An antiderivative in x and z of 1/R + ∂zz(1/R − k²R/2)/k². */
const antiderivative = (x, z) =>
  x * Math.asinh(z / Math.abs(x)) + (z / 2) * Math.asinh(x / Math.abs(z)) - x / (K * K * z * Math.hypot(x, z));

/** The field along its own direction of the current cos mθ/sin θ · sin nψ, which flows along the axis of half-length b. */
function vortexSum(cells, m, n, [a, theta0], [b, psi0]) {
  const step = Math.PI / cells;
  const sum = [0, 0];
  for (let i = 0; i < cells; i++) {
    const [x0, x1] = [i + 1, i].map((edge) => a * (Math.cos(edge * step) - Math.cos(theta0)));
    for (let j = 0; j < cells; j++) {
      const [z0, z1] = [j + 1, j].map((edge) => b * (Math.cos(edge * step) - Math.cos(psi0)));
      const [theta, psi] = [(i + 0.5) * step, (j + 0.5) * step];
      const density = (Math.cos(m * theta) * Math.sin(n * psi) * step) / (x1 - x0);
      const exact = antiderivative(x1, z1) - antiderivative(x0, z1) - antiderivative(x1, z0) + antiderivative(x0, z0);
      const rest = boundedKernel(a * (Math.cos(theta) - Math.cos(theta0)), b * (Math.cos(psi) - Math.cos(psi0)));
      const area = (x1 - x0) * (z1 - z0);
      sum[0] += density * (exact + rest[0] * area);
      sum[1] += density * rest[1] * area;
    }
  }
  // The solver's charge function is −m·cos mθ, and its field is along a tangent of length b.
  return sum.map((part) => (part * b * (m ? -m : 1)) / (4 * Math.PI));
}

const sheet = { centreX: 0, centreZ: 0, halfWidth: A, halfHeight: B, level: 0, curvature: 0 };
const { across, along } = collocationIntegrals({ sheet, u: sineBasis(6), v: sineBasis(6) });

test.each([
  ['axial', 0, 1],
  ['axial', 3, 2],
  ['profile', 1, 0],
  ['profile', 2, 4],
])('the %s current (%d, %d)', (direction, m, n) => {
  const left = across(direction, Math.cos(THETA));
  const [currents, charges] = along(direction, Math.cos(PSI)).map((right, term) =>
    entry(multiply(left[term], right, 'AtB'), m, n),
  );
  const finitePart = currents.map((part, i) => part + charges[i]);
  const sums = [135, 405, 1215].map((cells) =>
    direction === 'axial' ? vortexSum(cells, m, n, [A, THETA], [B, PSI]) : vortexSum(cells, n, m, [B, PSI], [A, THETA]),
  );
  const errors = sums.map((sum) => relativeError(sum, finitePart));
  expect(errors[1]).toBeLessThan(errors[0] / 2);
  expect(errors[2]).toBeLessThan(errors[1] / 2);
  // Richardson's rule takes off the errors of first and second order, and leaves the sum's limit.
  const limit = sums[2].map((part, i) => (27 * part - 12 * sums[1][i] + sums[0][i]) / 16);
  expect(relativeError(limit, finitePart)).toBeLessThan(3e-4);
});
