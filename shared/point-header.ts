// The header of a table of points: which columns hold x, y and z, and in what units.
import { dsvFormat } from 'd3-dsv';
import { InputError } from './errors.ts';
import { plainText, UNITS, unitsNamed } from './quantities.ts';
import type { Units } from './scene.ts';
import { listed, quote } from './wording.ts';

export type Splitter = (line: string) => string[];

export interface Header {
  split: Splitter;
  width: number;
  /** For x, y and z. */
  columns: number[];
  units: (Units | undefined)[];
  nameColumn: number;
}

/** Drops quotes, and the marks with which a spreadsheet forces a cell to be text. */
const bare = (cell: string): string => cell.trim().replace(/^=?"(.*)"$|^'(.*?)'?$/s, '$1$2');

function delimited(delimiter: string): Splitter {
  const format = dsvFormat(delimiter);
  return (line) => (line.includes('"') ? (format.parseRows(line).at(0) ?? []) : line.split(delimiter)).map(bare);
}

/** At spaces, except inside quotes and before a unit, as in `x (mm)` and `12 mm`. */
function splitAtSpaces(line: string): string[] {
  const cells: string[] = [];
  for (const [word] of line.matchAll(/"[^"]*"|[^ \t]+/g)) {
    const isUnit = /^[([].*[)\]]$/.test(word) || unitsNamed(word) !== undefined;
    if (isUnit && cells.length > 0 && unitsNamed(cells[cells.length - 1]) === undefined)
      cells[cells.length - 1] += ` ${word}`;
    else cells.push(bare(word));
  }
  return cells;
}

export const SEMICOLONS = delimited(';');
export const SPLITTERS = [SEMICOLONS, delimited('\t'), delimited('|'), delimited(','), splitAtSpaces];

const AXES = ['x', 'y', 'z'];
const AXIS_TITLE =
  /^(?:(?:pos|position|coord|coordinate|point)[ _.-]?)?([xyz])(?:[ _.-]?(?:pos|position|coord|coordinate))?:?(?: ?[([] ?(?:in )?(.*?) ?[)\]]|(?:,? in |[ _/,]+)([^ ]+))?$/i;

function axisOf(cell: string): { axis: string; unit: string | undefined } | undefined {
  const match = cell.length > 60 ? null : AXIS_TITLE.exec(plainText(cell));
  return match ? { axis: match[1].toLowerCase(), unit: match.at(2) ?? match.at(3) } : undefined;
}

/** Whether a line that is no header was meant as one. */
export const namesCoordinates = (line: string): boolean =>
  SPLITTERS.some(
    (split) => split(line).filter((cell) => axisOf(cell) ?? /^(r|rho|theta|phi|u|v|θ|φ)$/i.test(cell)).length >= 2,
  );

function axisColumn(cells: string[], axis: string): { column: number; units: Units | undefined } {
  const titled = cells.flatMap((cell, column) => {
    const title = axisOf(cell);
    return title?.axis === axis ? [{ column, unit: title.unit }] : [];
  });
  const readable = titled.filter(({ unit }) => unit === undefined || unitsNamed(unit));
  if (readable.length > 1) throw new InputError(`the header has ${readable.length} columns for ${axis}`);
  if (readable.length === 0) {
    throw new InputError(`the unit in ${quote(cells[titled[0].column])} must be ${listed(UNITS)}`);
  }
  const [{ column, unit }] = readable;
  return { column, units: unit === undefined ? undefined : unitsNamed(unit) };
}

/** The header that this line is, if it is one. It may stand in a comment, as numpy writes it. */
export function readHeader(line: string): Header | undefined {
  const text = line.replace(/^ *(?:[#%]+|\/\/) +|^[#%](?=\p{L})/u, '');
  for (const split of SPLITTERS) {
    const cells = split(text);
    if (!AXES.every((axis) => cells.some((cell) => axisOf(cell)?.axis === axis))) continue;
    const found = AXES.map((axis) => axisColumn(cells, axis));
    return {
      split,
      width: cells.length,
      columns: found.map(({ column }) => column),
      units: found.map(({ units }) => units),
      nameColumn: cells.findIndex((cell) => /^(name|label|probe|point)$/i.test(cell)),
    };
  }
  return undefined;
}

/** The units in a row of their own under the header, if this line is one. */
export function readUnitsRow(line: string, header: Header): Units[] | undefined {
  const cells = header.split(line.replace(/[()[\]]/g, ''));
  const units = header.columns.flatMap((column) => unitsNamed(cells.at(column) ?? '') ?? []);
  return units.length === AXES.length ? units : undefined;
}
