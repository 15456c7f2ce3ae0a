import { range as integers, scaleLinear } from 'd3';
import { addPath, addText, type Svg } from '../ui/dom.ts';
import { prefixFor, significant } from '../ui/format.ts';
import { inDecibels, type Colouring } from './colouring.ts';
import { PALETTES } from './palettes.ts';

const STRIPES = 128;

/** A bar whose top left corner is the group's origin, with its unit on the left and its ticks beneath. */
export function drawColourBar(group: Svg, colouring: Colouring, unit: string, width: number, em: number): void {
  const { palette, scale, range } = colouring;
  const height = 0.75 * em;
  for (const stripe of integers(STRIPES)) {
    // Each stripe runs on under the next, so that no hairline shows between them.
    const [left, right] = [stripe, Math.min(stripe + 2, STRIPES)].map((edge) => (edge * width) / STRIPES);
    addPath(group, `M${left},0H${right}V${height}H${left}Z`, 'stripe').attr(
      'fill',
      PALETTES[palette]((stripe + 0.5) / STRIPES),
    );
  }
  addPath(group, `M0,0H${width}V${height}H0Z`, 'bar-outline');

  const plain = inDecibels(scale) || unit === '°';
  const { prefix, size } = plain ? { prefix: '', size: 1 } : prefixFor(Math.max(...range.map(Math.abs)));
  const x = scaleLinear([range[0] / size, range[1] / size], [0, width]);
  for (const tick of palette === 'cyclic' ? [-180, -90, 0, 90, 180] : x.ticks(Math.max(3, width / em / 5))) {
    addPath(group, `M${x(tick)},${height}v${0.3 * em}`, 'tick');
    addText(group, significant(tick, 4, true), [x(tick), height + 1.3 * em], 'tick-label middle');
  }
  const title = inDecibels(scale) ? `dB re 1 ${unit}` : unit === '°' ? 'degrees' : prefix + unit;
  addText(group, title, [-0.7 * em, 0.68 * em], 'axis-title end');
}
