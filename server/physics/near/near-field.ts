// E and H at any point, from the currents on every sheet and the incident wave.
import { type Sheet, sheetSlope, sheetY } from '../../../shared/scene/geometry.ts';
import { FREE_SPACE_IMPEDANCE } from '../../../shared/units.ts';
import { cacheArena, heap } from '../../kernels/wasm.ts';
import { K_ETA, WAVENUMBER } from '../constants.ts';
import type { Wave } from '../model.ts';
import type { SheetCurrent } from '../bodies/cylinder/sheet-current.ts';
import { sheetField, type Target } from '../bodies/cylinder/sheet-field.ts';

export type Place = 'open' | 'face' | 'edge';

/** The last 12 numbers below the cache, where the kernels add up their sums. */
const SUMS = cacheArena.start - 96;

/** A point this close to a sheet lies on it: the distance is lost in the rounding of the coordinates. */
export const contactTolerance = (sheet: Sheet): number =>
  1e-12 *
  (Math.abs(sheet.centreX) + Math.abs(sheet.centreZ) + Math.abs(sheet.level) + sheet.halfWidth + sheet.halfHeight);

export class NearField {
  /** Re Ex, Im Ex, … Im Ez, then η·H likewise, after `evaluate`. */
  readonly values = new Float64Array(12);
  /** The largest single sheet's field there. Quadrature errors are a share of this, not of the sum. */
  strength = 0;
  readonly sheets: Sheet[];
  readonly #fields: ((target: Target) => void)[];
  readonly #wave: Wave | null;

  constructor(currents: SheetCurrent[], wave: Wave | null) {
    this.sheets = currents.map(({ sheet }) => sheet);
    this.#fields = currents.map(sheetField);
    this.#wave = wave;
  }

  /** On a face the values are the limit from +y; on an edge they are NaN. */
  evaluate(x: number, y: number, z: number, magnetic: boolean, decay: number): Place {
    const { values } = this;
    let place: Place = 'open';
    for (const sheet of this.sheets) {
      const tolerance = contactTolerance(sheet);
      const inside = Math.min(
        sheet.halfWidth - Math.abs(x - sheet.centreX),
        sheet.halfHeight - Math.abs(z - sheet.centreZ),
      );
      const steepness = 1 + Math.abs(sheetSlope(sheet, x));
      if (inside < -tolerance || Math.abs(y - sheetY(sheet, x)) > tolerance * steepness) continue;
      if (inside <= tolerance) {
        values.fill(NaN);
        return 'edge';
      }
      // The field is smooth up to the face, on the scale of the distance to the edge or of the wavelength.
      y = sheetY(sheet, x) + Math.max(2 * tolerance * steepness, Math.exp(-0.8 * decay) * Math.min(inside, 0.1));
      place = 'face';
      break;
    }
    values.fill(0);
    this.strength = 0;
    const sums = SUMS / 8;
    const electric = K_ETA / (4 * Math.PI);
    const target = { x, y, z, decay, magnetic, out: SUMS };
    for (const addField of this.#fields) {
      for (let i = 0; i < 12; i++) heap[sums + i] = 0;
      addField(target);
      let square = 0;
      for (let i = 0; i < 6; i += 2) {
        values[i] += electric * heap[sums + i + 1];
        values[i + 1] -= electric * heap[sums + i];
        square += heap[sums + i] ** 2 + heap[sums + i + 1] ** 2;
      }
      for (let i = 6; i < 12; i++) values[i] += (FREE_SPACE_IMPEDANCE / (4 * Math.PI)) * heap[sums + i];
      this.strength = Math.max(this.strength, electric * Math.sqrt(square));
    }
    if (this.#wave) addWave(values, this.#wave, x, y, z);
    return place;
  }
}

/** The wave travels along −from, so η·H = E × from. */
function addWave(values: Float64Array, { from, field }: Wave, x: number, y: number, z: number): void {
  const phase = WAVENUMBER * (from[0] * x + from[1] * y + from[2] * z);
  const cos = Math.cos(phase);
  const sin = Math.sin(phase);
  for (let i = 0; i < 3; i++) {
    const magnetic = field[(i + 1) % 3] * from[(i + 2) % 3] - field[(i + 2) % 3] * from[(i + 1) % 3];
    values[2 * i] += field[i] * cos;
    values[2 * i + 1] += field[i] * sin;
    values[6 + 2 * i] += magnetic * cos;
    values[7 + 2 * i] += magnetic * sin;
  }
}

/** The length of the complex 3-vector that starts at `at`. */
export function vectorLength(values: Float64Array, at = 0): number {
  let square = 0;
  for (let i = at; i < at + 6; i++) square += values[i] * values[i];
  return Math.sqrt(square);
}
