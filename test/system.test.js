import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createEngine } from '../dist/server/pool/engine.js';
import { resourcesFor } from '../dist/server/pool/resources.js';
import { backgroundNiceness, usableCores } from '../dist/server/system.js';
import { parseScene } from '../dist/shared/scene/schema.js';

const MIB = 2 ** 20;
const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const BIN = path('../dist/server/cli/main.js');
const execute = (file, args, env) =>
  promisify(execFile)(file, args, { env: { ...process.env, ...env }, timeout: 60_000 }).catch((failure) => failure);

const systemOf = (files, more) => ({
  platform: 'linux',
  cores: 8,
  memoryBytes: 16_384 * MIB,
  read: (file) => files[file] ?? '',
  ...more,
});

/** Runs Node as if on another machine. */
const nodeOn = (machine, ...args) =>
  execute(process.execPath, ['--require', path('stand-in.cjs'), ...args], { STAND_IN: JSON.stringify(machine) });

describe('thread priority', () => {
  test('each system gets a value that lowers only the thread', () => {
    const values = ['linux', 'win32', 'darwin', 'freebsd'].map((platform) => backgroundNiceness({ platform }));
    expect(values).toEqual([10, -1, 0, 0]);
  });

  test.each(['win32', 'darwin'])("a server's engine solves on %s", async (platform) => {
    const program = `(async () => {
      const { createEngine } = await import('${new URL('../dist/server/pool/engine.js', import.meta.url)}');
      const { parseScene } = await import('${new URL('../dist/shared/scene/schema.js', import.meta.url)}');
      const engine = createEngine({ threads: 1, interactive: true });
      console.log((await engine.solve(parseScene({ feeds: [{}] }))).result.feeds.length);
      await engine.close();
    })()`;
    expect(await nodeOn({ platform }, '--eval', program)).toEqual({ stdout: '1\n', stderr: '' });
  });
});

describe('the default thread count', () => {
  const v1 = (folder, quota) => ({
    [`/sys/fs/cgroup/${folder}/cpu.cfs_quota_us`]: `${quota}\n`,
    [`/sys/fs/cgroup/${folder}/cpu.cfs_period_us`]: '100000\n',
  });

  test.each([
    ['no control groups', '', {}, 8],
    ['v2, no quota', '0::/\n', { '/sys/fs/cgroup/cpu.max': 'max 100000\n' }, 8],
    ['v2, in a container', '0::/\n', { '/sys/fs/cgroup/cpu.max': '150000 100000\n' }, 2],
    ['v2, a quota over the cores', '0::/\n', { '/sys/fs/cgroup/cpu.max': '1600000 100000\n' }, 8],
    [
      'v2, a tighter parent',
      '0::/a/b\n',
      { '/sys/fs/cgroup/a/b/cpu.max': '400000 100000\n', '/sys/fs/cgroup/a/cpu.max': '20000 100000\n' },
      1,
    ],
    ['v1, no quota', '2:cpuset:/\n1:cpu:/\n0::/\n', v1('cpu', -1), 8],
    ['v1, on the host', '4:cpu,cpuacct:/lab\n', v1('cpu,cpuacct/lab', 300_000), 3],
    ['v1, in a container that sees only its own group', '4:cpu,cpuacct:/docker/1f\n', v1('cpu,cpuacct', 200_000), 2],
  ])('follows the CPU quota: %s', (_, groups, files, cores) => {
    const system = systemOf({ '/proc/self/cgroup': groups, ...files });
    expect([usableCores(system), resourcesFor({}, system).threads]).toEqual([cores, cores]);
  });

  test('follows the memory, and yields to a wish', () => {
    const on = (mebibytes, wishes = {}) => resourcesFor(wishes, systemOf({}, { memoryBytes: mebibytes * MIB }));
    expect([256, 1024, 4096].map((mebibytes) => on(mebibytes).threads)).toEqual([1, 3, 8]);
    expect(on(4096).memoryBytes).toBe(2048 * MIB);
    expect(on(1024, { threads: 5, memoryBytes: 1e6 })).toEqual({ threads: 5, memoryBytes: 1e6 });
  });

  test.each([
    ['dipole', 1024, []],
    ['dipole', 1024, ['--threads', '8']],
    ['paper', 256, []],
  ])('eight cores solve %s in %i MiB %j', async (preset, mebibytes, flags) => {
    const { stdout, stderr } = await nodeOn(
      { cores: 8, memory: mebibytes * MIB },
      BIN,
      'solve',
      preset,
      '--json',
      ...flags,
    );
    expect(stderr).not.toMatch(/error/);
    expect(JSON.parse(stdout).feeds).toHaveLength(1);
  });

  test('when the threads are what does not fit, the error says so', () => {
    const engine = createEngine({ threads: 3, memoryBytes: 200e6 });
    onTestFinished(() => engine.close());
    expect(() => engine.estimate(parseScene({ feeds: [{}] }))).toThrow(/On 3 threads .* It fits on 2\./);
  });
});

describe.runIf(process.platform === 'linux' && process.arch === 'x64')('under ulimit -v', () => {
  const solveWithin = (kibibytes, env) =>
    execute(
      'sh',
      [
        '-c',
        `ulimit -v ${kibibytes}; exec "$@"`,
        'sh',
        process.execPath,
        BIN,
        'solve',
        'dipole',
        '--threads',
        '2',
        '--json',
      ],
      env,
    );

  test.each([
    ['the main thread', 8_000_000],
    ['the pool', 16_000_000],
  ])('no room for %s is an error that names the remedy', async (_, kibibytes) => {
    const { code, stderr } = await solveWithin(kibibytes);
    expect(stderr).toMatch(/^error: .*address space.*--disable-wasm-trap-handler\.\n$/m);
    expect(code).toBe(1);
  });

  test('the remedy works in less than a GiB a thread', async () => {
    const { stdout } = await solveWithin(4_000_000, { NODE_OPTIONS: '--disable-wasm-trap-handler' });
    expect(JSON.parse(stdout).feeds).toHaveLength(1);
  });
});
