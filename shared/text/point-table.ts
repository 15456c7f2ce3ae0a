// Lists of points, from a file or pasted from a spreadsheet. No row is ever skipped or guessed at in silence.
import { InputError } from '../errors.ts';
import { INPUT_LIMITS } from '../input-limits.ts';
import { namesCoordinates, readHeader, readUnitsRow, type Header } from './point-header.ts';
import { checkReach, isLength, parseLength, plainText, unitsNamed, unitSymbol } from './quantities.ts';
import type { DecimalMark, Scale } from './quantities.ts';
import type { Units, Vector } from '../scene/scene.ts';
import { atLine, COMMAS, filledLines, isComment, refuse, SEMICOLONS, SPACES, SPLITTERS } from './table-text.ts';
import type { Line } from './table-text.ts';
import { counted, quote } from './wording.ts';

export interface NamedPoint {
  position: Vector;
  name?: string;
}

/** A point whose coordinates are still text. */
interface Row {
  line: Line;
  cells: string[];
  name: string | undefined;
  semicolons: boolean;
}

interface Rows {
  rows: Row[];
  /** Of x, y and z, where the table names them. */
  units: (Units | undefined)[];
}

const MOST_TITLE_LINES = 100;

const startsAsNumber = (cell: string): boolean => /^([-+]? ?[.,]?\d|[-+]?(nan|inf|infinity)$)/i.test(plainText(cell));

/** Every way to read a line as three numbers, with at most a name before or after them. */
function readings(line: Line): Row[] {
  const text = line.text.trim().replace(/^[([](.*)[)\]],?$/, '$1');
  const isName = (cell: string): boolean => /^\p{L}/u.test(cell) && !startsAsNumber(cell);
  // A comma at a cell's end, or a tab inside it, shows that the line was cut in the wrong places.
  const isWhole = (cell: string): boolean => !/^,|,$|\t/.test(cell) && isLength(cell);
  return SPLITTERS.flatMap((split) => {
    const all = split(text);
    const cells = all.slice(all.findIndex(Boolean), all.findLastIndex(Boolean) + 1);
    const named = cells.length === 4 ? [0, 3].find((i) => isName(cells[i])) : undefined;
    const name = named === undefined ? undefined : cells.splice(named, 1)[0];
    return cells.length === 3 && cells.every(isWhole) ? [{ line, cells, name, semicolons: split === SEMICOLONS }] : [];
  });
}

function bareRow(line: Line): Row {
  const rows = readings(line);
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
  // Between spaces, a missing cell would let the others slip into the wrong columns.
  if (count > width || count <= Math.max(...columns) || (count < width && split === SPACES)) {
    const hint = count > width && split === COMMAS ? '; decimal commas need semicolons between the columns' : '';
    refuse(line, `the header has ${width} columns, but ${quote(line.text)} has ${count}${hint}`);
  }
  const name = nameColumn < 0 ? undefined : cells.at(nameColumn);
  return { line, cells: columns.map((column) => cells[column]), name, semicolons: split === SEMICOLONS };
}

