// The scene's reader and the server name things by their keys in a file. The page names them as its form does.

const PIECES: Partial<Record<string, string>> = {
  feeds: 'Feed',
  horns: 'Horn',
  mirror: 'the mirror',
  subreflector: 'the second mirror',
  planeWave: 'the plane wave',
  solver: 'the solver',
};
const PROPERTIES: Partial<Record<string, string>> = { theta: 'θ', phi: 'φ', focalRatio: 'f/D' };

const spaced = (key: string): string => key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

/** As in `feeds[0].position[1]`: the piece, its index, its property, and that one's axis. */
const KEY = /\b(?:(feeds|horns)\[(\d+)]|(mirror|subreflector|planeWave|solver)(?=\.\w))(?:\.(\w+)(?:\[(\d)])?)?/g;

function nameOf(_: string, list?: string, index?: string, single = '', property?: string, axis?: string): string {
  const piece = list ? `${PIECES[list]} ${Number(index) + 1}` : (PIECES[single] ?? single);
  if (property === undefined) return piece;
  const name = PROPERTIES[property] ?? spaced(property);
  if (axis === undefined) return `${piece}’s ${name}`;
  const letter = 'xyz'[Number(axis)];
  return `${piece}’s ${property === 'position' ? letter : `${name} along ${letter}`}`;
}

/** Advice for a file, and its counterpart on the page. These may span quotation marks. */
const ADVICE: [RegExp, string][] = [
  [/The scene's units are "wavelength"/, 'Lengths are in wavelengths'],
  [/The scene's units are "(\w+)"/, 'Lengths are in $1'],
  [/set units to "mm"/, 'choose mm under “Lengths in”, and type them again'],
  [/solver\.method is "collocation"/, 'the method is Collocation'],
  [/Use "galerkin"/, 'Use Galerkin'],
  [/for the shape "(\w+)"/, 'for this $1'],
];

const PHRASES: [RegExp, string][] = [
  [/every voltage in feeds is 0/, 'every feed’s voltage is 0'],
  [/feeds is empty/, 'it has no feed'],
  [/^power\b/, 'the total power'],
  [/^(frequency|name)\b/, 'the $1'],
  [/\bsubreflector\b/g, 'second mirror'],
  [/(\w)'/g, '$1’'],
];

function reworded(text: string): string {
  return PHRASES.reduce((words, [from, to]) => words.replace(from, to), text.replace(KEY, nameOf)).replace(
    /\b(planeWave|focalLength|focalDistance|taperAngle)\b/g,
    spaced,
  );
}

/** What the user typed stands in quotation marks, and stays as it is. */
export function pageWords(message: string): string {
  const advised = ADVICE.reduce((words, [from, to]) => words.replace(from, to), message);
  const parts = advised.split(/("[^"]*")/).map((part, index) => (index % 2 === 1 ? part : reworded(part)));
  return parts.join('').replace(/^[a-z]/, (first) => first.toUpperCase());
}
