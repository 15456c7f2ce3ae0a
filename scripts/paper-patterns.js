// Draws the paper's two patterns, F(110°, φ) and F(θ, 90°), by both methods, as one SVG file.
import { writeFileSync } from 'node:fs';
import { lineRadial, pointRadial, range } from 'd3';
import { createEngine } from '../dist/server/pool/engine.js';
import { findPreset } from '../dist/shared/scene/presets.js';

const file = process.argv[2] ?? 'docs/images/paper-patterns.svg';
const RADIUS = 170;
const radians = (degrees) => (degrees * Math.PI) / 180;

// `bearing` is clockwise from the top of the page. The left half of the second cut is φ = 270°.
const CUTS = [
  {
    title: 'F(110°, φ)',
    direction: (angle) => ({ theta: 110, phi: angle }),
    bearing: (angle) => 90 - angle,
    label: (angle) => angle,
  },
  {
    title: 'F(θ, 90°)',
    direction: (angle) => (angle <= 180 ? { theta: angle, phi: 90 } : { theta: 360 - angle, phi: 270 }),
    bearing: (angle) => angle,
    label: (angle) => Math.min(angle, 360 - angle),
  },
];
const STROKES = {
  galerkin: 'stroke="#f59e0b" stroke-width="4"',
  collocation: 'stroke="#312e81" stroke-width="1.5" stroke-dasharray="5 3"',
};

const angles = range(0, 361);
const engine = createEngine();
const { scene } = findPreset('paper');
const values = {};
for (const method of Object.keys(STROKES)) {
  const solution = await engine.solve({ ...scene, solver: { ...scene.solver, method } });
  const cuts = await Promise.all(CUTS.map(({ direction }) => engine.pattern(solution, angles.map(direction))));
  values[method] = cuts.map((samples) => samples.map(({ normalized }) => normalized));
}
await engine.close();

function plot({ title, bearing, label }, cut) {
  const at = (angle, radius) => pointRadial(radians(bearing(angle)), radius).map((value) => value.toFixed(1));
  const rings = [0.25, 0.5, 0.75, 1].map(
    (level) =>
      `<circle r="${RADIUS * level}" fill="none" stroke="#d4d4d8"/><text x="${14 - RADIUS * level}" y="-8" font-size="10">${level}</text>`,
  );
  const spokes = range(0, 360, 30).map((angle) => {
    const [x, y] = at(angle, RADIUS + 18);
    return `<path d="M0,0L${at(angle, RADIUS)}" stroke="#e4e4e7"/><text x="${x}" y="${y}">${label(angle)}°</text>`;
  });
  const curves = Object.entries(STROKES).map(([method, stroke]) => {
    const path = lineRadial()(values[method][cut].map((level, i) => [radians(bearing(angles[i])), RADIUS * level]));
    return `<path d="${path.replace(/(\.\d)\d+/g, '$1')}" fill="none" stroke-linejoin="round" ${stroke}/>`;
  });
  return `<g transform="translate(${220 + 440 * cut},245)"><text y="-220" font-size="17" fill="#18181b">${title}</text>${[...spokes, ...rings, ...curves].join('')}</g>`;
}

const legend = Object.entries(STROKES).map(
  ([method, stroke], i) =>
    `<path d="M${320 + 130 * i},462h30" ${stroke}/><text x="${358 + 130 * i}" y="462" text-anchor="start">${method}</text>`,
);
writeFileSync(
  file,
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 880 484" font-family="sans-serif" font-size="12" fill="#52525b" text-anchor="middle" dominant-baseline="middle">` +
    `<rect width="880" height="484" fill="#fff"/>${[...CUTS.map(plot), ...legend].join('\n')}</svg>\n`,
);
const collocation = values.collocation.flat();
const apart = Math.max(...values.galerkin.flat().map((level, i) => Math.abs(level - collocation[i])));
console.log(`Wrote ${file}. The two methods differ by at most ${apart.toExponential(1)} of the peak.`);
