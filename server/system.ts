// All that depends on the operating system, or on what a container grants. Each function takes a stand-in for tests.
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { posix } from 'node:path';

export interface System {
  platform: NodeJS.Platform;
  cores: number;
  /** Of the machine, or of the container if that is less. */
  memoryBytes: number;
  /** A file's text, or '' if it cannot be read. */
  read: (path: string) => string;
}

export const thisSystem = (): System => ({
  platform: process.platform,
  cores: availableParallelism(),
  memoryBytes: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  read(path) {
    try {
      return readFileSync(path, 'utf8');
    } catch {
      return '';
    }
  },
});

/**
 * Piscina's `niceIncrement` that puts a thread behind the main one. Linux adds it to the thread's niceness.
 * Windows takes it as a priority, where −1 is "below normal". Elsewhere it would lower the whole process.
 */
export function backgroundNiceness({ platform }: System = thisSystem()): number {
  if (platform === 'linux') return 10;
  return platform === 'win32' ? -1 : 0;
}

const withAncestors = (path: string): string[] =>
  path === posix.dirname(path) ? [path] : [path, ...withAncestors(posix.dirname(path))];

/** Cores' worth of time that the process's control groups allow. Every group above its own limits it too. */
function cpuQuota(read: System['read']): number {
  // A line is id:controllers:path. Version 2 names no controllers.
  const groups = [...read('/proc/self/cgroup').matchAll(/^\d+:([^:]*):(\/.*)$/gm)];
  const quotas = groups.flatMap(([, controllers, path]) =>
    withAncestors(path).map((group) => {
      const file = (name: string): string => read(posix.join('/sys/fs/cgroup', controllers, group, name)).trim();
      if (controllers === '') return file('cpu.max').split(' ');
      return controllers.split(',').includes('cpu') ? [file('cpu.cfs_quota_us'), file('cpu.cfs_period_us')] : [];
    }),
  );
  // No quota is written as "max" or −1.
  return Math.min(...quotas.map(([time, period]) => Number(time) / Number(period)).filter((cores) => cores > 0));
}

/** Node 20's own count ignores a container's CPU quota. */
export const usableCores = ({ platform, cores, read }: System = thisSystem()): number =>
  platform === 'linux' ? Math.min(cores, Math.ceil(cpuQuota(read))) : cores;

/**
 * Node writes to a POSIX terminal synchronously, so Ctrl-S would stop the whole process. This makes the stream queue
 * instead, as a pipe does. Node has no public switch; a write from another thread would block the exit.
 */
export function queueWhilePaused(stream: NodeJS.WriteStream, { platform }: System = thisSystem()): void {
  const { _handle: handle } = stream as { _handle?: { setBlocking?: (blocking: boolean) => void } };
  if (stream.isTTY && platform !== 'win32') handle?.setBlocking?.(false);
}
