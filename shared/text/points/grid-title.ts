// Ansys titles a grid `Grid Output Min: [10mm 0mm 0mm] Max: […] Grid Size: […]`, and then usually writes its rows in
// metres, whatever the title's units. The rows' unit is the one in which they fit the title's bounds.
import { lengthUnitNamed, type LengthUnit } from '../length-units.ts';
import { convertLength, parseLength, unitWrittenIn, type Scale } from '../quantities.ts';
import { atLine, refuse, SPACES, uncommented, type Line } from '../table-text.ts';
import { listed } from '../wording.ts';

const GRID_TITLE = /Min: *\[([^\]]*)\] *Max: *\[([^\]]*)\] *Grid Size: *\[([^\]]*)\]/i;
/** The title may hold as few as six digits. */
const SLACK = 1e-5;

export const isGridTitle = ({ text }: Line): boolean => GRID_TITLE.test(uncommented(text));

/** `extent` is the least and the greatest bare number of the rows, for x, y and z. */
export function gridUnit(title: Line, extent: number[][], declared: LengthUnit | undefined, scale: Scale): LengthUnit {
  const triples = (GRID_TITLE.exec(uncommented(title.text)) ?? []).slice(1).map(SPACES);
  const written = triples.flat().map((cell) => lengthUnitNamed(unitWrittenIn(cell)) ?? declared);
  if (triples.some(({ length }) => length !== 3) || written.includes(undefined)) {
    refuse(title, 'the bounds of the grid must be x, y and z, each with its unit of length');
  }
  const [least, most, step] = atLine(title, () =>
    triples.map((cells) => cells.map((cell) => parseLength(cell, scale, { bare: declared }))),
  );
  const slack = SLACK * Math.max(...[...least, ...most].map(Math.abs));
  const onEveryAxis = (holds: (low: number, high: number, axis: number) => boolean) => (unit: LengthUnit) =>
    extent.every(([low, high], axis) => holds(convertLength(low, unit, scale), convertLength(high, unit, scale), axis));
  const candidates = [...new Set<LengthUnit>(['m', ...[...written, declared].filter((unit) => unit !== undefined)])];
  const inside = candidates.filter(onEveryAxis((low, high, i) => low >= least[i] - slack && high <= most[i] + slack));
  const filling = inside.filter(
    onEveryAxis((low, high, i) => low <= least[i] + slack && high >= most[i] - step[i] - slack),
  );
  // Rows that were cut from a larger grid do not fill it.
  if (filling.length > 0 || inside.length === 1) return filling.at(0) ?? inside[0];
  const fault =
    inside.length > 0
      ? `fit these bounds in ${listed(inside, 'and in')}`
      : `are outside these bounds in ${listed(candidates)}`;
  return refuse(title, `the rows ${fault}: replace this line with their unit, as in "Unit=m"`);
}
