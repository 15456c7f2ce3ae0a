// The values at one stop of a chart: as text, and as marks on its curves.
import { addCircle, addPath, h, type Svg } from '../ui/dom.ts';
import { lookClass, type Look, type Reading, type Value } from './track.ts';

export interface Key extends Look {
  name: string;
}

export const legendKey = ({ name, ...look }: Key): HTMLElement => h('span', { class: `key ${lookClass(look)}` }, name);

const heldText = (text: string): HTMLElement => h('i', {}, `held ${text}`);

/** A held value follows the present one of its colour. */
export function readingText({ where, values }: Reading): HTMLElement[] {
  const partnerOf = ({ colour, held }: Value): Value | undefined =>
    values.find((other) => colour !== undefined && other.colour === colour && !other.held !== !held);
  const rows = values.flatMap((value) => {
    const { name, text, colour, held, at } = value;
    const partner = partnerOf(value);
    if (held && partner) return [];
    const key = colour === undefined ? h('span', {}, name) : legendKey({ name, colour, held });
    const numbers = [held ? heldText(text) : h('b', {}, text), ...(partner ? [' ', heldText(partner.text)] : [])];
    return h('span', { class: at || colour !== undefined ? 'reading' : 'reading undrawn' }, key, ' ', ...numbers);
  });
  return [h('b', { class: 'where' }, where), ...rows];
}

export function drawReading(group: Svg, { guide, values }: Reading): void {
  if (guide) addPath(group, guide, 'guide');
  for (const value of values) if (value.at) addCircle(group, value.at, 3.8, `stop ${lookClass(value)}`);
}
