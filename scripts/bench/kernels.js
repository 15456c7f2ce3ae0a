// The SIMD kernels beside plain JavaScript.
import { greenSums } from '../../dist/server/kernels/green.js';
import { matrix, multiply } from '../../dist/server/kernels/matrix.js';
import { kernels } from '../../dist/server/kernels/wasm.js';
import { figure, heading, median, row } from './measure.js';

/** The median of several runs; the first ones, before compilation, fall outside it. */
function seconds(work) {
  const times = Array.from({ length: 9 }, () => {
    const start = performance.now();
    work();
    return (performance.now() - start) / 1000;
  });
  return median(times);
}

function plainProduct({ rows: n, data }) {
  const product = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < n; k++) {
      const factor = data[i * n + k];
      for (let j = 0; j < n; j++) product[i * n + j] += factor * data[k * n + j];
    }
  }
  return product;
}

function plainGreenSums(distances, offsets) {
  const sums = new Float64Array(2 * offsets.length);
  for (const rho of distances) {
    for (let i = 0; i < offsets.length; i++) {
      const r = Math.sqrt(rho * rho + offsets[i] * offsets[i]);
      sums[i] += Math.cos(2 * Math.PI * r) / (4 * Math.PI * r);
      sums[offsets.length + i] -= Math.sin(2 * Math.PI * r) / (4 * Math.PI * r);
    }
  }
  return sums;
}

/** One thread. Products in GFLOP/s, the Green's function in nanoseconds a pair. */
function timeKernels() {
  const square = matrix(
    504,
    504,
    Float64Array.from({ length: 504 ** 2 }, (_, i) => Math.sin(i)),
  );
  const line = Float64Array.from({ length: 1000 }, (_, i) => 0.01 * (i + 1));
  const rate = (work) => (2 * 504 ** 3) / seconds(work) / 1e9;
  return {
    peak: kernels.repeatMicroKernel(1e5) / seconds(() => kernels.repeatMicroKernel(1e5)) / 1e9,
    product: { simd: rate(() => multiply(square, square)), plain: rate(() => plainProduct(square)) },
    green: {
      simd: 1e3 * seconds(() => greenSums([line], line, line)),
      plain: 1e3 * seconds(() => plainGreenSums(line, line)),
    },
  };
}

export function benchKernels() {
  const { peak, product, green } = timeKernels();
  const speeds = [product.simd, product.plain].map((rate) => `${figure(rate)} GFLOP/s`);
  const times = [green.simd, green.plain].map((time) => `${figure(time)} ns`);
  heading('One thread', 'SIMD', 'Plain JavaScript', 'Ratio');
  row("The product's inner loop alone", `${figure(peak)} GFLOP/s`, '', '');
  row('Real matrix product, 504³', ...speeds, `${figure(product.simd / product.plain)} ×`);
  row("Green's function, one pair", ...times, `${figure(green.plain / green.simd)} ×`);
}
