import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { afterEach, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { readAddress } from '../../dist/server/sweep/address.js';
import { JOB_OPTIONS, queueName } from '../../dist/server/sweep/queue/jobs.js';
import { exactVersion } from '../../dist/server/sweep/version.js';
import { freePort } from '../../scripts/redis.js';
import { run, runJson, scratchFolder, SMALL_SCENE } from '../cli/harness.js';
import { isSkipped, launch, solvedBy, stop, useQueue } from './queue-harness.js';

const folder = scratchFolder();
const input = JSON.stringify({ ...SMALL_SCENE, solver: { accuracy: 'draft' } });
/** Twelve samples, and three more in which the strip touches the mirror. */
const SWEEP =
  'sweep - --frequency 9GHz:10GHz:0.5GHz --vary feeds[0].position[1]=-22:18:10 --vary feeds[0].position[0]=0 --at 1,30,2 --reference 75'.split(
    ' ',
  );
const SOLVABLE = 12;
const sweepOn = (url) => launch([...SWEEP, '--json', '--queue', url], { input });

beforeEach(() => void vi.stubEnv('MIRRORFIELD_CACHE', mkdtempSync(join(folder, 'cache-'))));
afterEach(() => void vi.unstubAllEnvs());

describe.skipIf(isSkipped)('a queued sweep', () => {
  let local;
  beforeAll(async () => {
    vi.stubEnv('MIRRORFIELD_CACHE', folder);
    local = await runJson(SWEEP, { input });
    expect(local.samples.filter(({ error }) => !error)).toHaveLength(SOLVABLE);
  });

  async function expectLocalResult({ ended }) {
    const { status, stdout, stderr } = await ended;
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout)).toEqual(local);
    return stderr;
  }

  it('equals the local one, prints no password, and leaves no job behind', async () => {
    vi.stubEnv('DEBUG', 'ioredis:*');
    const { url, connection, twoWorkers } = await useQueue({ password: 'sesame/@#' });
    const workers = await twoWorkers();
    const stderr = await expectLocalResult(sweepOn(url));
    const results = await stop(workers);
    expect(results.map(({ status }) => status)).toEqual([0, 0]);
    expect(solvedBy(results)).toHaveLength(SOLVABLE);
    for (const result of results) expect(solvedBy([result])).not.toEqual([]);
    expect(JSON.stringify([stderr, results])).not.toContain('sesame');
    const redis = new Redis(connection);
    onTestFinished(() => redis.disconnect());
    expect((await redis.keys('*')).filter((key) => !/:(meta|id|events|marker|stalled(-check)?)$/.test(key))).toEqual(
      [],
    );
  });

  it('equals it when a worker is killed in the middle of a sample', async () => {
    const { url, worker, after } = await useQueue();
    const [victim, recovered] = [await worker(), after(1, 'stalled')];
    const sweep = sweepOn(url);
    await victim.printed('stderr', /Solving/);
    victim.child.kill('SIGKILL');
    await worker();
    await Promise.all([recovered, expectLocalResult(sweep)]);
  });

  it('equals it when interrupted and run again, with no sample solved twice', async () => {
    const { url, queue, after, twoWorkers } = await useQueue();
    await queue.setGlobalRateLimit(5, 3_600_000);
    const [early, collected] = [await twoWorkers(), after(5, 'removed')];
    const first = sweepOn(url);
    await collected;
    first.child.kill('SIGINT');
    expect(await first.ended).toMatchObject({
      signal: 'SIGINT',
      stderr: expect.stringContaining('5 of 15 samples are kept'),
    });
    const results = await stop(early);
    await queue.removeGlobalRateLimit();
    await queue.removeRateLimitKey();
    const late = await twoWorkers();
    expect(await expectLocalResult(sweepOn(url))).toContain('Carrying on: 5 of 15');
    expect(solvedBy([...results, ...(await stop(late))])).toHaveLength(SOLVABLE);
  });

  it('says that there is no worker, waits, and loses nothing when Redis restarts', async () => {
    const { redis, url, after, twoWorkers } = await useQueue();
    const sweep = sweepOn(url);
    await sweep.printed('stderr', /No worker is on redis:.*mirrorfield worker --queue/);
    // While the command is held, the first results are in Redis alone.
    sweep.child.kill('SIGSTOP');
    const [finished, workers] = [after(4, 'completed'), await twoWorkers()];
    await finished;
    await redis.kill();
    sweep.child.kill('SIGCONT');
    await Promise.all([sweep, ...workers].map(({ printed }) => printed('stderr', /Lost Redis/)));
    await redis.start();
    expect(await expectLocalResult(sweep)).toMatch(/is back/);
    expect(solvedBy(await stop(workers))).toHaveLength(SOLVABLE);
  });

  it('names a worker of another version, and sends again what Redis has lost', async () => {
    const { url, connection, queue, worker } = await useQueue();
    const name = 'mirrorfield-0.0.9+0123456789ab';
    const other = new Worker(name, expect.unreachable, { connection, name });
    onTestFinished(() => other.close());
    await other.waitUntilReady();
    const sweep = sweepOn(url);
    await sweep.printed('stderr', /No worker .* those there have 0\.0\.9\+0123456789ab/);
    await queue.drain();
    await worker();
    await expectLocalResult(sweep);
  });

  it('tries a failing sample three times, finishes the rest, and then needs only that one', async () => {
    const { url, connection, worker } = await useQueue();
    const tries = [];
    const answer = async ({ data: { scene } }) => {
      tries.push(scene.power);
      if (scene.power === 2) throw new Error('A thread died');
      return { feeds: [], admittance: [], peak: null, beam: null, warnings: [] };
    };
    const faulty = new Worker(queueName(), answer, { connection, name: queueName() });
    const line = ['sweep', 'dipole', '--vary', 'power=1:3:1', '--json', '--queue', url];
    const { status, stderr } = await run(line);
    await faulty.close();
    expect([status, tries.sort()]).toEqual([1, [1, 2, 2, 2, 3]]);
    expect(stderr).toMatch(/error: The workers failed at 1 of the samples.*At power = 2: A thread died/);
    const sound = await worker();
    expect((await run(line)).status).toBe(0);
    expect(solvedBy(await stop([sound]))).toEqual(['Solved power = 2']);
  });
});

