// The lines and cells of a table in plain text.
import { dsvFormat } from 'd3-dsv';
import { InputError } from '../errors.ts';
import { INPUT_LIMITS } from '../input-limits.ts';
import { lengthUnitNamed } from './length-units.ts';
import { counted } from './wording.ts';

export interface Line {
  number: number;
  text: string;
}

export type Splitter = (line: string) => string[];

const LONGEST_LINE = 10_000;
const MOST_LINES_IN_A_CELL = INPUT_LIMITS.nameLength;

/** Neither a spreadsheet's error, such as #N/A, nor a name, such as #3, starts a comment. */
export const isComment = ({ text }: Line): boolean =>
  /^\s*(#(?![A-Z/0]+[!?]|N\/A|\d+\s*[,;\t]|#+[,;\t])|%|\/\/)/.test(text);

/** The words of a title or a comment, with plain spaces. */
export const uncommented = (line: string): string =>
  line.replace(/\p{Zs}/gu, ' ').replace(/^ *(?:[#%]+|\/\/) +|^[#%](?=\p{L})/u, '');

export function refuse({ number }: Line, cause: string): never {
  throw new InputError(`Line ${number}: ${cause}.`);
}

export function atLine<Value>(line: Line, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) refuse(line, error.message);
    throw error;
  }
}

const opensCell = (text: string): boolean => /(^|[,;\t])"/.test(text) && text.split('"').length % 2 === 0;

/** Blank rows, rules, Excel's `sep=` hint and Markdown's fences hold nothing. */
const isFilled = (text: string): boolean =>
  /[^\s,;|"\u200b]/.test(text) &&
  !/^\s*("?sep=|```)/i.test(text) &&
  !(/[-=]{3}/.test(text) && /^[-=+:|\s]+$/.test(text));

/** The lines that hold something. A quoted cell may run over several. */
export function* filledLines(text: string): Generator<Line> {
  let number = 0;
  let open: Line | undefined;
  for (const [, physical] of text.replace(/^\ufeff/, '').matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    number += 1;
    const line = open ? { ...open, text: `${open.text}\n${physical}` } : { number, text: physical };
    if (physical.length > LONGEST_LINE) refuse(line, `longer than the limit of ${counted(LONGEST_LINE)} characters`);
    open = opensCell(line.text) && !isComment(line) ? line : undefined;
    if (open && number - open.number > MOST_LINES_IN_A_CELL) break;
    if (!open && isFilled(line.text)) yield line;
  }
  if (open) refuse(open, 'a quote is never closed');
}

/** Drops quotes, and the marks with which a spreadsheet forces a cell to be text. */
const bare = (cell: string): string => cell.trim().replace(/^=?"(.*)"$|^'(.*?)'?$/s, '$1$2');

function exactCells(delimiter: string): Splitter {
  const format = dsvFormat(delimiter);
  return (line) => (line.includes('"') ? (format.parseRows(line).at(0) ?? []) : line.split(delimiter));
}

export const exactCsvCells = exactCells(',');

function delimited(delimiter: string): Splitter {
  const split = exactCells(delimiter);
  return (line) => (line.includes(delimiter) ? split(line).map(bare) : [line]);
}

/** At spaces, except inside quotes and before a unit, as in `x (mm)` and `12 mm`. */
export const SPACES: Splitter = (line) => {
  const cells: string[] = [];
  for (const [word] of line.matchAll(/"[^"]*"|[^ \t]+/g)) {
    const isUnit = /^[([].*[)\]]$/.test(word) || lengthUnitNamed(word) !== undefined;
    const last = cells.at(-1);
    if (isUnit && last !== undefined && lengthUnitNamed(last) === undefined) cells[cells.length - 1] += ` ${word}`;
    else cells.push(bare(word));
  }
  return cells;
};

export const SEMICOLONS = delimited(';');
export const COMMAS = delimited(',');
export const SPLITTERS = [SEMICOLONS, delimited('\t'), delimited('|'), COMMAS, SPACES];
