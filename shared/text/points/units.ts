// The unit of each bare coordinate. One that the file states anywhere is honoured or refused, never ignored.
import { lengthUnitNamed, type LengthUnit } from '../length-units.ts';
import { parseLength, unitWrittenIn, type DecimalMark, type Scale } from '../quantities.ts';
import { atLine, refuse, SPACES, type Line } from '../table-text.ts';
import { quote } from '../wording.ts';
import { gridUnit, isGridTitle } from './grid-title.ts';
import type { Header } from './header.ts';
import type { Row } from './rows.ts';
import { declarationsIn, mentionsIn, type Declaration } from './stated-units.ts';

export interface PointTable {
  header?: Header;
  rows: Row[];
  /** The titles and the comments, wherever they stand. */
  notes: Line[];
}

const ADVICE = 'give each column its unit, as in "x (mm)", or start the file with a line such as "Unit=mm"';

const hasUnit = (cell: string): boolean => unitWrittenIn(cell) !== '';

/** The least and the greatest number in each column, as written. */
function extentOf(rows: Row[], scale: Scale, mark: DecimalMark): number[][] {
  return [0, 1, 2].map((axis) => {
    const values = rows.map(({ line, cells }) => atLine(line, () => parseLength(cells[axis], scale, { mark })));
    return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  });
}

/** The unit that the notes give to the whole table. One that first comes among the rows might be for some of them only. */
function declaredUnit({ rows, notes }: PointTable, scale: Scale, mark: DecimalMark): Declaration | undefined {
  const all = notes.flatMap(declarationsIn);
  const first = all.at(0);
  const clash = all.find(({ unit }) => unit !== first?.unit);
  if (first && clash)
    refuse(clash.line, `the unit is ${clash.unit} here, but ${first.unit} on line ${first.line.number}`);
  const line = notes.find(isGridTitle);
  if (line) return { line, unit: gridUnit(line, extentOf(rows, scale, mark), first?.unit, scale) };
  if (first && first.line.number > rows[0].line.number && first.unit !== scale.units) {
    refuse(first.line, `the unit, ${first.unit}, must be stated above the first point`);
  }
  return first;
}

/** Refuses to choose when the text speaks of another unit than the one that bare numbers would take. */
function checkMentions({ header, notes }: PointTable, declared: Declaration | undefined, scale: Scale): void {
  const unit = declared?.unit ?? scale.units;
  const reason = declared ? `line ${declared.line.number} says ${unit}` : `the scene's units are ${quote(unit)}`;
  const partial = header?.units.find((given) => given && given !== unit);
  if (header && partial) refuse(header.line, `only some columns are in ${partial}, but ${reason}: ${ADVICE}`);
  const mentions = [
    ...notes.filter((line) => !isGridTitle(line)),
    ...(header && !declared ? [header.line] : []),
  ].flatMap(mentionsIn);
  const other = mentions.find((mention) => mention.unit !== unit && !(declared && mention.isMeasure));
  if (other) refuse(other.line, `the text speaks of ${other.unit}, but ${reason}: ${ADVICE}`);
}

/** The units of a row's bare x, y and z. */
function unitsOfRow(row: Row, stated: (LengthUnit | undefined)[], scale: Scale): LengthUnit[] {
  const { line, split, cells, unit } = row;
  const clash = stated.find((given) => unit && given && given !== unit);
  if (unit && clash) refuse(line, `the unit is ${unit} here, but ${clash} above`);
  const units = stated.map((given) => unit ?? given ?? scale.units);
  const last = split === SPACES && !cells.slice(0, 2).some(hasUnit) && lengthUnitNamed(unitWrittenIn(cells[2]));
  if (last && last !== units[0]) {
    refuse(line, `in ${quote(line.text)}, ${last} may be for z or for the whole point: give each number its unit`);
  }
  return units;
}

/** Checks all that the table says of units, and gives the function from a row to the units of its bare x, y and z. */
export function settleUnits(table: PointTable, scale: Scale, mark: DecimalMark): (row: Row) => LengthUnit[] {
  const { header, rows } = table;
  const declared = declaredUnit(table, scale, mark);
  const columns = header?.units ?? [undefined, undefined, undefined];
  const clash = columns.find((unit) => unit && declared && unit !== declared.unit);
  if (declared && clash) refuse(declared.line, `the unit is ${declared.unit} here, but ${clash} in the header`);
  const unsettled = rows.find(({ cells, unit }) => !unit && cells.some((cell, i) => !columns[i] && !hasUnit(cell)));
  if (unsettled) {
    checkMentions(table, declared, scale);
    const other = rows.find(({ unit }) => unit && unit !== (declared?.unit ?? scale.units));
    if (other) refuse(unsettled.line, `the unit is missing, though line ${other.line.number} has one`);
  }
  const stated = columns.map((unit) => unit ?? declared?.unit);
  return (row) => unitsOfRow(row, stated, scale);
}
