// Lists of points, from a file or pasted from a spreadsheet. No row is ever skipped or guessed at in silence.
import { InputError } from './errors.ts';
import { INPUT_LIMITS } from './input-limits.ts';
import { namesCoordinates, readHeader, readUnitsRow, SEMICOLONS, SPLITTERS, type Header } from './point-header.ts';
import {
  checkReach,
  parseLength,
  plainText,
  unitsNamed,
  unitSymbol,
  type DecimalMark,
  type Scale,
} from './quantities.ts';
import type { Units, Vector } from './scene.ts';
import { counted, quote } from './wording.ts';

export interface NamedPoint {
  position: Vector;
  name?: string;
}

interface Line {
  number: number;
  text: string;
}

/** A point whose coordinates are still text. */
interface Row {
  line: Line;
  cells: string[];
  name: string | undefined;
  semicolons: boolean;
}

const LONGEST_LINE = 10_000;
const MOST_TITLE_LINES = 100;
const MOST_LINES_IN_A_CELL = 20;

const isComment = ({ text }: Line): boolean => /^\s*(#(?![A-Z/0]+[!?]|N\/A|\d)|%|\/\/)/.test(text);
const startsAsNumber = (cell: string): boolean => /^([-+]? ?[.,]?\d|[-+]?(nan|inf|infinity)$)/i.test(plainText(cell));

function atLine<Value>({ number }: Line, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Line ${number}: ${error.message}.`) : error;
  }
}

const refuse = (line: Line, cause: string): never =>
  atLine(line, () => {
    throw new InputError(cause);
  });

/** The lines that hold something. A quoted cell may run over several. */
function filledLines(text: string): Line[] {
  const physical = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
  const opensCell = (line: string): boolean => line.split('"').length % 2 === 0 && /(^|[,;\t])"/.test(line);
  const lines: Line[] = [];
  for (let i = 0; i < physical.length; i++) {
    const line = { number: i + 1, text: physical[i] };
    if (line.text.length > LONGEST_LINE) refuse(line, `longer than the limit of ${counted(LONGEST_LINE)} characters`);
    while (opensCell(line.text) && !isComment(line)) {
      if (++i >= physical.length || i - line.number > MOST_LINES_IN_A_CELL) refuse(line, 'a quote is never closed');
      line.text += `\n${physical[i]}`;
    }
    if (/[^\s,;|"\-=\u200b]/.test(line.text) && !/^"?sep=/i.test(line.text)) lines.push(line);
    if (lines.length > INPUT_LIMITS.points + MOST_TITLE_LINES) throw tooMany();
  }
  return lines;
}

const tooMany = (): InputError =>
  new InputError(`There are too many points; the limit is ${counted(INPUT_LIMITS.points)}.`);

/** Every way to read a line as three numbers, with at most a name before or after them. */
function readings(line: Line): Row[] {
  const text = line.text.trim().replace(/^[([](.*)[)\]],?$/, '$1');
  return SPLITTERS.flatMap((split) => {
    const all = split(text);
    const cells = all.slice(all.findIndex(Boolean), all.findLastIndex(Boolean) + 1);
    const named =
      cells.length === 4 ? [0, 3].find((i) => /^\p{L}/u.test(cells[i]) && !startsAsNumber(cells[i])) : undefined;
    const name = named === undefined ? undefined : cells.splice(named, 1)[0];
    // A comma at a cell's end, or a space inside its number, shows that the line was cut in the wrong places.
    const whole = (cell: string): boolean => startsAsNumber(cell) && !/[,;]$|^,/.test(cell);
    return cells.length === 3 && cells.every(whole) ? [{ line, cells, name, semicolons: split === SEMICOLONS }] : [];
  });
}

function bareRow(line: Line): Row {
  const all = readings(line);
  const rows =
    all.length > 1
      ? all.filter(({ cells }) => !cells.some((cell) => /\d[ \t]+[-+]?(\d{1,2}|\d{4,})\b|\d[ \t]+[-+]/.test(cell)))
      : all;
  if (rows.length === 0) {
    refuse(line, `${quote(line.text)} must be three numbers, x y z; other columns need a header that names x, y and z`);
  }
  if (rows.some(({ cells }) => cells.join('\n') !== rows[0].cells.join('\n'))) {
    refuse(line, `${quote(line.text)} is ambiguous: put semicolons between the columns`);
  }
  return rows[0];
}

function headedRow(line: Line, { split, width, columns, nameColumn }: Header): Row {
  const cells = split(line.text);
  const count = Math.max(cells.findLastIndex(Boolean) + 1, Math.min(cells.length, width));
  // Only a row that lacks its last cells can be told from one whose cells have slipped.
  if (count > width || count <= Math.max(...columns) || (count < width && split === SPLITTERS.at(-1))) {
    const hint = count > width && split(',').length === 2 ? '; decimal commas need semicolons between the columns' : '';
    refuse(line, `${quote(line.text)} has ${count} columns, but the header has ${width}${hint}`);
  }
  const name = nameColumn < 0 ? undefined : cells.at(nameColumn);
  return { line, cells: columns.map((column) => cells[column]), name, semicolons: split === SEMICOLONS };
}

/** A title starts with a word and is mostly words. Anything else may be a damaged point, and must be reported. */
function isTitle({ text }: Line): boolean {
  const words = text.split(/[\s,;|"]+/).filter(Boolean);
  const numbers = words.filter((word) => startsAsNumber(word) && !/\d[-/:]\d|\d\.\d+\.\d/.test(word));
  return words.length > 0 && !numbers.includes(words[0]) && numbers.length < Math.max(2, words.length / 2);
}

/** The table's decimal mark: commas, if some number can only be read so, or if semicolons part the columns. */
function decimalMark(rows: Row[]): DecimalMark {
  const anyCell = (pattern: RegExp): boolean => rows.some(({ cells }) => cells.some((cell) => pattern.test(cell)));
  if (anyCell(/\.(\d{1,2}|\d{4,})(?![\d.,])|(^|[^\d.,])0?\.\d|\d{4}\.\d/)) return '.';
  if (anyCell(/,(\d{1,2}|\d{4,})(?![\d.,])|(^|[^\d.,])0?,\d|\d{4},\d/)) return ',';
  return rows[0].semicolons && anyCell(/,/) ? ',' : '.';
}

/** Refuses to choose when the file names a unit for some coordinates only, or only in its title. */
function checkUnits(units: (Units | undefined)[], above: Line[], scale: Scale): void {
  if (units.every(Boolean)) return;
  const advice = (unit: Units): string =>
    `but the scene is in ${unitSymbol(scale.units)}: give each column its unit, as in "x (${unit})"`;
  const partial = units.find((unit) => unit && unit !== scale.units);
  if (partial) refuse(above[above.length - 1], `only some columns are in ${partial}, ${advice(partial)}`);
  for (const line of above) {
    const mention = /[([](\p{L}+)[)\]]|\b(?:in|units? ?[:=]?) ?\b(\p{L}+)/giu;
    const unit = [...line.text.matchAll(mention)].map((match) => unitsNamed(match.at(1) ?? match[2])).find(Boolean);
    if (unit && unit !== scale.units) refuse(line, `the title speaks of ${unit}, ${advice(unit)}`);
  }
}

function readRows(lines: Line[], scale: Scale): { rows: Row[]; units: (Units | undefined)[] } {
  const firstPoint = lines
    .slice(0, MOST_TITLE_LINES)
    .findIndex((line) => !isComment(line) && readings(line).length > 0);
  const top = lines.slice(0, firstPoint < 0 ? MOST_TITLE_LINES : firstPoint);
  const headers = top.map((line) =>
    atLine(line, () => (isComment(line) && !isTitle(line) ? undefined : readHeader(line.text))),
  );
  const plain = headers.findIndex((header, i) => header && !isComment(top[i]));
  const at = plain < 0 ? headers.findLastIndex(Boolean) : plain;
  const header = headers[at];
  if (header) {
    const body = lines.slice(at + 1).filter((line) => !isComment(line) && line.text !== lines[at].text);
    const unitsRow = body.length > 0 ? readUnitsRow(body[0].text, header) : undefined;
    const units = unitsRow ?? header.units;
    checkUnits(units, lines.slice(0, at + 1), scale);
    return { rows: body.slice(unitsRow ? 1 : 0).map((line) => headedRow(line, header)), units };
  }
  const titleCount = top.findIndex((line) => !isComment(line) && !isTitle(line));
  const titles = titleCount < 0 ? top : top.slice(0, titleCount);
  const misnamed = titles.find((line) => namesCoordinates(line.text));
  if (misnamed) refuse(misnamed, `the header ${quote(misnamed.text)} must name the columns x, y and z`);
  checkUnits([undefined], titles, scale);
  const body = lines.slice(titles.length).filter((line) => !isComment(line));
  return { rows: body.map(bareRow), units: [] };
}

/** The points of a table, in order and in the scene's units. An InputError's message starts with the line at fault. */
export function parsePointTable(text: string, scale: Scale): NamedPoint[] {
  const { rows, units } = readRows(filledLines(text), scale);
  if (rows.length === 0) throw new InputError('There are no points; each row must hold three numbers, x y z.');
  if (rows.length > INPUT_LIMITS.points) throw tooMany();
  const mark = decimalMark(rows);
  return rows.map(({ line, cells, name }) =>
    atLine(line, () => {
      const [x, y, z] = cells.map((cell, i) => {
        if (cell === '') throw new InputError(`${'xyz'[i]} is empty`);
        return parseLength(cell, scale, { mark, bare: units[i] });
      });
      checkReach([x, y, z], scale);
      return { position: [x, y, z], ...(name && { name }) };
    }),
  );
}
