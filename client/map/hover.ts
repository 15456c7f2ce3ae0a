// The value under the pointer: a true probe with its error estimate, not a pixel of the map.
import { pointer } from 'd3';
import { onScale } from '../../shared/results/colour-range.ts';
import type { Probe } from '../../shared/results/results.ts';
import type { App, AppState } from '../state/app.ts';
import { fill, h } from '../ui/dom.ts';
import { fixed, pointText, prefixed, withUnit } from '../ui/format.ts';
import { throttled } from '../ui/timing.ts';
import { inDecibels } from './colouring.ts';
import type { FieldMap } from './field-map.ts';
import { pointUnder } from './gestures.ts';
import { probeSymbol, quantityOf, readProbe } from './quantity.ts';
import type { Point } from './space.ts';

const GAP = 16;
const ASK_INTERVAL_MS = 20;

function describe(probe: Probe, state: AppState): HTMLElement[] {
  const quantity = quantityOf(state);
  const { unit, scale } = quantity;
  const value = readProbe(probe, quantity);
  const where = h('span', {}, pointText(probe.position, state.scene.units));
  if (probe.error === null) return [h('strong', {}, 'Unbounded on an edge'), where];
  const reading = unit === '°' ? withUnit(fixed(value, 1), unit) : prefixed(value, unit);
  const level = inDecibels(scale) && value > 0 ? ` · ${fixed(onScale(value, scale), 1)} dB` : '';
  return [
    h('strong', {}, `${probeSymbol(quantity)} ${reading}${level}`),
    h('span', {}, `error of E about ${prefixed(probe.error, 'V/m', 1)}`),
    where,
  ];
}

export function addHover({ store, connection }: App, map: FieldMap): void {
  const tip = h('div', { class: 'hover', 'data-testid': 'hover', hidden: '' });
  map.plot.append(tip);
  let at: Point | null = null;
  /** One probe is out at a time, so that a moving pointer gets answers and the server no queue. */
  let asked: { id: number; at: Point } | null = null;

  const follow = ([x, y]: Point): void => {
    const { width, height } = map.stage.camera;
    const left = x + GAP + tip.offsetWidth > width ? x - GAP - tip.offsetWidth : x + GAP;
    const top = y + GAP + tip.offsetHeight > height ? y - GAP - tip.offsetHeight : y + GAP;
    tip.style.transform = `translate(${Math.round(left)}px, ${Math.round(top)}px)`;
  };
  const ask = throttled(ASK_INTERVAL_MS, () => {
    if (!at || asked || !store.state.ready) return;
    const points = [pointUnder(map.stage, at)];
    asked = { id: connection.request({ type: 'probe', slot: 'hover', points, part: store.state.view.part }), at };
  });
  const forget = (): void => {
    tip.hidden = true;
    asked = null;
  };

  map.plot.onpointerleave = map.plot.onpointerdown = () => {
    at = null;
    forget();
  };
  map.plot.onpointermove = (event) => {
    if (event.pointerType === 'touch' || event.buttons !== 0) return;
    // A click reports whole pixels, and should pin the very point that is on show.
    at = pointer({ clientX: Math.floor(event.clientX), clientY: Math.floor(event.clientY) }, map.plot);
    follow(at);
    ask();
  };
  connection.on('probe', ({ id, probes }) => {
    if (id !== asked?.id || !at) return;
    fill(tip, ...describe(probes[0], store.state));
    tip.hidden = false;
    follow(at);
    const movedOn = asked.at !== at;
    asked = null;
    if (movedOn) ask();
  });
  connection.on('error', ({ id }) => {
    if (id === asked?.id) forget();
  });
  store.watch(
    ({ served, view, ready }) => [served?.id, view, ready],
    () => {
      forget();
      ask();
    },
  );
}
