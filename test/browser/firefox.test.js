import { expect, it, onTestFinished } from 'vitest';
import { spawnServer } from '../../scripts/bench/live-client.js';
import { scratchFolder } from '../cli/harness.js';
import { findFirefox, launchFirefox, NO_FIREFOX } from './firefox.js';
import { linkTo, SMALL } from './harness.js';

const TITLE = 'draws a complete map on both pages in Firefox';

/** Runs in the page. Waits until the map is complete, and reads it. */
async function completeMap() {
  const find = () => document.querySelector('[data-testid="field-map"]');
  while (!['complete', 'error'].includes(find()?.dataset.state)) await new Promise(requestAnimationFrame);
  const { dataset } = find();
  const canvas = find().querySelector('canvas');
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  return {
    state: dataset.state,
    tiles: Number(dataset.tiles),
    title: document.querySelector('[data-testid="scene-title"]').textContent,
    blankPixels: data.filter((byte, index) => index % 4 === 3 && byte === 0).length,
    colours: new Set(new Uint32Array(data.buffer)).size,
  };
}

if (findFirefox()) {
  const profile = scratchFolder();
  it(TITLE, async () => {
    const server = await spawnServer('dipole');
    onTestFinished(() => server.stop());
    const firefox = await launchFirefox(profile);
    onTestFinished(() => firefox.close());

    // The display shows the scene that the workbench has left in the room.
    for (const path of [`/${linkTo({ ...SMALL, name: 'Seen in Firefox' })}`, '/display']) {
      await firefox.visit(server.url + path);
      const map = await firefox.evaluate(completeMap);
      expect(map).toMatchObject({ state: 'complete', title: 'Seen in Firefox', blankPixels: 0 });
      expect(map.tiles).toBeGreaterThan(0);
      expect(map.colours).toBeGreaterThan(200);
    }
    expect(firefox.faults).toEqual([]);
  });
} else {
  process.stderr.write(`\n*** FIREFOX TEST NOT RUN. ${NO_FIREFOX} ***\n`);
  (process.env.CI === 'true' ? it : it.skip)(TITLE, () => expect.fail(NO_FIREFOX));
}
