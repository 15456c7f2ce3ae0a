// Lists of points, from a file or pasted from a spreadsheet. No row is ever skipped or guessed at in silence.
import { InputError } from '../errors.ts';
import { INPUT_LIMITS } from '../input-limits.ts';
import type { Vector } from '../scene/scene.ts';
import { findHeader, readUnitsRow, type Header } from './points/header.ts';
import { bareRows, headedRows, readings, type Row } from './points/rows.ts';
import { isTitle, refuseOtherHeader } from './points/titles.ts';
import { settleUnits, type PointTable } from './points/units.ts';
import { checkReach, parseLength, type DecimalMark, type Scale } from './quantities.ts';
import { atLine, filledLines, isComment, refuse, SEMICOLONS, type Line } from './table-text.ts';
import { counted } from './wording.ts';

export interface NamedPoint {
  position: Vector;
  name?: string;
}

const MOST_TITLE_LINES = 100;

const isRow = (line: Line): boolean => !isComment(line);

/** The table's decimal mark: commas, if some number can only be read so, or if semicolons part the columns. */
function decimalMark(rows: Row[]): DecimalMark {
  const anyCell = (pattern: RegExp): boolean => rows.some(({ cells }) => cells.some((cell) => pattern.test(cell)));
  const shows = (mark: DecimalMark): boolean =>
    anyCell(new RegExp(String.raw`[${mark}](\d{1,2}|\d{4,})(?![\d.,])|(^|[^\d.,])0?[${mark}]\d|\d{4}[${mark}]\d`));
  if (shows('.')) return '.';
  return shows(',') || (rows[0].split === SEMICOLONS && anyCell(/,/)) ? ',' : '.';
}

function headedTable(lines: Line[], header: Header): PointTable {
  const at = lines.indexOf(header.line);
  const [above, below] = [lines.slice(0, at), lines.slice(at + 1).filter(({ text }) => text !== header.line.text)];
  const body = below.filter(isRow);
  const units = body.length > 0 ? readUnitsRow(body[0], header) : undefined;
  const isOurs = lines[0].text.startsWith('# mirrorfield: ');
  return {
    header: { ...header, units: units ?? header.units },
    rows: headedRows(header, above.filter(isRow), body.slice(units ? 1 : 0), isOurs),
    notes: [...above, ...below.filter(isComment)],
  };
}

function readTable(lines: Line[]): PointTable {
  const start = lines.slice(0, MOST_TITLE_LINES);
  const firstPoint = start.findIndex((line) => isRow(line) && readings(line).length > 0);
  const top = firstPoint < 0 ? start : start.slice(0, firstPoint);
  const header = findHeader(top, lines.find(isRow));
  if (header) return headedTable(lines, header);

  const titleCount = top.findIndex((line) => isRow(line) && !isTitle(line));
  const titles = titleCount < 0 ? top : top.slice(0, titleCount);
  refuseOtherHeader(titles);
  const body = lines.slice(titles.length);
  return { rows: bareRows(body.filter(isRow)), notes: [...titles, ...body.filter(isComment)] };
}

/** Whether the last row is a spreadsheet's total, by its name and by its numbers. */
function endsInTotal(points: NamedPoint[]): boolean {
  const { name = '', position } = points[points.length - 1];
  const sum = (axis: number): number => points.slice(0, -1).reduce((total, point) => total + point.position[axis], 0);
  const slack = 1e-3 * Math.hypot(...position);
  return /\b(totals?|sum)\b/i.test(name) && position.every((value, axis) => Math.abs(value - sum(axis)) < slack);
}

/** The points of a table, in order and in the scene's units. An InputError's message starts with the line at fault. */
export function parsePointTable(text: string, scale: Scale): NamedPoint[] {
  const tooMany = new InputError(`There are too many points; the limit is ${counted(INPUT_LIMITS.points)}.`);
  const lines = [];
  for (const line of filledLines(text)) {
    if (lines.push(line) > INPUT_LIMITS.points + MOST_TITLE_LINES) throw tooMany;
  }
  const table = readTable(lines);
  const { rows } = table;
  if (rows.length === 0) throw new InputError('There are no points; each row must hold three numbers, x y z.');
  if (rows.length > INPUT_LIMITS.points) throw tooMany;
  const mark = decimalMark(rows);
  const unitsOf = settleUnits(table, scale, mark);
  const points = rows.map((row): NamedPoint => {
    const { line, cells, name } = row;
    const units = unitsOf(row);
    return atLine(line, () => {
      const [x, y, z] = cells.map((cell, i) => {
        if (cell === '') throw new InputError(`${'xyz'[i]} is empty`);
        return parseLength(cell, scale, { mark, bare: units[i] });
      });
      checkReach([x, y, z], scale);
      return { position: [x, y, z], ...(name && { name }) };
    });
  });
  if (endsInTotal(points))
    refuse(rows[rows.length - 1].line, 'this row is the sum of the others, not a point: remove it');
  return points;
}
