import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Logger } from 'pino';

function readToken(file: string): string | undefined {
  try {
    return /^[\w-]{22}$/.exec(readFileSync(file, 'utf8').trim())?.[0];
  } catch {
    return undefined;
  }
}

/** A random token for this port. It is kept on disk, so that the presenter's page still has control after a restart. */
export function lastingToken(port: number, log: Logger): string {
  const state = process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state');
  const file = join(state, 'mirrorfield', `token-${port}`);
  const kept = readToken(file);
  if (kept) return kept;

  const token = randomBytes(16).toString('base64url');
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(file, `${token}\n`, { mode: 0o600 });
  } catch (error) {
    log.warn({ err: error, file }, 'cannot keep the token, so a restart will change the control link');
  }
  return token;
}
