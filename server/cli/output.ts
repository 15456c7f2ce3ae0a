// What commands print: results on standard output, everything else on standard error.
import { csvLines, type Table } from '../../shared/text/csv.ts';
import type { Complex } from '../../shared/results/results.ts';
import { oneLine } from '../../shared/text/wording.ts';
import { inChunks } from '../formats/chunks.ts';
import { checkWritable, writeWhole } from '../formats/whole-file.ts';
import { formatOf } from './options.ts';

export const print = (text: string): void => void process.stdout.write(`${text}\n`);
export const warn = (text: string): void => void process.stderr.write(`warning: ${oneLine(text)}\n`);

/** What a command has to say. Only the form that is asked for is built. */
export interface Report {
  json: object;
  text: () => string;
}

/** Five significant digits, or a dash for no value. */
export function figure(value: number | null | undefined, digits = 5): string {
  if (value === null || value === undefined) return '-';
  if (value === 0) return '0';
  return Math.abs(value) < 1e-3 ? value.toExponential(digits - 1) : value.toPrecision(digits);
}

export const fixed = (value: number | null | undefined, decimals: number): string =>
  value === null || value === undefined ? '-' : (Number(value.toFixed(decimals)) + 0).toFixed(decimals);

export const rectangular = ([re, im]: Complex): string =>
  `${figure(re)} ${im < 0 ? '-' : '+'} j${figure(Math.abs(im))}`;

export const polar = ([re, im]: Complex): string =>
  `${figure(Math.hypot(re, im))} ∠${fixed((Math.atan2(im, re) * 180) / Math.PI, 1).padStart(6)}°`;

/** A vector's components. One that is only rounding noise beside the others shows as 0. */
export function components(vector: readonly Complex[]): string[] {
  const noise = 1e-12 * Math.hypot(...vector.flat());
  return vector.map((component) => (Math.hypot(...component) <= noise ? '0' : polar(component)));
}

/** Aligned columns: to the right, but for those listed as words. */
export function aligned(rows: readonly string[][], words: readonly number[] = []): string {
  const widths = rows[0].map((_, i) => rows.reduce((width, row) => Math.max(width, row[i].length), 0));
  const pad = (cell: string, i: number): string =>
    words.includes(i) ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

export function checkCsvPath(out: string | undefined, inputs: readonly string[]): void {
  if (out === undefined) return;
  formatOf(out, ['csv']);
  checkWritable(out, inputs);
}

/** With `--out`, the table goes to that file, and the screen gets one line in its place. */
export async function savedAsCsv(out: string | undefined, table: Table, report: Report): Promise<Report> {
  if (out === undefined) return report;
  await writeWhole(out, inChunks(csvLines(table)));
  return { json: { ...report.json, file: out }, text: () => `Wrote ${out}` };
}
