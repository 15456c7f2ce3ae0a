// Makes the pictures in docs/images, from a real server and a real browser.
import { fileURLToPath } from 'node:url';
import { spawnServer } from './bench/live-client.js';
import { launchChromium, settled } from './chromium.js';

const VIEWPORT = { width: 1280, height: 720 };
/** Everything under the header. */
const BODY = { x: 0, y: 49, width: VIEWPORT.width, height: VIEWPORT.height - 49 };

const [server, browser] = await Promise.all([spawnServer(), launchChromium()]);

async function open(path) {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.goto(new URL(path, server.url).href);
  await settled(page);
  return page;
}

async function save(page, name, clip) {
  await page.mouse.move(0, 0);
  await settled(page);
  const path = fileURLToPath(new URL(`../docs/images/${name}`, import.meta.url));
  await page.screenshot({ path, clip, ...(name.endsWith('.jpg') && { quality: 82 }) });
  console.log(path);
}

try {
  const page = await open('/');
  const press = (name) => page.getByRole('button', { name }).click();
  const choose = (name) => page.getByRole('radio', { name, exact: true }).click();
  async function preset(title) {
    await page.locator('.presets summary').click();
    await page.locator('.presets strong').getByText(title, { exact: true }).click();
  }
  await save(page, 'workbench.png');

  await preset('Deep trough');
  await press('Probes');
  await page.getByLabel('Coordinates of a probe').fill('name,x,y,z\nBeam,0,5,0\nShadow,3,-2,0');
  await press(/^Pin$/);
  await save(await open('/display'), 'display.png');
  await choose('Power flow');
  await save(page, 'probes.jpg', BODY);

  await preset('The paper’s antenna');
  await choose('Strength');
  await press(/^Edge$/);
  await press(/^10⁻⁵/);
  await save(page, 'edge.jpg', BODY);

  await preset('Steered beam');
  await choose('Wave');
  await press('Pause the wave');
  await press('Pattern');
  await save(page, 'wave.jpg', BODY);

  await preset('Cassegrain');
  await choose('Strength');
  await save(page, 'cassegrain.png');
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
