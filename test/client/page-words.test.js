import { expect, it } from 'vitest';
import { pageWords } from '../../client/ui/page-words.ts';
import { sceneWarnings } from '../../shared/scene/checks.ts';
import { parseScene } from '../../shared/scene/schema.ts';

const DISH = { shape: 'paraboloid', focalLength: 4, diameter: 10 };
const WAVE = { theta: 90, phi: 90 };

function complaintsAbout(scene) {
  try {
    return sceneWarnings(parseScene(scene)).join(' ');
  } catch (error) {
    return error.message;
  }
}

it.each([
  [{ feeds: [{}, {}] }, /^Feed 2’s position is .* crosses Feed 1;/],
  [{ feeds: [{ voltage: 0 }] }, /every feed’s voltage is 0\. It needs .* or a plane wave\.$/],
  [{ planeWave: WAVE, power: 1 }, /^The total power is 1, but no feed is driven/],
  [{ planeWave: { ...WAVE, theta: 200 } }, /^The plane wave’s θ is 200/],
  [{ feeds: [{}], planeWave: WAVE }, /^A driven feed and a plane wave are both on: [a-z, ]+\.$/],
  [{ feeds: [{ direction: [0, 'x', 1] }] }, /^Feed 1’s direction along y: "x"/],
  [{ horns: [{}, { position: [1, 0, 0], taperAngle: 0 }] }, /^Horn 2’s taper angle is 0/],
  [{ mirror: { ...DISH, diameter: 60_000 }, feeds: [{}], units: 'm', frequency: 1e8 }, /^The mirror’s diameter is/],
  [
    {
      mirror: DISH,
      subreflector: { shape: 'ellipsoid', focalDistance: 1, eccentricity: 0.9, diameter: 3 },
      horns: [{}],
    },
    /^The second mirror’s diameter takes .* a longer focal distance\.$/,
  ],
  [{ mirror: { ...DISH, diameter: 2000 }, feeds: [{}], units: 'm', frequency: 1e10 }, /Lengths are in m: .* choose mm/],
])('words what is wrong with %j as the form does', (scene, words) => {
  expect(pageWords(complaintsAbout(scene))).toMatch(words);
});
