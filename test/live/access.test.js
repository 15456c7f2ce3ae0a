import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Access } from '../../dist/server/live/access.js';
import { antenna, serve, VIEW } from './harness.js';

const token = 'open sesame';

async function statusOf(url, headers) {
  const [response] = await once(get(url, { headers }), 'response');
  return response.resume().statusCode;
}

describe('without the token', () => {
  test('a client may look and probe, but not present or start a solve', async () => {
    const server = await serve({ token });
    for (const hello of [{}, { token: 'open' }]) {
      const viewer = await server.join(hello);
      expect(viewer.welcome.control).toBe(false);
      expect((await viewer.show({ view: VIEW }).complete).tiles).toHaveLength(4);
      expect((await viewer.probe([[0, 2, 0]]))[0].magnitude).toBeGreaterThan(0);

      server.calls.length = 0;
      for (const request of [
        { type: 'present', scene: antenna(0.1) },
        { type: 'present', presentation: { version: 1 }, restore: true },
        { type: 'sweep', frequencies: [3e8] },
        { type: 'pattern', directions: [{ theta: 0, phi: 0 }], monostatic: true },
      ]) {
        await expect(viewer.request(request)).rejects.toMatchObject({ code: 'forbidden' });
      }
      viewer.send({ type: 'start-tour' });
      expect((await viewer.next(({ type }) => type === 'error')).code).toBe('forbidden');
      expect(server.calls).toEqual([]);
    }
    const presenter = await server.join({ token });
    expect([presenter.welcome.control, presenter.state.presented]).toEqual([true, false]);
    expect(JSON.stringify(server.logs)).not.toContain('sesame');
  });

  test('clients cannot take the last places from a presenter', async () => {
    const server = await serve({ token, limits: { connections: 3, rooms: 2 } });
    await server.join();
    await expect(server.join({ room: 'second' })).rejects.toThrow(/rooms/);
    await server.join();
    await expect(server.join()).rejects.toThrow(/full/);
    expect((await server.join({ token, room: 'second' })).welcome.control).toBe(true);
  });
});

describe('links', () => {
  test('are not needed on loopback', async () => {
    const server = await serve();
    expect(server.links).toEqual([]);
    expect((await server.join()).welcome).toMatchObject({ control: true, viewLink: null });
  });

  test('beyond loopback hold a random token, which lasts through a restart', async () => {
    const state = mkdtempSync(join(tmpdir(), 'mirrorfield-test-'));
    vi.stubEnv('XDG_STATE_HOME', state);
    onTestFinished(() => {
      vi.unstubAllEnvs();
      rmSync(state, { recursive: true });
    });
    const tokenOf = ({ links }) => new URL(links[0].control).searchParams.get('token');
    const [first, other] = await Promise.all([serve({ host: '0.0.0.0' }), serve({ host: '0.0.0.0' })]);
    expect(tokenOf(first)).toMatch(/^[\w-]{22}$/);
    expect(tokenOf(other)).not.toBe(tokenOf(first));

    const port = Number(new URL(first.url).port);
    expect(statSync(join(state, 'mirrorfield', `token-${port}`)).mode & 0o077).toBe(0);
    await first.close();
    const second = await serve({ host: '0.0.0.0', port });
    expect((await second.join()).welcome.control).toBe(false);
    const { welcome } = await second.join({ token: tokenOf(first), room: 'a&b' });
    expect(welcome).toMatchObject({ control: true, viewLink: `${second.links[0].view}?room=a%26b` });
  });

  test('for viewers use the name that the presenter used, unless it is a local one', () => {
    const access = new Access({ address: '2001:db8::1', port: 80 }, { host: '', allowedHosts: [], token });
    expect(access.viewLink('x', { origin: 'https://lab.example' })).toBe('https://lab.example/display?room=x');
    expect(access.viewLink('x', { host: 'localhost' })).toBe('http://[2001:db8::1]:80/display?room=x');
  });
});

describe('an upgrade', () => {
  test.each([
    [{ origin: 'http://elsewhere.example' }],
    [{ origin: 'http://127.0.0.1:1' }],
    [{ origin: 'null' }],
    [{ origin: 'http://rebound.example', headers: { host: 'rebound.example' } }],
  ])('with %j is refused', async (socket) => {
    await expect((await serve()).join({ socket })).rejects.toThrow(/403/);
  });

  test('from the server’s own page, or by an allowed name, is taken', async () => {
    const server = await serve({ allowedHosts: ['Lab.example'] });
    for (const socket of [
      { origin: server.url },
      { origin: 'http://localhost:8080', headers: { host: 'localhost:8080' } },
      { origin: 'https://lab.example', headers: { host: 'lab.example' } },
    ]) {
      expect((await server.join({ socket })).welcome.room).toBe('main');
    }
  });
});

describe('over HTTP', () => {
  test('the pages are served, and only their hashed assets are cached', async () => {
    const { url } = await serve();
    for (const [path, file] of [
      ['/', 'index.html'],
      ['/display?room=lab', 'display.html'],
    ]) {
      const page = await fetch(url + path);
      const html = await page.text();
      expect(html).toBe(readFileSync(new URL(`../../dist/client/${file}`, import.meta.url), 'utf8'));
      expect(page.headers.get('cache-control')).toContain('max-age=0');
      const script = await fetch(new URL(/src="([^"]+\.js)"/.exec(html)[1], page.url), { method: 'HEAD' });
      expect(script.headers.get('cache-control')).toContain('immutable');
    }
  });

  test('no redirect leaves a proxy’s sub-path', async () => {
    const { url } = await serve();
    const landing = async (path) => {
      const location = (await fetch(url + path, { redirect: 'manual' })).headers.get('location');
      return location && new URL(location, `https://lab.example/antenna${path}`).href;
    };
    expect(await landing('/display/?room=a%26b')).toBe('https://lab.example/antenna/display?room=a%26b');
    expect(await landing('/display/')).toBe('https://lab.example/antenna/display');
    expect([await landing('/display'), await landing('/assets')]).toEqual([null, null]);
  });

  test('the health report counts clients and the event loop’s delay', async () => {
    const server = await serve();
    await (await server.join()).show({ view: VIEW }).complete;
    const report = await server.health({ reset: true });
    expect(report).toMatchObject({ status: 'ok', clients: 1, rooms: 1, tiles: { computed: 4 } });
    expect(report.eventLoopDelayMs.max).toBeGreaterThanOrEqual(report.eventLoopDelayMs.p99);
    expect(report.eventLoopDelayMs.samples).toBeGreaterThan(0);
  });

  test('the policy keeps pages to their origin, and does not demand HTTPS', async () => {
    const { headers } = await fetch(`${(await serve()).url}/healthz`);
    expect(headers.get('content-security-policy')).toContain("default-src 'self'");
    expect(headers.get('content-security-policy')).not.toContain('upgrade-insecure-requests');
    expect(headers.has('strict-transport-security')).toBe(false);
  });

  test('unknown names, paths and malformed addresses get a plain refusal', async () => {
    const { url } = await serve();
    expect(await statusOf(`${url}/healthz`, { host: 'rebound.example' })).toBe(403);
    expect(await statusOf(`${url}/nothing`)).toBe(404);
    expect(await statusOf(`${url}/download/..%2F..%2Fpackage.json`)).toBe(404);
    expect(await (await fetch(`${url}/download/%E0`)).text()).toBe('Bad Request');
  });

  test('a port in use gets a plain message', async () => {
    const port = Number(new URL((await serve()).url).port);
    await expect(serve({ port })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(/in use/),
    });
  });
});
