// A round mirror's Galerkin matrix, one mode's columns at a time: the potentials of that mode on the rings, by the
// table of ring-kernel.ts, tested with every mode that they reach.
import { complexMatrix, matrix, type Matrix, multiply } from '../../../kernels/matrix.ts';
import { columnOffset, rowOffset, type TiledMatrix } from '../../../kernels/tiles.ts';
import { WAVENUMBER } from '../../constants.ts';
import type { Mode, ModeSet } from './basis.ts';
import { CHARGE, type DishFunctions, type Spectrum } from './modes.ts';
import { type KernelLayout, kernelStride } from './ring-kernel.ts';

/** A mode's functions as rings × unknowns, by their place in a spectrum. The charge is taken times −1/k². */
function densitiesOf(functions: DishFunctions, mode: Mode): Map<number, Matrix> {
  const { count } = functions.rings;
  const { tables, terms } = functions.of(mode);
  const { columns } = tables;
  const densities = new Map<number, Matrix>();
  for (const { table, slot, factors } of terms) {
    const density = densities.get(slot) ?? matrix(count, columns);
    densities.set(slot, density);
    for (let ring = 0, at = 0; ring < count; ring++) {
      const factor = factors[ring] * (slot % 4 === CHARGE ? -1 / WAVENUMBER ** 2 : 1);
      for (let j = 0; j < columns; j++, at++) density.data[at] += factor * tables.data[table * count * columns + at];
    }
  }
  return densities;
}

/** Only harmonics from `least` up are kept. */
function potentialsOf(
  functions: DishFunctions,
  mode: Mode,
  layout: KernelLayout,
  kernel: Float64Array,
  least: number,
): Spectrum {
  const { band, rings, lowest } = layout;
  const spectrum: Spectrum = [];
  for (const [slot, density] of densitiesOf(functions, mode)) {
    const [n, wave, component] = [slot >> 3, (slot >> 2) & 1, slot % 4];
    const first = band - n >= least ? -band : Math.max(-band, least - n);
    const start = (n - lowest) * kernelStride(layout);
    const rows = kernel.subarray(start + (first + band) * 2 * rings * rings, start + kernelStride(layout));
    const { data } = multiply(matrix(rows.length / rings, rings, rows), density);
    for (let d = first, at = 0, size = 2 * rings * density.columns; d <= band; d++, at += size) {
      // cos·cos and sin·sin are half the sum and half the difference of the entries for ±(n + d).
      const share = wave ? Math.sign(n + d) / 2 : n + d === 0 ? 1 : 0.5;
      const sum = (spectrum[4 * (2 * Math.abs(n + d) + wave) + component] ??= complexMatrix(rings, density.columns))
        .data;
      for (let i = 0; i < size; i++) sum[i] += share * data[at + i];
    }
  }
  return spectrum;
}

/** Fills the entries between a set's mode at `index`, and that mode and those after it. */
export function fillModeColumns(
  functions: DishFunctions,
  { modes, places }: ModeSet,
  index: number,
  { layout, kernel }: { layout: KernelLayout; kernel: Float64Array },
  target: TiledMatrix,
): void {
  const { spread } = functions;
  const source = modes[index];
  const columns = places[index];
  const spectrum = potentialsOf(functions, source, layout, kernel, source.m - spread);
  for (let other = index; other < modes.length && modes[other].m <= source.m + layout.band + 2 * spread; other++) {
    const { data } = functions.test(modes[other], spectrum, columns.length);
    places[other].forEach((row, i) => {
      for (let j = 0; j < (other === index ? i + 1 : columns.length); j++) {
        const at = rowOffset(target, Math.max(row, columns[j])) + columnOffset(target, Math.min(row, columns[j]));
        target.data[at] = data[i * columns.length + j];
        target.data[at + target.tile ** 2] = data[data.length / 2 + i * columns.length + j];
      }
    });
  }
}
