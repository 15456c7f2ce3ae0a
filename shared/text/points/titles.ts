// The lines above a table that has no header for x, y and z: titles, or a header that names other things.
import { plainText } from '../quantities.ts';
import { isComment, refuse, SPACES, SPLITTERS, uncommented, type Line } from '../table-text.ts';
import { quote } from '../wording.ts';

/** What the columns of tables that are not x, y, z are commonly called. */
const COLUMN_WORD =
  /^([xyzruvθφρ]|rho|theta|phi|radius|range|dist(ance)?|az(imuth)?|el(ev|evation)?|bearing|angle|height|depth|alt(itude)?|lat(itude)?|long?(itude)?|east(ing)?|north(ing)?|time|freq(uency)?|mag(nitude)?|amp(litude)?|phase|gain|level|re(al)?|im(ag)?|[eh][xyz]|s\d\d)(?!\p{L})/iu;

export const startsAsNumber = (cell: string): boolean =>
  /^([-+]? ?[.,]?\d|[-+]?(nan|inf|infinity)$)/i.test(plainText(cell));

/** A title starts with a word and is mostly words. Anything else may be a damaged point, and must be reported. */
export function isTitle({ text }: Line): boolean {
  const words = text.split(/[\s,;|"]+/).filter(Boolean);
  const numbers = words.filter((word) => startsAsNumber(word) && !/\d[-/:]\d|\d\.\d+\.\d/.test(word));
  if (numbers.includes(words[0])) return false;
  return (
    numbers.length < 2 || (!/[,;\t|] *[-+]?\d[^,;\t|]*[,;\t|] *[-+]?\d/.test(text) && 2 * numbers.length < words.length)
  );
}

const cellsBy = (split: (text: string) => string[], { text }: Line): string[] =>
  split(uncommented(text)).filter(Boolean);

/** Whether most of a line's cells are the names of columns. */
const namesColumns = (line: Line): boolean =>
  SPLITTERS.some((split) => {
    const cells = cellsBy(split, line);
    const named = cells.filter((cell) => COLUMN_WORD.test(cell) && !/[:=] ?[-+.\d]/.test(cell));
    return named.length >= 2 && 2 * named.length > cells.length;
  });

/** Whether a line has a cell for each column of a row, x y z and perhaps a name, and does not read as a sentence. */
const linesUp = (line: Line): boolean =>
  SPLITTERS.some((split) => {
    const cells = cellsBy(split, line);
    if (cells.length < 3 || cells.length > 4 || cells.some((cell) => startsAsNumber(cell) || /=|:( |$)/.test(cell))) {
      return false;
    }
    if (split !== SPACES) return !isComment(line) || cells.every((cell) => SPACES(cell).length === 1);
    return !isComment(line) && cells.length === 3 && !/^\p{Lu}\S*( \p{Ll}\S*)+$/u.test(line.text.trim());
  });

/** To skip such a header would be to take its columns for x, y and z. A row of units may lie under it. */
export function refuseOtherHeader(titles: Line[]): void {
  const header = titles.find(namesColumns) ?? titles.slice(-2).find(linesUp);
  if (!header) return;
  const otherwise = 'if it is a title, put a line "x y z" under it';
  refuse(header, `the header ${quote(header.text)} must name the columns x, y and z; ${otherwise}`);
}
