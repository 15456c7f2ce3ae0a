// What a table's titles and comments say about units of length.
import { LENGTH_UNITS, lengthUnitNamed, type LengthUnit } from '../length-units.ts';
import { refuse, uncommented, type Line } from '../table-text.ts';
import { listed, quote } from '../wording.ts';

/** A unit given for the whole table, as in `Unit=mm` or `% Length unit: m`. */
export interface Declaration {
  line: Line;
  unit: LengthUnit;
}

/** A unit that the text merely speaks of, which may be one that cannot be read. */
export interface Mention {
  line: Line;
  unit: string;
  /** Whether it belongs to a number, as in `range 3 m`, and so says little about the table. */
  isMeasure: boolean;
}

const OF_LENGTH = '(?:length|coordinate|position|distance|dimension|geometry|model|spatial|xyz)s?';
const DECLARATION = new RegExp(
  String.raw`(?:^|[;,\t\]])[\s"]*(?:${OF_LENGTH}[ _]?)?units?(?: of ${OF_LENGTH})?"?` +
    String.raw`(?:( *[:=,;\t])| (?:are |is )?(?:in )?)[\s"'([]*([^\s,;"')\]]+)`,
  'giu',
);

const UNREADABLE_LENGTH = /^([nkd]m|yds?|yards?|(nano|kilo|deci)met(re|er)s?)$/i;
/** Spellings that are also everyday words or letters. They are units only where one is expected. */
const EVERYDAY = /^(m|м|in|um|mil|thou|ft|wl|[nkd]m|см|met(re|er)|foot|yard|wavelength|lambda|λ)$/i;

export const isOtherKindOfUnit = (word: string): boolean =>
  /^(db.*|.+\/.+|[kmgt]?hz|deg(rees?)?|°|rad(ians?)?|[mµμunk]?[vawst]|ohms?|Ω|%)$/i.test(word);

export function declarationsIn(line: Line): Declaration[] {
  return [...uncommented(line.text).matchAll(DECLARATION)].flatMap((match) => {
    const word = match[2].replace(/\.$/, '');
    const unit = lengthUnitNamed(word);
    if (unit) return [{ line, unit }];
    // With no colon or the like, the words may be a sentence: "Unit under test".
    if (match.at(1) === undefined || isOtherKindOfUnit(word)) return [];
    return refuse(line, `the unit ${quote(word)} must be ${listed(LENGTH_UNITS)}`);
  });
}

export function mentionsIn(line: Line): Mention[] {
  const text = uncommented(line.text);
  return [...text.matchAll(/\p{L}+/gu)].flatMap(({ 0: word, index }) => {
    const unit = lengthUnitNamed(word) ?? (UNREADABLE_LENGTH.test(word) ? word : undefined);
    if (!unit) return [];
    const [before, after] = [text.slice(Math.max(0, index - 12), index), text.slice(index + word.length).slice(0, 12)];
    // Not lengths: V/m, m/s, YYYY-MM-DD and hh:mm. But x/mm is one.
    if (
      (before.endsWith('/') && !/\b[xyz] ?\/$/i.test(before)) ||
      /(yy|dd|hh)[-:.]$/i.test(before) ||
      /^(\/|[-.](dd|yy))/i.test(after)
    )
      return [];
    const isMeasure = /\d ?$/.test(before) && !(/^in$/i.test(word) && /^ +[\p{L}\d]{2}/u.test(after));
    const isAlone = /(^|[,;:=\t|([_/"]) *$/.test(before) && /^( *($|[,;\t|)\]"])|\.$)/.test(after);
    const isExpected = isMeasure || isAlone || /\b(in|units?) $/i.test(before) || after.startsWith(` ${word} `);
    return isExpected || !EVERYDAY.test(word) ? [{ line, unit, isMeasure }] : [];
  });
}
