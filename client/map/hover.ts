// The value under the pointer: a true probe with its error estimate, not a pixel of the map.
// A finger does not hover, so the same tip stands beside the probe that was last tapped.
import { pointer, select } from 'd3';
import { onScale } from '../../shared/results/colour-range.ts';
import type { Probe } from '../../shared/results/results.ts';
import type { Units, Vector } from '../../shared/scene/scene.ts';
import { standingQuery } from '../net/queries.ts';
import type { App } from '../state/app.ts';
import { sameJson } from '../state/store.ts';
import { fill, h } from '../ui/dom.ts';
import { fixed, pointText, prefixed, withUnit } from '../ui/format.ts';
import { onScreen } from './annotations.ts';
import { inDecibels } from './colouring.ts';
import type { FieldMap } from './field-map.ts';
import { pointUnder } from './gestures.ts';
import type { Marker } from './markers.ts';
import { probeSymbol, quantityOf, readProbe, type Quantity } from './quantity.ts';
import type { Point } from './space.ts';

const GAP = 16;

function describe(probe: Probe, quantity: Quantity, units: Units): HTMLElement[] {
  const { unit, scale } = quantity;
  const value = readProbe(probe, quantity);
  const where = h('span', {}, pointText(probe.position, units));
  if (probe.error === null) return [h('strong', {}, 'Unbounded on an edge'), where];
  const reading = unit === '°' ? withUnit(fixed(value, 1), unit) : prefixed(value, unit);
  const level =
    inDecibels(scale) && quantity.duty === undefined && value > 0 ? ` · ${fixed(onScale(value, scale), 1)} dB` : '';
  const magnetic = quantity.channels[0].startsWith('H') && probe.errorH !== null;
  const [field, error, errorUnit] = magnetic ? ['H', probe.errorH ?? 0, 'A/m'] : ['E', probe.error, 'V/m'];
  return [
    h('strong', {}, `${probeSymbol(quantity)} ${reading}${level}`),
    h('span', {}, `error of ${field} about ${prefixed(error, errorUnit, 1)}`),
    where,
  ];
}

export function addHover(app: App, map: FieldMap): void {
  const tip = h('div', { class: 'hover', 'data-testid': 'hover' });
  map.plot.append(tip);
  let at: Point | null = null;
  let tapped: Vector | null = null;
  let touching = false;

  const follow = (): void => {
    const place = tapped ? onScreen(map.stage, tapped) : at;
    if (!place) return;
    const [x, y] = place;
    const { width, height } = map.stage.camera;
    const left = x + GAP + tip.offsetWidth > width ? Math.max(0, x - GAP - tip.offsetWidth) : x + GAP;
    const top = y + GAP + tip.offsetHeight > height ? y - GAP - tip.offsetHeight : y + GAP;
    tip.style.transform = `translate(${Math.round(left)}px, ${Math.round(top)}px)`;
  };
  const pointerMoved = standingQuery(app, {
    type: 'probe',
    element: tip,
    question(subject) {
      const { probes, part } = subject.view;
      const point =
        probes.find(({ position }) => sameJson(position, tapped))?.position ?? (at && pointUnder(map.stage, at));
      return point && { ask: { points: [point], part }, quantity: quantityOf(subject) };
    },
    draw({ probes }, { quantity }, { units }) {
      fill(tip, ...describe(probes[0], quantity, units));
      follow();
    },
    drawFault: () => fill(tip),
  });
  app.store.watch(({ view }) => [view], follow);

  map.plot.onpointerleave = map.plot.onpointerdown = ({ pointerType }) => {
    touching = pointerType === 'touch';
    at = tapped = null;
    pointerMoved();
  };
  const showTapped = (event: MouseEvent): void => {
    if (!touching) return;
    const mark = (event.target as Element).closest('.marker.probe');
    tapped = mark ? select<Element, Marker>(mark).datum().position : pointUnder(map.stage, pointer(event, map.plot));
    pointerMoved();
  };
  map.plot.addEventListener('click', showTapped, true);
  map.plot.onpointermove = (event) => {
    if (event.pointerType === 'touch' || event.buttons !== 0) return;
    // A click reports whole pixels, and should pin the very point that is on show.
    at = pointer({ clientX: Math.floor(event.clientX), clientY: Math.floor(event.clientY) }, map.plot);
    tapped = null;
    follow();
    pointerMoved();
  };
}
