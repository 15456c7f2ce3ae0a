// CSV that a spreadsheet opens safely: text never runs as a formula, and never spills into another cell.
import { oneLine } from './wording.ts';

/** Null, and any number that is not finite, leave the cell empty. */
export type Cell = string | number | null | undefined;

export interface Table {
  /** Lines above the header, each after a `#`. */
  notes?: readonly string[];
  columns: readonly string[];
  rows: Iterable<readonly Cell[]>;
}

/**
 * Where a formula could start: a cell can also begin after a semicolon or a tab, where that is the list separator.
 * Text that already has apostrophes there gets one more, so that taking one off always gives the text back.
 */
const FORMULA = String.raw`(?='*[ "]*[-=+@＝＋－＠])`;
const [ARMED, DEFUSED] = ['', "'"].map((mark) => new RegExp(String.raw`(^|[;\t\r\n])${mark}${FORMULA}`, 'g'));

/** The text that a cell was written from. */
export const restoredText = (cell: string): string => cell.replace(/^'(?='*[\t\r])/, '').replace(DEFUSED, '$1');

function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : '';
  const inert = cell.replace(ARMED, "$1'").replace(/^(?='*[\t\r])/, "'");
  return /[",;\t\r\n#]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const csvRow = (cells: readonly Cell[]): string => `${cells.map(csvCell).join(',')}\n`;

/** A note cannot be quoted and still start with `#`, so all but a plain number is defused after each separator. */
const csvNote = (note: string): string =>
  `# ${oneLine(note).replace(/[,;](?=[ "]*[-=+@＝＋－＠])(?!-[\d.e+-]+\]?,)/g, "$&'")}\n`;

export function* csvLines({ notes = [], columns, rows }: Table): Generator<string> {
  yield* notes.map(csvNote);
  yield csvRow(columns);
  for (const row of rows) yield csvRow(row);
}

export const csvText = (table: Table): string => [...csvLines(table)].join('');
