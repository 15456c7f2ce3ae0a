import { createSvg } from './dom.ts';

/** Strokes on a square of 20. */
const ICONS = {
  scene: 'M2.5 9.5Q10 23 17.5 9.5M10 3.5v6M8.5 6.5h3',
  probes: 'M10 17.5s5.5-5 5.5-9.5a5.5 5.5 0 0 0-11 0c0 4.5 5.5 9.5 5.5 9.5zM10 7.5v1',
  edge: 'M2.5 10h8M10.5 6.5a3.5 3.5 0 1 1 0 7M10.5 3a7 7 0 1 1 0 14',
  cut: 'M6 14l8-8M4.5 13.5a2 2 0 1 0 .01 0M15.5 2.5a2 2 0 1 0 .01 0',
  pattern: 'M10 15C4 6 8 2.5 10 2.5S16 6 10 15C4 15 2 10.5 3.5 10S8 12 10 15c6 0 8-4.5 6.5-5S12 12 10 15v2.5',
  currents: 'M4.5 16V6M2.5 8l2-2 2 2M10 17.5v-15M7.5 5L10 2.5 12.5 5M15.5 16V6M13.5 8l2-2 2 2',
  match: 'M10 2.5a7.5 7.5 0 1 0 .01 0M13.75 6.25a3.75 3.75 0 1 0 .01 0M2.5 10h15',
  sweep: 'M2.5 5c6 0 6 11 7.5 11s1.5-11 7.5-11',
  undo: 'M7 4L3.5 7.5 7 11M3.5 7.5H12a4.25 4.25 0 0 1 0 8.5H9',
  redo: 'M13 4l3.5 3.5L13 11M16.5 7.5H8A4.25 4.25 0 0 0 8 16h3',
  plus: 'M10 4.5v11M4.5 10h11',
  minus: 'M4.5 10h11',
  fit: 'M3.5 7.5v-4h4M12.5 3.5h4v4M16.5 12.5v4h-4M7.5 16.5h-4v-4',
  close: 'M5.5 5.5l9 9M14.5 5.5l-9 9',
  down: 'M6 8.5l4 4 4-4',
  play: 'M6.5 4.5v11l9-5.5z',
  pause: 'M7 5v10M13 5v10',
  lock: 'M5 9h10v7.5H5zM7 9V6.5a3 3 0 0 1 6 0V9',
  screen: 'M2.5 4h15v10h-15zM7 17h6',
};

export type IconName = keyof typeof ICONS;

export function icon(name: IconName): SVGSVGElement {
  const { svg, element } = createSvg('icon');
  svg.attr('viewBox', '0 0 20 20').attr('aria-hidden', 'true').append('path').attr('d', ICONS[name]);
  return element;
}
