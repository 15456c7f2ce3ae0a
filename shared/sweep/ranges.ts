// A sweep's ranges as people type them.
import { InputError } from '../errors.ts';
import { INPUT_LIMITS } from '../input-limits.ts';
import type { Scene } from '../scene/scene.ts';
import { parseFrequency, parseRange, unitWrittenIn } from '../text/quantities.ts';
import { quote } from '../text/wording.ts';
import type { Axis } from './grid.ts';
import { sceneNumber } from './numbers.ts';

/** In rising order. `280:320:2MHz` would start at 280 Hz, which no one means. */
export function parseFrequencies(text: string): number[] {
  const named = text.split(':').map((part) => /hz\s*$/i.test(part));
  if (named.includes(true) && named.includes(false)) {
    throw new InputError(`${quote(text)} is ambiguous: give each part its unit, as in 280MHz:320MHz:2MHz`);
  }
  return parseRange(text, parseFrequency, INPUT_LIMITS.sweepSteps).sort((a, b) => a - b);
}

/** Whether a bare number would change if it took the unit of another part, as in `10:20:2mm` for a scene in metres. */
function mixesUnits(range: string, parse: (text: string) => number): boolean {
  const parts = range.split(':').map((part) => ({ value: parse(part), unit: unitWrittenIn(part.trim()) }));
  return (
    parts.some(({ value, unit }) => unit === '' && value !== 0) &&
    parts.some(({ unit }) => unit !== '' && parse(`1 ${unit}`) !== 1)
  );
}

/** `KEY=RANGE`, as in `feeds[0].position[1]=-5mm:5mm:1mm`. The values keep the range's own order. */
export function parseAxis(text: string, scene: Scene): Axis {
  const sign = text.indexOf('=');
  if (sign < 0) throw new InputError(`${quote(text)} must be KEY=RANGE, as in mirror.focalLength=2:4:0.5`);
  const { key, parse } = sceneNumber(scene, text.slice(0, sign).trim());
  const range = text.slice(sign + 1);
  const values = parseRange(range, parse, INPUT_LIMITS.sweepSteps);
  if (mixesUnits(range, parse)) throw new InputError(`${quote(range)} is ambiguous: give each part its unit`);
  return { key, values };
}
