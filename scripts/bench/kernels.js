// The SIMD kernels beside plain JavaScript, and the factorization beside the micro-kernel.
import { greenSums } from '../../dist/server/kernels/green.js';
import { matrix, multiply } from '../../dist/server/kernels/matrix.js';
import { kernels } from '../../dist/server/kernels/wasm.js';
import { modelOf } from '../../dist/server/physics/model.js';
import { planSolve } from '../../dist/server/physics/solve/plan.js';
import { factorOperations } from '../../dist/server/pool/cost.js';
import { FactorStore } from '../../dist/server/pool/factor-store.js';
import { Scheduler } from '../../dist/server/pool/scheduler.js';
import { parseScene } from '../../dist/shared/scene/schema.js';
import { median, squareScene } from './measure.js';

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
export function timeKernels() {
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

/** The 20-wavelength mirror on two threads. The fill's end is seen to within one progress report, 0.1 s. */
export async function timeFactorization() {
  const { mirrors } = planSolve(modelOf(parseScene(squareScene(20))));
  const scheduler = new Scheduler(2);
  const start = performance.now();
  let filled = start;
  const onProgress = ({ stage }) => stage === 'fill' && (filled = performance.now());
  const [blocks] = await new FactorStore(scheduler, 4e9).factorsFor(mirrors, {
    urgency: { owner: '', priority: 0 },
    onProgress,
  });
  const factor = (performance.now() - filled) / 1000;
  await scheduler.close();
  return {
    fill: (filled - start) / 1000,
    factor,
    rate: factorOperations(blocks[0].factors[0].matrix.size) / factor / 1e9,
  };
}
