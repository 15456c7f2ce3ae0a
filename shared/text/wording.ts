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

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(row[j] + Number(a[i] !== b[j]), row[j + 1] + 1, next[j] + 1));
    row = next;
  }
  return row[b.length];
}

/** The known word that was most likely meant. An abbreviation counts as one slip. */
export function nearestWord(word: string, known: readonly string[]): string {
  const typed = word.slice(0, LONGEST_QUOTE).toLowerCase();
  const slips = (candidate: string): number =>
    Math.min(editDistance(typed, candidate.toLowerCase()), candidate.toLowerCase().startsWith(typed) ? 1 : Infinity);
  return known.reduce((best, candidate) => (slips(candidate) < slips(best) ? candidate : best));
}
