// Where a result breaks with the one that the release gave. Added keys are no breach.

/** Wording, estimates and handles: only their type is promised. */
const FREE = new Set([
  ...['title', 'lesson', 'message', 'note', 'warnings'],
  ...['unknowns', 'error', 'seconds', 'bytes', 'stage', 'fraction', 'sceneId', 'url'],
]);

/** Relative, over all the numbers under a key taken as one vector: the `standard` row of docs/accuracy.md. */
const [OPEN_SPACE, ON_METAL, MAP, PORT] = [1e-4, 1e-3, 1e-3, 3e-3];
const RELATIVE = {
  ...{ E: OPEN_SPACE, H: OPEN_SPACE, magnitude: OPEN_SPACE, normalized: 2 * OPEN_SPACE, radiatedPower: 2 * OPEN_SPACE },
  ...{ J: ON_METAL, charge: ON_METAL, pixels: MAP, position: 1e-12, distance: 1e-9 },
  ...{ impedance: PORT, admittance: PORT, current: PORT, acceptedPower: PORT, scattering: PORT },
};

/** A gain is a field squared over a port's power. A peak is flat: an error ε in the field moves it by about √ε radians. */
const decibels = (share) => 10 * Math.log10(1 + share);
const ABSOLUTE = { gainDbi: decibels(2 * OPEN_SPACE + PORT), rcsDbsm: decibels(2 * OPEN_SPACE) };
const PEAK_DEGREES = (Math.sqrt(OPEN_SPACE) * 180) / Math.PI;

const kindOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'list' : typeof value);
const shapeOf = (value) => JSON.stringify(value, (_, item) => (typeof item === 'number' ? 0 : item));

function allowance(path, numbers) {
  const key = path.at(-1);
  if (path.at(-2) === 'peak' && (key === 'theta' || key === 'phi')) return PEAK_DEGREES;
  return Object.hasOwn(RELATIVE, key) ? RELATIVE[key] * Math.hypot(...numbers) : ABSOLUTE[key];
}

/** One line for each breach. */
export function breaches(recorded, found, path = []) {
  const breach = [`${path.join('.')} was ${JSON.stringify(recorded)}, and is ${JSON.stringify(found)}`];
  if (kindOf(found) !== kindOf(recorded)) return breach;
  if (FREE.has(path.at(-1))) return [];
  const numbers = [recorded].flat(Infinity);
  const allowed = numbers.every(Number.isFinite) ? allowance(path, numbers) : undefined;
  if (allowed !== undefined) {
    if (shapeOf(found) !== shapeOf(recorded)) return breach;
    return Math.hypot(...[found].flat(Infinity).map((value, i) => value - numbers[i])) <= allowed ? [] : breach;
  }
  if (typeof recorded !== 'object' || recorded === null) return found === recorded ? [] : breach;
  if (Array.isArray(recorded) && found.length !== recorded.length) return breach;
  return Object.keys(recorded).flatMap((key) => breaches(recorded[key], found[key], [...path, key]));
}
