// Prints the tables of docs/accuracy.md: the worst errors against the reference cases, and against the Austin data.
import { createEngine } from '../dist/server/pool/engine.js';
import { AUSTIN_CASES, austinError, hasAustinData } from '../test/reference/austin.js';
import { CASES, compare, DISH_CASES, TOLERANCES } from '../test/reference/compare.js';
import { heading, row } from './bench/measure.js';

const KINDS = ['open', 'face', 'edge', 'corner', 'impedance', 'far'];
const engine = createEngine();
const cells = (errors, digits) => KINDS.map((kind) => errors[kind]?.toExponential(digits) ?? '');

heading('Solver', 'Case', 'Open space', 'Faces', 'Edges', 'Corners', 'Impedance', 'Far field');
for (const [level, tolerances] of Object.entries(TOLERANCES)) {
  row(`**${level}**`, '**tolerance**', ...cells(tolerances, 0).map((cell) => `**${cell}**`));
  for (const name of [...CASES, ...(level === 'collocation' ? [] : DISH_CASES)]) {
    const { errors, tolerances: own } = await compare(engine, name, level);
    row('', name.replace('dishes/', ''), ...cells(errors, 1));
    if (KINDS.some((kind) => errors[kind] > own[kind])) process.exitCode = 1;
  }
}

if (hasAustinData) {
  heading('Frequency', 'Polarization', 'Mean difference');
  for (const entry of AUSTIN_CASES)
    row(`${entry.frequency / 1e9} GHz`, entry.polarization, `${(await austinError(engine, entry)).toFixed(3)} dB`);
} else {
  console.log('\nThe Austin data was not found; set AUSTIN_DATA to its folder.');
}
await engine.close();
