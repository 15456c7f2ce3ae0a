import { createSvg, emptied, h, type Svg } from '../ui/dom.ts';

/** Every chart is drawn this wide, and scales with its place on the page. */
export const CHART_WIDTH = 320;

export interface Chart {
  element: SVGSVGElement;
  /** Empties the chart, and returns the group to draw in. */
  clear: () => Svg;
}

export function createChart(description: string, height: number): Chart {
  const { svg, element } = createSvg('chart');
  svg.attr('viewBox', `0 0 ${CHART_WIDTH} ${height}`).attr('role', 'img').attr('aria-label', description);
  const group = svg.append('g');
  return { element, clear: () => emptied(group) };
}

export const seriesClass = (index: number): string => `series-${index % 6}`;

export const legendKey = (index: number, text: string): HTMLElement =>
  h('span', { class: `key ${seriesClass(index)}` }, text);