describe.skipIf(isSkipped)('a worker', () => {
  const job = { version: exactVersion(), scene: { feeds: [{}] }, points: [], reference: 50 };

  it('checks each job as it would a file, and refuses one from another version', async () => {
    const { queue, events, worker } = await useQueue();
    await worker();
    const outcomeOf = async (change) =>
      (await queue.add('job', { ...job, ...change }, JOB_OPTIONS)).waitUntilFinished(events);
    await expect(outcomeOf({ version: '0.0.9' })).rejects.toThrow(/from version "0\.0\.9", and this worker is /);
    await expect(outcomeOf({ points: [[0, 'a', 0]] })).rejects.toThrow(/malformed/);
    expect((await queue.getFailed()).map(({ attemptsMade }) => attemptsMade)).toEqual([1, 1]);
    expect((await outcomeOf({ scene: { feeds: [{ lenght: 1 }] } })).error).toMatch(/Unknown key "lenght"/);
    expect((await outcomeOf({ points: [[1e20, 0, 0]] })).error).toMatch(/must be a number within/);
    expect(
      (await outcomeOf({ scene: { ...job.scene, mirror: { focalLength: 900, width: 900, height: 900 } } })).error,
    ).toMatch(/unknowns/);
    expect((await outcomeOf({})).peak.gainDbi).toBeCloseTo(2.2, 0);
  });

  it('reports its progress, and hands its sample back when it is stopped', async () => {
    const { queue, after, worker } = await useQueue();
    const [busy, progress] = [await worker(), after(1, 'progress')];
    const mirror = { focalLength: 12, width: 30, height: 30 };
    const { id } = await queue.add('long', { ...job, scene: { ...job.scene, mirror } }, JOB_OPTIONS);
    await progress;
    expect(await stop([busy])).toMatchObject([{ status: 0 }]);
    expect([await queue.getJobState(id), (await queue.getJob(id)).attemptsMade]).toEqual(['waiting', 0]);
  });

  it('says that a password is wrong, or missing', async () => {
    vi.stubEnv('MIRRORFIELD_DEBUG', '1');
    const { redis } = await useQueue({ password: 'right' });
    const wrong = await run(['worker', '--queue', redis.url.replace('//', '//:sesame@')]);
    expect(wrong).toMatchObject({ status: 2, stderr: expect.stringContaining(`${redis.url} refused the password`) });
    expect(wrong.stderr).not.toContain('sesame');
    expect((await run(['worker', '--queue', redis.url])).stderr).toContain('needs a password');
  });
});

