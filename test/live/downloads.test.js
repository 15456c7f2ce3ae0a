import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LiveClient } from '../../scripts/bench/live-client.js';
import { scratchFolder, start } from '../cli/harness.js';
import { serve, until, VIEW } from './harness.js';

const MAP = { kind: 'map', format: 'npy', ...VIEW, width: 4, height: 2 };
const scratch = scratchFolder();

const prepare = async (client, file = MAP) => (await client.request({ type: 'download', file })).url;
const waits = async (server, url) => (await fetch(server.url + url, { method: 'HEAD' })).ok;

async function prepareMany(client, count) {
  const urls = [];
  while (urls.length < count) urls.push(await prepare(client));
  return urls;
}

function ownTemporaryFolder() {
  const folder = mkdtempSync(join(scratch, 'tmp-'));
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, folder);
  onTestFinished(() => vi.unstubAllEnvs());
  return folder;
}

test('unfetched files hold up only their own client', async () => {
  const server = await serve({ limits: { waitingDownloads: 4 } });
  const [idle, other] = await Promise.all([server.join(), server.join({ room: 'other' })]);
  const urls = await prepareMany(idle, 4);
  expect(await waits(server, await prepare(other))).toBe(true);
  await expect(prepare(idle)).rejects.toMatchObject({ code: 'limit', message: expect.stringMatching(/4 .*unfetched/) });
  await (await fetch(server.url + urls[0])).arrayBuffer();
  expect(await waits(server, await prepare(idle))).toBe(true);
});

test('when the store is full, the client that holds most loses its oldest file', async () => {
  // Each file has 160 bytes.
  const server = await serve({ limits: { waitingBytes: 4 * 160 } });
  const [modest, greedy] = await Promise.all([server.join(), server.join()]);
  const urls = [await prepare(modest), ...(await prepareMany(greedy, 3)), await prepare(modest)];
  expect(await Promise.all(urls.map((url) => waits(server, url)))).toEqual([true, false, true, true, true]);
});

test.each([
  [0, false],
  [3600, true],
])('with a grace of %i s, a file outlasts its client: %s', async (orphanSeconds, outlasts) => {
  const server = await serve({ limits: { orphanSeconds, downloadSeconds: 3600 } });
  const [leaver, stayer] = await Promise.all([server.join(), server.join()]);
  const urls = [await prepare(leaver), await prepare(stayer)];
  await leaver.close();
  await until(async () => (await server.health()).clients === 1);
  // Timers of one length fire in order, so this one follows the server's.
  await new Promise((resolve) => setTimeout(resolve));
  expect(await Promise.all(urls.map((url) => waits(server, url)))).toEqual([outlasts, true]);
});

test('a transfer goes on when its client leaves', async () => {
  const server = await serve({ limits: { orphanSeconds: 0 } });
  const client = await server.join();
  const response = await fetch(server.url + (await prepare(client, { ...MAP, width: 2048, height: 2048 })));
  await client.close();
  await until(async () => (await server.health()).clients === 0);
  expect((await response.arrayBuffer()).byteLength).toBe(128 + 4 * 2048 ** 2);
});

test('a sweep of the temporary folder harms neither waiting files nor later ones', async () => {
  const folder = ownTemporaryFolder();
  const server = await serve();
  const client = await server.join();
  const before = await prepare(client);
  rmSync(folder, { recursive: true });
  for (const url of [await prepare(client), before]) {
    expect((await (await fetch(server.url + url)).arrayBuffer()).byteLength).toBe(160);
  }
});

test('a killed server leaves no file', async () => {
  const folder = ownTemporaryFolder();
  const { child, printed, ended } = start(['serve', 'dipole', '--port', '0', '--threads', '1']);
  try {
    const [url] = await printed('stdout', /http:\S+/);
    expect(await waits({ url }, await prepare(await LiveClient.connect(url)))).toBe(true);
  } finally {
    child.kill('SIGKILL');
  }
  await ended;
  expect(readdirSync(folder)).toEqual([]);
});

test('a volume must lie within 10,000 λ', async () => {
  const client = await (await serve()).join();
  const volume = (from, to) => prepare(client, { ...MAP, volume: { from, to, depth: 2 } });
  await expect(volume(0, 10_001)).rejects.toMatchObject({
    code: 'input',
    message: 'The volume reaches 10001 λ from the origin; the most is 10000 λ.',
  });
  await expect(volume(-2e4, 0)).rejects.toThrow(/reaches 20000 λ/);
  expect(await volume(-10_000, 10_000)).toMatch(/^\/download\//);
});
