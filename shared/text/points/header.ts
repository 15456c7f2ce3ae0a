// The header of a table of points: which line it is, which columns hold x, y and z, and in what units.
import { InputError } from '../../errors.ts';
import { LENGTH_UNITS, lengthUnitNamed, type LengthUnit } from '../length-units.ts';
import { isLength, plainText } from '../quantities.ts';
import { atLine, isComment, refuse, SPLITTERS, uncommented, type Line, type Splitter } from '../table-text.ts';
import { listed, quote } from '../wording.ts';
import { isTitle, startsAsNumber } from './titles.ts';

export interface Header {
  line: Line;
  split: Splitter;
  width: number;
  /** Whether the last title stands for any number of columns, as Ansys's `Vector data` does. */
  isOpenEnded: boolean;
  /** For x, y and z. */
  columns: number[];
  units: (LengthUnit | undefined)[];
  /** −1 where there is none. */
  nameColumn: number;
  unitColumn: number;
}

const AXES = ['x', 'y', 'z'];
const AXIS_TITLE =
  /^(?:(?:pos|position|coord|coordinate|points?)[ _.:-]?)?([xyz])(?:[ _.-]?(?:pos|position|coord|coordinate))?:?(?: ?[([] ?(?:in )?(.*?) ?[)\]]|(?:,? in |[ _/,]+)([^ ]+))?$/i;

function axisOf(cell: string): { axis: string; unit: string | undefined } | undefined {
  if (cell.length > 60) return undefined;
  // ParaView numbers the axes: Points:0, Points_1.
  const match = AXIS_TITLE.exec(plainText(cell).replace(/^points[:_]([012])\b/i, (_, index) => AXES[Number(index)]));
  if (!match || startsAsNumber(match.at(3) ?? '')) return undefined;
  return { axis: match[1].toLowerCase(), unit: match.at(2) ?? match.at(3) };
}

/** The cells of a line that names x, y and z. A line that gives each a value, as in `X: 1 Y: 2 Z: 3`, is no header. */
function titlesOf(line: Line): { split: Splitter; cells: string[] } | undefined {
  // COMSOL puts a study's parameters after a title: `normE (V/m) @ freq=2.45`.
  const text = uncommented(line.text).replace(/ @ [^\s=]+=[^\s,]+(, [^\s=]+=[^\s,]+)*/g, '');
  return SPLITTERS.map((split) => ({ split, cells: split(text) })).find(({ cells }) => {
    const columns = AXES.map((axis) => cells.findIndex((cell) => axisOf(cell)?.axis === axis));
    return !columns.includes(-1) && !columns.every((column) => startsAsNumber(cells.at(column + 1) ?? ''));
  });
}

function axisColumn(cells: string[], axis: string): { column: number; unit: LengthUnit | undefined } {
  const titled = cells.flatMap((cell, column) => {
    const title = axisOf(cell);
    return title?.axis === axis ? [{ column, unit: title.unit }] : [];
  });
  const readable = titled.filter(({ unit }) => unit === undefined || lengthUnitNamed(unit));
  if (readable.length > 1) throw new InputError(`the header has ${readable.length} columns for ${axis}`);
  if (readable.length === 0) {
    throw new InputError(`the unit in ${quote(cells[titled[0].column])} must be ${listed(LENGTH_UNITS)}`);
  }
  const [{ column, unit }] = readable;
  return { column, unit: lengthUnitNamed(unit ?? '') };
}

function readHeader(line: Line): Header | undefined {
  const titles = titlesOf(line);
  if (!titles) return undefined;
  const { split, cells } = titles;
  const found = atLine(line, () => AXES.map((axis) => axisColumn(cells, axis)));
  return {
    line,
    split,
    width: cells.length,
    isOpenEnded: /\b(scalar|vector) data\b/i.test(cells[cells.length - 1]),
    columns: found.map(({ column }) => column),
    units: found.map(({ unit }) => unit),
    nameColumn: cells.findIndex((cell) => /^(name|label|probe|point)$/i.test(cell)),
    unitColumn: cells.findIndex((cell) => /^((length|coordinate|position)[ _]?)?units?$/i.test(cell)),
  };
}

/** A title that mentions x, y and z gives way to a header further down, unless rows lie between them. */
function plainHeader(lines: Line[]): Line | undefined {
  let header: Line | undefined;
  for (const line of lines) {
    const cells = (header && titlesOf(header)?.split(line.text)) ?? [];
    if (line.text === header?.text || cells.filter(isLength).length >= AXES.length) break;
    if (titlesOf(line)) header = line;
    else if (header && !isTitle(line)) break;
  }
  return header;
}

/** A header in a comment, as NumPy writes it, counts if it fits the first row. */
function commentedHeader(comments: Line[], firstRow: Line): Line | undefined {
  const widths = SPLITTERS.map((split) => split(firstRow.text).length);
  const header = comments.findLast((line) => widths.includes(titlesOf(line)?.cells.length ?? 0));
  const axesOf = (line: Line): string[] => titlesOf(line)?.cells.flatMap((cell) => axisOf(cell)?.axis ?? []) ?? AXES;
  const reordering = header ? undefined : comments.find((line) => !axesOf(line).join('').startsWith('xyz'));
  if (reordering) refuse(reordering, `${quote(reordering.text)} reorders x, y and z, but does not fit the rows`);
  return header;
}

/** The header among the lines at the top, if there is one. */
export function findHeader(top: Line[], firstRow: Line | undefined): Header | undefined {
  const above = top.filter(({ number }) => number < (firstRow?.number ?? 0));
  const line = plainHeader(top.filter((line) => !isComment(line))) ?? (firstRow && commentedHeader(above, firstRow));
  return line && readHeader(line);
}

/** The units in a row of their own under the header, if this line is one. */
export function readUnitsRow(line: Line, header: Header): LengthUnit[] | undefined {
  const cells = header.split(line.text.replace(/[()[\]]/g, ''));
  const units = header.columns.flatMap((column) => lengthUnitNamed(cells.at(column) ?? '') ?? []);
  if (units.length < AXES.length) return undefined;
  const clash = header.units.findIndex((unit, i) => unit && unit !== units[i]);
  if (clash >= 0) refuse(line, `${AXES[clash]} is in ${units[clash]} here, but in another unit in the header`);
  return units;
}
