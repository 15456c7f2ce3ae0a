// The one way to the queue's code, so that no other command pays for loading BullMQ and the Redis client.

type QueueModules = typeof import('./queue/dispatcher.ts') & typeof import('./queue/worker.ts');

export async function loadQueue(): Promise<QueueModules> {
  // The client's trace would show each command as it is sent, and one of them holds the password.
  if (process.env.DEBUG) process.env.DEBUG += ',-ioredis:*';
  return { ...(await import('./queue/dispatcher.ts')), ...(await import('./queue/worker.ts')) };
}
