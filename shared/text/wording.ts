// Pieces of the messages that explain bad input.

const LONGEST_QUOTE = 60;

/** A user's value for a message: on one line, short, and with no control characters. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) {
    const flat = value.length <= 6 && value.every((item) => typeof item !== 'object' || item === null);
    return flat ? `[${value.map(quote).join(', ')}]` : `a list of ${value.length}`;
  }
  if (typeof value === 'object' && value !== null) return 'a set of keys';
  if (typeof value !== 'string') return String(value);
  return `"${oneLine(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value)}"`;
}

export const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');

export const listed = (words: readonly string[], last = 'or'): string =>
  words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${last} ${words[words.length - 1]}`;

export const rounded = (value: number, digits = 4): string => String(Number(value.toPrecision(digits)));

export const counted = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

/** A value beside the bound that it passes: both to `digits`, or to as many more as it takes to tell them apart. */
export function roundedApart(value: number, bound: number, digits = 4): [value: string, bound: string] {
  let enough = digits;
  while (enough < 17 && value !== bound && rounded(value, enough) === rounded(bound, enough)) enough += 1;
  return [rounded(value, enough), rounded(bound, enough)];
}

/** The fewest letters to add, drop, change or swap with a neighbour, to turn one word into the other. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swapped = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? rows[i - 1][j - 1] + 1 : Infinity;
      next.push(Math.min(rows[i][j] + Number(a[i] !== b[j]), rows[i][j + 1] + 1, next[j] + 1, swapped));
    }
    rows.push(next);
  }
  return rows[a.length][b.length];
}

/**
 * The known word that was most likely meant, if one is near: a third of the shorter word's letters may be wrong.
 * An abbreviation, or another ending on the same four letters, counts as one slip.
 */
export function nearestWord(word: string, known: readonly string[]): string | undefined {
  const typed = word.slice(0, LONGEST_QUOTE).toLowerCase();
  const near = known.flatMap((candidate) => {
    const [shorter, longer] = [typed, candidate.toLowerCase()].sort((a, b) => a.length - b.length);
    const slips = Math.min(editDistance(shorter, longer), longer.startsWith(shorter.slice(0, 4)) ? 1 : Infinity);
    return 3 * slips <= shorter.length ? [{ candidate, slips }] : [];
  });
  return near.sort((a, b) => a.slips - b.slips).at(0)?.candidate;
}

/** A sentence and a space after it, or nothing if no known word is near. */
export function suggestion(word: string, known: readonly string[]): string {
  const meant = nearestWord(word, known);
  return meant === undefined ? '' : `Did you mean "${meant}"? `;
}

/** Rounded up, and more coarsely the longer it is, so that the words do not flicker. */
export function timeLeftText(seconds: number): string {
  if (seconds > 5400) return `about ${rounded(seconds / 3600, 2)} h left`;
  if (seconds > 90) return `about ${Math.ceil(seconds / 60)} min left`;
  return `about ${seconds > 20 ? 5 * Math.ceil(seconds / 5) : Math.max(1, Math.ceil(seconds))} s left`;
}
