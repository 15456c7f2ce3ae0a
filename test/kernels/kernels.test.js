// The SIMD kernels against plain loops, at sizes that are ragged against their blocks.
import { expect, test } from 'vitest';
import { factorTile, substitute } from '../../dist/server/kernels/cholesky.js';
import { greenSums } from '../../dist/server/kernels/green.js';
import { solveDense } from '../../dist/server/kernels/lu.js';
import { complexMatrix, entry, multiply, rowsOf, setEntry } from '../../dist/server/kernels/matrix.js';
import { innerProducts, productRows } from '../../dist/server/kernels/tall.js';
import { columnOffset, rowOffset, tiledMatrix } from '../../dist/server/kernels/tiles.js';

function filled(
  rows,
  columns,
  valueAt = (i, j) => [Math.sin(1 + i * i + 3.7 * j * (i + j)), Math.cos(i + 2.3 * j * j * (i + 1))],
) {
  const result = complexMatrix(rows, columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) setEntry(result, i, j, ...valueAt(i, j));
  return result;
}

const transpose = (a) => filled(a.columns, a.rows, (i, j) => entry(a, j, i));
const difference = (a, b) => a.data.reduce((most, value, i) => Math.max(most, Math.abs(value - b.data[i])), 0);

const plainProduct = (a, b) =>
  filled(a.rows, b.columns, (i, j) => {
    const sum = [0, 0];
    for (let k = 0; k < a.columns; k++) {
      const [[ar, ai], [br, bi]] = [entry(a, i, k), entry(b, k, j)];
      sum[0] += ar * br - ai * bi;
      sum[1] += ar * bi + ai * br;
    }
    return sum;
  });

test.each([
  [1, 1, 1],
  [5, 7, 3],
  [8, 4, 2],
  [197, 9, 261],
  [7, 1, 11],
])('a %d × %d product of depth %d', (m, n, k) => {
  const [a, b] = [filled(m, k), filled(k, n)];
  const expected = plainProduct(a, b);
  for (const product of [multiply(a, b), multiply(transpose(a), b, 'AtB'), multiply(a, transpose(b), 'ABt')])
    expect(difference(product, expected)).toBeLessThan(1e-12);
});

test('products over some rows of a tall matrix', () => {
  const [tall, other, small] = [filled(700, 5), filled(700, 1), filled(5, 2)];
  const [own, others] = [tall, other].map((all) => rowsOf(all, 3, 600));
  expect(difference(innerProducts(tall, other, [3, 603]), plainProduct(transpose(own), others))).toBeLessThan(1e-11);
  expect(difference(innerProducts(tall, tall, [3, 603]), plainProduct(transpose(own), own))).toBeLessThan(1e-11);
  expect(difference(productRows(tall, small, [3, 603]), plainProduct(own, small))).toBeLessThan(1e-12);
});

test('LU pivots past a zero on the diagonal', () => {
  const [a, x] = [filled(131, 131), filled(131, 3)];
  setEntry(a, 0, 0, 0, 0);
  expect(difference(solveDense(a, plainProduct(a, x)), x)).toBeLessThan(1e-9);
});

test('tiled Cholesky solves an indefinite complex symmetric system', () => {
  const size = 150;
  const a = filled(size, size, (i, j) => [Math.sin(i * j) + (i === j ? 30 * (-1) ** i : 0), Math.cos(i * j + i + j)]);
  const tiled = tiledMatrix(size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++)
      entry(a, i, j).forEach(
        (value, part) => (tiled.data[rowOffset(tiled, i) + columnOffset(tiled, j) + part * tiled.tile ** 2] = value),
      );
  }
  expect(tiled.count).toBeGreaterThan(2);
  for (let j = 0; j < tiled.count; j++) for (let i = j; i < tiled.count; i++) factorTile(tiled, i, j, () => {});
  const x = filled(size, 5);
  expect(difference(substitute(tiled, substitute(tiled, plainProduct(a, x), 'forward'), 'backward'), x)).toBeLessThan(
    1e-11,
  );
});

test("the Green's function, from a millionth of a wavelength to ten thousand", () => {
  const offsets = Float64Array.from({ length: 20_001 }, (_, i) => 10 ** (i / 2000 - 6));
  const sums = greenSums([[1e-7]], [2], offsets);
  const worst = Math.max(
    ...offsets.map((offset, i) => {
      const r = Math.hypot(1e-7, offset);
      const [re, im] = entry(sums, 0, i).map((part) => part * 2 * Math.PI * r);
      return Math.hypot(re - Math.cos(2 * Math.PI * r), im + Math.sin(2 * Math.PI * r));
    }),
  );
  expect(worst).toBeLessThan(2e-10);
});
