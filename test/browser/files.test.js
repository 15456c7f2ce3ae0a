import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import {
  choose,
  coloursIn,
  downloadFrom,
  enter,
  field,
  fromMenu,
  mapView,
  picture,
  press,
  uploadTo,
} from './actions.js';
import { browserSuite, settled, SMALL } from './harness.js';

const npyValues = (bytes) => new Float32Array(new Uint8Array(bytes.subarray(10 + bytes.readUInt16LE(8))).buffer);

browserSuite('files', [], (lab) => {
  const openScene = (page, name, bytes) => uploadTo(page, () => fromMenu(page, 'files', 'Open scene…'), name, bytes);

  it('opens a scene file however it was saved, shows its name as text, and saves it again', async () => {
    const page = await lab.open();
    const name = '<b>Ωhm</b> & co';
    const yaml = `\ufeffname: "${name}"\r\nfrequency: 2,45 GHz\r\nunits: mm\r\nfeeds:\r\n  - length: 58\r\n`;
    await openScene(page, 'dipole.yaml', Buffer.from(yaml, 'utf16le'));
    await page.getByTestId('scene-title').getByText(name).waitFor();
    await settled(page);
    expect(await field(page, 'Feed length').inputValue()).toBe('58');

    const saved = await downloadFrom(page, () => fromMenu(page, 'files', 'Save scene'));
    expect(saved.name).toMatch(/^[^<>/]+\.json$/);
    expect(JSON.parse(saved.bytes)).toMatchObject({ name, frequency: 2.45e9, units: 'mm', feeds: [{ length: 58 }] });

    const before = await picture(page);
    await openScene(page, 'slip.json', Buffer.from('{ "mirorr": null }'));
    await page
      .getByRole('alert')
      .getByText(/"slip.json": .*Did you mean "mirror"/)
      .waitFor();
    expect((await picture(page)) === before).toBe(true);
  });

  it('saves the picture as a PNG with its axes and colour bar', async () => {
    const page = await lab.open();
    const { name, bytes } = await downloadFrom(page, () => fromMenu(page, 'files', 'Save picture'));
    const whole = await page.locator('.map').boundingBox();
    expect([name, bytes.readUInt32BE(16)]).toEqual(['mirrorfield.png', Math.round(2 * whole.width)]);
    const inFile = (x, y) => [Math.floor(2 * (x - whole.x)), Math.floor(2 * (y - whole.y))];

    const { box } = await mapView(page);
    const bar = await page.locator('.map .bar-outline').boundingBox();
    const spots = [
      [box.x + 50, box.y + 50],
      [bar.x + 0.4 * bar.width, bar.y + 5],
      [bar.x + 0.8 * bar.width, bar.y + 5],
    ].map((spot) => spot.map(Math.round));
    const onScreen = await coloursIn(page, await page.screenshot(), spots);
    const saved = await coloursIn(
      page,
      bytes,
      spots.map((spot) => inFile(...spot)),
    );
    saved.flat().forEach((value, index) => expect(Math.abs(value - onScreen.flat()[index])).toBeLessThan(8));

    for (const text of ['.caption', '.axis-u .axis-title', '.axis-v .axis-title']) {
      const { x, y, width, height } = await page.locator(text).boundingBox();
      const lattice = Array.from({ length: 400 }, (_, i) =>
        inFile(x + (width * (i % 20)) / 20, y + (height * Math.floor(i / 20)) / 20),
      );
      const inked = (await coloursIn(page, bytes, lattice)).filter(([red]) => red > 90);
      expect(inked.length).toBeGreaterThan(10);
    }
  });

  it('downloads the window on show as the command line writes it, and as a volume', async () => {
    const page = await lab.open();
    const { window, box } = await mapView(page);
    const download = () => downloadFrom(page, () => press(page, 'Download'));
    await fromMenu(page, 'files', 'Download map data…');
    await page.getByLabel('Format').selectOption('npy');
    await enter(page, 'Samples across', '24');
    const values = npyValues((await download()).bytes);

    const out = join(lab.folder, 'map.npy');
    const size = `24x${Math.round((24 * box.height) / box.width)}`;
    await lab.commandLine('map', SMALL, '--plane', 'z=0', '--window', window.join(), '--size', size, '--out', out);
    const wanted = npyValues(readFileSync(out));
    expect(values.length).toBe(wanted.length);
    values.forEach((value, index) => expect(value / wanted[index]).toBeCloseTo(1, 3));

    await page.getByLabel('Format').selectOption('npz');
    await choose(page, 'A volume');
    await enter(page, 'Samples across', '4000');
    await press(page, 'Download');
    await page.getByRole('alert').getByText('a download holds').waitFor();
    await enter(page, 'Samples across', '6');
    await enter(page, 'Planes', '3');
    expect(Buffer.from(unzipSync((await download()).bytes)['z.npy']).toString()).toContain('(3,)');
  });
});
