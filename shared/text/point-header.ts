// The header of a table of points: which columns hold x, y and z, and in what units.
import { InputError } from '../errors.ts';
import { plainText, UNITS, unitsNamed } from './quantities.ts';
import type { Units } from '../scene/scene.ts';
import { SPLITTERS, type Splitter } from './table-text.ts';
import { listed, quote } from './wording.ts';

export interface Header {
  split: Splitter;
  width: number;
  /** For x, y and z. */
  columns: number[];
  units: (Units | undefined)[];
  nameColumn: number;
}

const AXES = ['x', 'y', 'z'];
const AXIS_TITLE =
  /^(?:(?:pos|position|coord|coordinate|point)[ _.-]?)?([xyz])(?:[ _.-]?(?:pos|position|coord|coordinate))?:?(?: ?[([] ?(?:in )?(.*?) ?[)\]]|(?:,? in |[ _/,]+)([^ ]+))?$/i;

function axisOf(cell: string): { axis: string; unit: string | undefined } | undefined {
  const match = cell.length > 60 ? null : AXIS_TITLE.exec(plainText(cell));
  return match ? { axis: match[1].toLowerCase(), unit: match.at(2) ?? match.at(3) } : undefined;
}

const uncommented = (line: string): string => line.replace(/^ *(?:[#%]+|\/\/) +|^[#%](?=\p{L})/u, '');

/** Whether a line that is no header was meant as one: most of its cells name coordinates. */
export const namesCoordinates = (line: string): boolean =>
  SPLITTERS.some((split) => {
    const cells = split(uncommented(line)).filter(Boolean);
    const named = cells.filter((cell) => axisOf(cell) ?? /^(r|rho|theta|phi|u|v|θ|φ)( ?[([].*)?$/i.test(cell));
    return named.length >= 2 && 2 * named.length > cells.length;
  });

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

/** The header that this line is, if it is one. */
export function readHeader(line: string): Header | undefined {
  const text = uncommented(line);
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