/** A title starts with a word and is mostly words. Anything else may be a damaged point, and must be reported. */
function isTitle({ text }: Line): boolean {
  const words = text.split(/[\s,;|"]+/).filter(Boolean);
  const numbers = words.filter((word) => startsAsNumber(word) && !/\d[-/:]\d|\d\.\d+\.\d/.test(word));
  if (numbers.includes(words[0])) return false;
  return (
    numbers.length < 2 || (!/[,;\t|] *[-+]?\d[^,;\t|]*[,;\t|] *[-+]?\d/.test(text) && 2 * numbers.length < words.length)
  );
}

/** The table's decimal mark: commas, if some number can only be read so, or if semicolons part the columns. */
function decimalMark(rows: Row[]): DecimalMark {
  const anyCell = (pattern: RegExp): boolean => rows.some(({ cells }) => cells.some((cell) => pattern.test(cell)));
  const shows = (mark: DecimalMark): boolean =>
    anyCell(new RegExp(String.raw`[${mark}](\d{1,2}|\d{4,})(?![\d.,])|(^|[^\d.,])0?[${mark}]\d|\d{4}[${mark}]\d`));
  if (shows('.')) return '.';
  return shows(',') || (rows[0].semicolons && anyCell(/,/)) ? ',' : '.';
}

/** Refuses to choose when the file names a unit for some coordinates only, or only in its title. */
function checkUnits(units: Rows['units'], above: Line[], scale: Scale): void {
  if (units.filter(Boolean).length === 3) return;
  const advice = (unit: Units): string =>
    `but the scene is in ${unitSymbol(scale.units)}: give each column its unit, as in "x (${unit})"`;
  const partial = units.find((unit) => unit && unit !== scale.units);
  if (partial) refuse(above[above.length - 1], `only some columns are in ${partial}, ${advice(partial)}`);
  for (const line of above) {
    const mentions = line.text.matchAll(/[([](\p{L}+)[)\]]|\b(?:in |units?[ :=,;\t]+)(\p{L}+)/giu);
    const unit = [...mentions].map((match) => unitsNamed(match.at(1) ?? match[2])).find(Boolean);
    if (unit && unit !== scale.units) refuse(line, `the text speaks of ${unit}, ${advice(unit)}`);
  }
}

/** The header among the lines at the top. One in a comment, as numpy writes it, counts if it fits the next row. */
function findHeader(top: Line[], firstRow: Line | undefined): { header: Header; at: number } | undefined {
  const headerAt = (at: number): Header | undefined => top.at(at) && atLine(top[at], () => readHeader(top[at].text));
  let at = top.findIndex((line, i) => !isComment(line) && headerAt(i));
  // A title that mentions x, y and z gives way to the header under it.
  while (at >= 0 && top.at(at + 1) && !isComment(top[at + 1]) && headerAt(at + 1)) at += 1;
  const fits = (header: Header | undefined): boolean =>
    SPLITTERS.some((split) => header && split(firstRow?.text ?? '').length === header.width);
  if (at < 0) at = top.findLastIndex((line, i) => line.number < (firstRow?.number ?? 0) && fits(headerAt(i)));
  const header = at < 0 ? undefined : headerAt(at);
  return header && { header, at };
}

function readHeaded(lines: Line[], found: Header, at: number, scale: Scale): Rows {
  const body = lines.slice(at + 1).filter((line) => !isComment(line) && line.text !== lines[at].text);
  const unitsRow = body.length > 0 ? readUnitsRow(body[0].text, found) : undefined;
  const units = unitsRow ?? found.units;
  checkUnits(units, lines.slice(0, at + 1), scale);
  const points = body.slice(unitsRow ? 1 : 0);
  // A header typed by hand need not be parted as its rows are.
  const cellsBy = (split: Header['split']): number => split(points.at(0)?.text ?? '').length;
  const other = cellsBy(found.split) === 1 ? SPLITTERS.find((split) => cellsBy(split) === found.width) : undefined;
  const header = { ...found, split: other ?? found.split };
  const isPoint = (line: Line): boolean => header.columns.every((i) => isLength(header.split(line.text).at(i) ?? ''));
  const stray = lines.slice(0, at).find((line) => !isComment(line) && isPoint(line));
  if (stray) refuse(stray, `${quote(stray.text)} is a point above the header`);
  return { rows: points.map((line) => headedRow(line, header)), units };
}

function readRows(lines: Line[], scale: Scale): Rows {
  const start = lines.slice(0, MOST_TITLE_LINES);
  const firstPoint = start.findIndex((line) => !isComment(line) && readings(line).length > 0);
  const top = firstPoint < 0 ? start : start.slice(0, firstPoint);
  const found = findHeader(
    top,
    lines.find((line) => !isComment(line)),
  );
  if (found) return readHeaded(lines, found.header, found.at, scale);

  const titleCount = top.findIndex((line) => !isComment(line) && !isTitle(line));
  const titles = titleCount < 0 ? top : top.slice(0, titleCount);
  const misnamed = titles.find((line) => namesCoordinates(line.text));
  if (misnamed) refuse(misnamed, `the header ${quote(misnamed.text)} must name the columns x, y and z`);
  checkUnits([], titles, scale);
  const body = lines.slice(titles.length).filter((line) => !isComment(line));
  return { rows: body.map(bareRow), units: [] };
}

/** The points of a table, in order and in the scene's units. An InputError's message starts with the line at fault. */
export function parsePointTable(text: string, scale: Scale): NamedPoint[] {
  const tooMany = new InputError(`There are too many points; the limit is ${counted(INPUT_LIMITS.points)}.`);
  const lines = [];
  for (const line of filledLines(text)) {
    if (lines.push(line) > INPUT_LIMITS.points + MOST_TITLE_LINES) throw tooMany;
  }
  const { rows, units } = readRows(lines, scale);
  if (rows.length === 0) throw new InputError('There are no points; each row must hold three numbers, x y z.');
  if (rows.length > INPUT_LIMITS.points) throw tooMany;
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
