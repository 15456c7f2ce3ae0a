// A finished figure: the map as an embedded PNG, with its title, axes and colour bar as vectors.
import { sum, tickStep, ticks } from 'd3-array';
import { EXPOSURE_CAVEAT } from '../../shared/results/definitions.ts';
import { limitText } from '../../shared/results/exposure.ts';
import { PLANE_AXES } from '../../shared/results/grid.ts';
import { formatFrequency, unitSymbol } from '../../shared/text/quantities.ts';
import { oneLine, rounded } from '../../shared/text/wording.ts';
import { Base64Encoder } from './base64.ts';
import { showsExposure } from './map-request.ts';
import { paletteOf } from './palettes.ts';
import { zeroNote, type Picture } from './picture.ts';
import { pictureNotes, pngMap } from './png.ts';

const LONGER_SIDE = 640;
const SHORTEST_SIDE = 200;
const NARROWEST_FIGURE = 620;
const LETTER_WIDTH = 8;
const INK = '#222';

const xmlText = (text: string): string =>
  oneLine(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[<>&"]/g, (markup) => `&#${markup.charCodeAt(0)};`);

const label = (x: number, y: number, text: string, attributes: string): string =>
  `<text x="${x}" y="${y}" ${attributes}>${xmlText(text)}</text>`;

const upright = (x: number, y: number, text: string): string =>
  label(x, y, text, `text-anchor="middle" transform="rotate(-90 ${x} ${y})"`);

/** Round values between two ends, each with its text and its share of the way. */
function marks(from: number, to: number, count: number): { text: string; share: number }[] {
  const decimals = Math.min(100, Math.max(0, -Math.floor(Math.log10(tickStep(from, to, count)))));
  return ticks(from, to, count).map((value) => ({
    text: value.toFixed(decimals).replace('-', '−'),
    share: (value - from) / (to - from),
  }));
}

const widest = (all: { text: string }[]): number => LETTER_WIDTH * Math.max(1, ...all.map(({ text }) => text.length));

function subtitle({ scene, request: { plane, part, quantity } }: Picture): string {
  const hornPower = Number(sum(scene.horns ?? [], ({ power }) => power).toPrecision(6));
  const drive =
    (scene.power === undefined ? '' : `, ${rounded(scene.power, 6)} W accepted`) +
    (scene.horns ? `, ${hornPower} W from horns` : '');
  const cut = `${plane.axis} = ${String(plane.position).replace('-', '−')} ${unitSymbol(scene.units)}`;
  return `${part === 'total' ? 'Total field' : 'The mirror’s field'} on ${cut}, ${formatFrequency(scene.frequency, 6)}${drive}${quantity === 'density' ? '' : ', peak values'}`;
}

const FOOTNOTE_HEIGHT = 20;

/** What a picture of exposure says under its axes. The first line starts with a sample of the contour, if there is one. */
function footnotes({ scene, request }: Picture, top: number): string[] {
  if (!showsExposure(request)) return [];
  const { limit, duty = 1 } = request;
  const cycle = `Duty cycle ${rounded(100 * duty)} %`;
  const small = 'font-size="11" fill="#666"';
  const key = `<path d="M0 ${top - 4}h24" stroke="rgb(${paletteOf(request).inks.limit.join()})" stroke-width="2.5"/>`;
  return [
    limit === undefined
      ? label(0, top, cycle, small)
      : key + label(32, top, `${limitText(limit, scene.frequency)}. ${cycle}.`, small),
    label(0, top + FOOTNOTE_HEIGHT, EXPOSURE_CAVEAT, small),
  ];
}

export async function* svgMap(picture: Picture): AsyncGenerator<string> {
  const { scene, request, range, legend, isZero } = picture;
  const [u0, u1, v0, v1] = request.window;
  const [width, height] = [u1 - u0, v1 - v0].map((side, _, sides) =>
    Math.max(SHORTEST_SIDE, Math.round((LONGER_SIDE * side) / Math.max(...sides))),
  );
  const uMarks = marks(u0, u1, width / Math.max(90, 1.7 * widest(marks(u0, u1, 8))));
  const [vMarks, barMarks] = [marks(v0, v1, height / 90), isZero ? [] : marks(...range, height / 90)];
  const [left, top, bar] = [56 + widest(vMarks), 76, width + 24];
  const notes = footnotes(picture, height + 72);
  const { colours, inks } = paletteOf(request);
  const size = [
    Math.max(NARROWEST_FIGURE + (notes.length > 0 ? left : 0), left + bar + widest(barMarks) + 72),
    top + height + 64 + FOOTNOTE_HEIGHT * notes.length,
  ];
  const [uTitle, vTitle] = PLANE_AXES[request.plane.axis].map((axis) => `${axis} (${unitSymbol(scene.units)})`);
  const sideMark = (x: number, outward: number, { text, share }: (typeof vMarks)[number]): string =>
    `<path d="M${x} ${height * (1 - share)}h${5 * outward}" stroke="${INK}"/>` +
    label(x + 9 * outward, height * (1 - share) + 5, text, `text-anchor="${outward < 0 ? 'end' : 'start'}"`);
  const colourBar = [
    `<rect x="${bar}" width="16" height="${height}" fill="url(#colours)"/>`,
    ...barMarks.map((mark) => sideMark(bar + 16, 1, mark)),
    upright(bar + widest(barMarks) + 50, height / 2, legend.replace('^2', '²')),
  ];

  yield [
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${size[0]}" height="${size[1]}"`,
    `  viewBox="0 0 ${size.join(' ')}" font-family="Inter, Helvetica, Arial, sans-serif" font-size="14" fill="${INK}">`,
    `<desc>${xmlText(pictureNotes(picture).join('. '))}</desc>`,
    '<linearGradient id="colours" x1="0" y1="1" x2="0" y2="0">',
    ...colours.flatMap((colour, i) => (i % 5 ? [] : `<stop offset="${(i / 255).toFixed(4)}" stop-color="${colour}"/>`)),
    '</linearGradient>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<g transform="translate(${left} ${top})">`,
    label(0, -40, scene.name ?? 'Near field', 'font-size="20" font-weight="600"'),
    label(0, -17, subtitle(picture), 'fill="#666"'),
    ...uMarks.map(
      ({ text, share }) =>
        `<path d="M${width * share} ${height}v5" stroke="${INK}"/>` +
        label(width * share, height + 22, text, 'text-anchor="middle"'),
    ),
    label(width / 2, height + 46, uTitle, 'text-anchor="middle"'),
    ...vMarks.map((mark) => sideMark(0, -1, mark)),
    upright(28 - left, height / 2, vTitle),
    ...(isZero ? [] : colourBar),
    ...notes,
    `<image width="${width}" height="${height}" preserveAspectRatio="none" xlink:href="data:image/png;base64,`,
  ].join('\n');
  const encoder = new Base64Encoder();
  for await (const bytes of pngMap(picture)) yield encoder.push(bytes);
  const note = isZero
    ? `${label(width / 2, 32, zeroNote(request), `text-anchor="middle" fill="rgb(${inks.onWeak.join()})"`)}\n`
    : '';
  yield `${encoder.end()}"/>\n${note}</g>\n</svg>\n`;
}