describe('without Redis', () => {
  const DIPOLE = 'sweep dipole --frequency 300MHz';

  it.each([
    [
      `${DIPOLE} --queue redis://:sesame@HERE`,
      1,
      /Cannot reach Redis at redis:\/\/127\.0\.0\.1:\d+: connection refused/,
    ],
    ['worker --queue redis://sesame@HERE', 1, /Cannot reach Redis/],
    ['worker --queue redis://:sesame/@HERE', 2, /the address must be/],
    ['worker --queue redis://HERE?password=sesame', 2, /the address must be/],
    [`${DIPOLE} redis://:sesame@HERE`, 2, /too many arguments/],
    ['sweep --frequency 300MHz redis://:sesame@HERE', 2, /no file or preset/],
    ['worker --qeue=redis://:sesame@HERE', 2, /Did you mean --queue/],
    ['redis://:sesame@HERE', 2, /unknown command/],
  ])('%s says why, and not the password', async (line, status, message) => {
    vi.stubEnv('MIRRORFIELD_DEBUG', '1');
    const result = await run(line.replace('HERE', `127.0.0.1:${await freePort()}`).split(' '));
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toContain('sesame');
  });

  it('a server that repeats what it was sent does not get the password printed', async () => {
    const refuse = (socket) =>
      socket
        .on('error', () => undefined)
        .on('data', (sent) =>
          socket.write(
            `-ERR what is ${String(sent).replace(/\s+/g, ' ')}\r\n`.repeat(String(sent).match(/^\*/gm).length),
          ),
        );
    const server = createServer(refuse).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const { status, stderr } = await run(['worker', '--queue', `redis://:sesame@127.0.0.1:${server.address().port}`]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/what is .*\*\*\*/)]);
    expect(stderr).not.toContain('sesame');
  });

  it('its client is loaded only for --queue', async () => {
    const spy = join(folder, 'spy.cjs');
    writeFileSync(spy, "process.on('exit', () => console.error(Object.keys(require.cache).join()));");
    vi.stubEnv('NODE_OPTIONS', `--require "${spy}"`);
    const loaded = async (line) => (await run(line.split(' '))).stderr.match(/node_modules.(bullmq|ioredis)/);
    expect(await loaded(DIPOLE)).toBeNull();
    expect(await loaded(`${DIPOLE} --queue redis://127.0.0.1:${await freePort()}`)).not.toBeNull();
  });

  it('an address is read in all its forms', () => {
    expect(readAddress('rediss://ann:a%2Fb@[::1]:7/3', '')).toEqual({
      name: 'rediss://[::1]:7/3',
      options: { host: '::1', port: 7, db: 3, username: 'ann', password: 'a/b', tls: {} },
    });
    expect(readAddress('redis://ann@127.0.0.1', 'kept').options).toMatchObject({
      port: 6379,
      username: 'ann',
      password: 'kept',
    });
  });
});
