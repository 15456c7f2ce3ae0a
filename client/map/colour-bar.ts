import { range as integers, scaleLinear } from 'd3';
import { colourFraction } from '../../shared/results/colour-range.ts';
import { addPath, addText, type Svg } from '../ui/dom.ts';
import { prefixFor, significant } from '../ui/format.ts';
import { inDecibels, type Colouring } from './colouring.ts';
import { PALETTES, type PaletteName } from './palettes.ts';

const STRIPES = 128;
const HEIGHT_EM = 0.75;

function drawStripes(group: Svg, palette: PaletteName, width: number, em: number): void {
  const height = HEIGHT_EM * em;
  for (const stripe of integers(STRIPES)) {
    // Each stripe runs on under the next, so that no hairline shows between them.
    const [left, right] = [stripe, Math.min(stripe + 2, STRIPES)].map((edge) => (edge * width) / STRIPES);
    addPath(group, `M${left},0H${right}V${height}H${left}Z`, 'stripe').attr(
      'fill',
      PALETTES[palette]((stripe + 0.5) / STRIPES),
    );
  }
  addPath(group, `M0,0H${width}V${height}H0Z`, 'bar-outline');
}

function drawTick(group: Svg, x: number, label: string, em: number): void {
  addPath(group, `M${x},${HEIGHT_EM * em}v${0.3 * em}`, 'tick');
  addText(group, label, [x, (HEIGHT_EM + 1.3) * em], 'tick-label middle');
}

const drawTitle = (group: Svg, title: string, em: number) =>
  addText(group, title, [-0.7 * em, 0.68 * em], 'axis-title end');

/** A bar whose top left corner is the group's origin, with its unit on the left and its ticks beneath. */
export function drawColourBar(
  group: Svg,
  { palette, scale, range }: Colouring,
  unit: string,
  width: number,
  em: number,
): void {
  drawStripes(group, palette, width, em);
  const plain = inDecibels(scale) || unit === '°';
  const { prefix, size } = plain ? { prefix: '', size: 1 } : prefixFor(Math.max(...range.map(Math.abs)));
  const x = scaleLinear([range[0] / size, range[1] / size], [0, width]);
  for (const tick of palette === 'cyclic' ? [-180, -90, 0, 90, 180] : x.ticks(Math.max(3, width / em / 5))) {
    drawTick(group, x(tick), significant(tick, 4, true), em);
  }
  drawTitle(group, inDecibels(scale) ? `dB re 1 ${unit}` : unit === '°' ? 'degrees' : prefix + unit, em);
}

/** Limits are stated in W/m², so this bar is too, even where its colours go by decibels. It marks the limit. */
export function drawDensityBar(
  group: Svg,
  colouring: Colouring,
  limit: number | null,
  width: number,
  em: number,
): void {
  const { palette, scale, range } = colouring;
  const x = (density: number): number => width * colourFraction(density, scale, range);
  if (inDecibels(scale)) {
    drawStripes(group, palette, width, em);
    const [low, high] = range.map((level) => 10 ** (level / 10));
    const { prefix, size } = prefixFor(high);
    const decades = integers(Math.ceil(range[0] / 10) - 1, Math.floor(range[1] / 10) + 1);
    const stride = Math.ceil((3.5 * em * (range[1] - range[0])) / 10 / width);
    const ticks = decades
      .filter((power) => power % stride === 0)
      .flatMap((power) => (range[1] - range[0] < 20 ? [1, 2, 5] : [1]).map((step) => Number(`${step}e${power}`)))
      .filter((tick) => tick >= low * (1 - 1e-9) && tick <= high * (1 + 1e-9));
    for (const tick of ticks) drawTick(group, x(tick), significant(tick / size, 1, true), em);
    drawTitle(group, `${prefix}W/m²`, em);
  } else drawColourBar(group, colouring, 'W/m²', width, em);
  if (limit !== null && x(limit) > 0 && x(limit) < width) {
    addPath(group, `M${x(limit)},${-0.3 * em}v${(HEIGHT_EM + 0.45) * em}`, 'limit-mark');
  }
}
