// What every chart has: its place in a panel, a marker, and a large twin over the map.
import type { Charted } from '../state/chart-state.ts';
import { iconButton } from '../ui/controls.ts';
import { h, setAria } from '../ui/dom.ts';
import { Surface, type Drawing } from './surface.ts';

export const USUAL_WIDTH = 300;

export interface ChartOptions {
  /** Links and rooms name the chart by it. */
  id: string;
  /** Charts that share a marker give it a name. */
  marker?: string;
  description: string;
  /** In a panel, for the usual width. */
  height: number;
  /** Hears the place of a click, or on Enter that of the marker. */
  choose?: (place: number[]) => void;
}

export interface Chart {
  element: HTMLElement;
  draw: (drawing: Drawing) => void;
}

/** Returns the function that stops it. */
function keepOverMap(card: HTMLElement): () => void {
  const map = document.querySelector('.map');
  if (!map) return () => undefined;
  const place = (): void => {
    const box = map.getBoundingClientRect();
    for (const side of ['left', 'top', 'width', 'height'] as const)
      card.style.setProperty(`--${side}`, `${box[side]}px`);
  };
  const observer = new ResizeObserver(place);
  observer.observe(map);
  // The observer first reports with the next frame, and a key may come before that.
  place();
  return () => observer.disconnect();
}

export function createChart({ charts, watchOnly }: Charted, options: ChartOptions): Chart {
  const { id, marker = id, description, height, choose } = options;
  let drawing: Drawing | null = null;
  let release: (() => void) | null = null;

  function moveMarker(place: number[] | null): void {
    const others = Object.entries(charts.state.markers).filter(([name]) => name !== marker);
    charts.set({ markers: { ...Object.fromEntries(others), ...(place && { [marker]: place }) } });
  }
  function setEnlarged(wanted: boolean): void {
    charts.set({ enlarged: wanted ? id : null });
    // After the store's watchers, which put the twin in the page.
    queueMicrotask(() => (wanted ? large : enlarge).focus());
  }
  const enlarge = iconButton('fit', 'Enlarge the chart', () => setEnlarged(charts.state.enlarged !== id));
  const close = iconButton('close', 'Back to the map', () => setEnlarged(false));
  const [small, large] = [enlarge, close].map(
    (action) =>
      new Surface({
        description,
        size: { width: USUAL_WIDTH, height },
        action: !watchOnly && action,
        moveMarker: watchOnly ? null : moveMarker,
        choose,
      }),
  );
  const card = h('div', { class: 'enlarged', 'data-testid': 'enlarged' }, large.element);
  const element = h('figure', { class: 'chart-figure', 'data-chart': id }, small.element);
  element.onkeydown = ({ key }) => {
    if (key === 'Escape' && release) setEnlarged(false);
  };

  function drawLarge(): void {
    if (drawing && release) large.draw({ ...drawing, title: drawing.title ?? description });
  }
  charts.watch(
    ({ enlarged }) => [enlarged === id],
    ({ enlarged }) => {
      release?.();
      if (enlarged === id) element.append(card);
      else card.remove();
      release = enlarged === id ? keepOverMap(card) : null;
      setAria(enlarge, 'pressed', enlarged === id);
      drawLarge();
    },
  );
  charts.watch(
    ({ markers }) => [markers[marker]],
    ({ markers }) => [small, large].forEach((surface) => surface.mark(markers[marker] ?? null)),
  );
  return {
    element,
    draw(next) {
      small.draw((drawing = next));
      drawLarge();
    },
  };
}
