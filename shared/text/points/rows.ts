// A table's rows, cut into the cells of x, y and z and a name.
import { restoredText } from '../csv.ts';
import { LENGTH_UNITS, lengthUnitNamed, type LengthUnit } from '../length-units.ts';
import { isLength } from '../quantities.ts';
import { COMMAS, exactCsvCells, refuse, SPACES, SPLITTERS, type Line, type Splitter } from '../table-text.ts';
import { listed, quote } from '../wording.ts';
import type { Header } from './header.ts';
import { isOtherKindOfUnit } from './stated-units.ts';
import { startsAsNumber } from './titles.ts';

/** A point whose coordinates are still text. */
export interface Row {
  line: Line;
  split: Splitter;
  cells: string[];
  name?: string | undefined;
  /** Of the whole row, where a column of its own gives it. */
  unit?: LengthUnit | undefined;
}

/** Every way to read a line as three numbers, with at most a word before or after them. */
export function readings(line: Line): Row[] {
  const text = line.text.trim().replace(/^[([](.*)[)\]],?$/, '$1');
  const isName = (cell: string): boolean => /^\p{L}/u.test(cell) && !startsAsNumber(cell);
  // A comma at a cell's end, or a tab inside it, shows that the line was cut in the wrong places.
  const isWhole = (cell: string): boolean => !/^,|,$|\t/.test(cell) && isLength(cell);
  return SPLITTERS.flatMap((split) => {
    const all = split(text);
    const cells = all.slice(all.findIndex(Boolean), all.findLastIndex(Boolean) + 1);
    const named = cells.length === 4 ? [0, 3].find((i) => isName(cells[i])) : undefined;
    const name = named === undefined ? undefined : cells.splice(named, 1)[0];
    const unit = named === 3 ? lengthUnitNamed(name ?? '') : undefined;
    return cells.length === 3 && cells.every(isWhole) ? [{ line, split, cells, name, unit }] : [];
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

/** Rows with no header. A last word such as `m` is the row's unit, unless other rows show that the words are names. */
export function bareRows(lines: Line[]): Row[] {
  const rows = lines.map(bareRow);
  const areNames = rows.some(({ name, unit }) => name && !unit);
  return rows.map((row) => ({ ...row, ...(areNames ? { unit: undefined } : { name: undefined }) }));
}

/** R writes a quoted name before each row, and no title for it. */
const hasRowName = ({ text }: Line, { split, width }: Header): boolean =>
  /^"[^"]*"[\s,;]+[-+.\d]/.test(text) && !/^"[-+]?\d*,\d+"/.test(text) && split(text).length === width + 1;

/** The header as its rows need it: one typed by hand, or by Ansys, need not be parted as they are. */
function fitted(header: Header, lines: Line[]): Header {
  const countBy = (split: Splitter): number => split(lines.at(0)?.text ?? '').length;
  const fits = (split: Splitter): boolean =>
    header.isOpenEnded ? countBy(split) >= header.width : countBy(split) === header.width;
  const split = (countBy(header.split) === 1 ? SPLITTERS.find(fits) : undefined) ?? header.split;
  if (header.isOpenEnded) return { ...header, split, width: Math.max(header.width, countBy(split)) };
  if (!lines.every((line) => hasRowName(line, header))) return { ...header, split };
  const shifted = (column: number): number => (column < 0 ? column : column + 1);
  const areNamed = lines.some(({ text }) => !/^"\d+"/.test(text));
  return {
    ...header,
    width: header.width + 1,
    columns: header.columns.map(shifted),
    nameColumn: header.nameColumn < 0 && areNamed ? 0 : shifted(header.nameColumn),
    unitColumn: shifted(header.unitColumn),
  };
}

function unitIn(line: Line, cell: string): LengthUnit | undefined {
  const unit = lengthUnitNamed(cell);
  if (unit || cell === '' || isOtherKindOfUnit(cell)) return unit;
  return refuse(line, `the unit ${quote(cell)} must be ${listed(LENGTH_UNITS)}`);
}

function headedRow(line: Line, { split, width, columns, nameColumn, unitColumn }: Header, isOurs: boolean): Row {
  const cells = isOurs && split === COMMAS ? exactCsvCells(line.text) : split(line.text);
  const count = Math.max(cells.findLastIndex(Boolean) + 1, Math.min(cells.length, width));
  // Between spaces, a missing cell would let the others slip into the wrong columns.
  if (count > width || count <= Math.max(...columns) || (count < width && split === SPACES)) {
    const hint = count > width && split === COMMAS ? '; decimal commas need semicolons between the columns' : '';
    refuse(line, `the header has ${width} columns, but ${quote(line.text)} has ${count}${hint}`);
  }
  const cellAt = (column: number): string => (column < 0 ? '' : (cells.at(column) ?? ''));
  const [name, unit] = [restoredText(cellAt(nameColumn)), unitIn(line, cellAt(unitColumn))];
  return { line, split, cells: columns.map(cellAt), name, unit };
}

/** In a file that this program wrote, a name's spaces and quotes are its own, and are not trimmed. */
export function headedRows(header: Header, above: Line[], lines: Line[], isOurs: boolean): Row[] {
  const fitting = fitted(header, lines);
  const isPoint = ({ text }: Line): boolean => fitting.columns.every((i) => isLength(fitting.split(text).at(i) ?? ''));
  const stray = above.find(isPoint);
  if (stray) refuse(stray, `${quote(stray.text)} is a point above the header`);
  return lines.map((line) => headedRow(line, fitting, isOurs));
}
