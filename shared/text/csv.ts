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

function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : '';
  // Where the list separator is a semicolon or a tab, a cell can also start after one.
  const inert = cell.replace(/(^|[;\t\r\n])(?=[ "]*[-=+@＝＋－＠])/g, "$1'").replace(/^(?=[\t\r])/, "'");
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
