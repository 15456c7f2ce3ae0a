// The address of a queue. Its password goes to Redis, and nowhere else.
import { InputError } from '../../shared/errors.ts';

export interface QueueAddress {
  /** For messages: it has neither the user nor the password. */
  name: string;
  /** For ioredis. */
  options: { host: string; port: number; db: number; username?: string; password?: string; tls?: object };
}

const DEFAULT_PORT = 6379;

/** The address is never quoted: in one that cannot be read, the password could be anywhere. */
const malformed = (): InputError =>
  new InputError(
    'the address must be redis://HOST:PORT, with :PASSWORD@ before the host and /DATABASE after the port if needed. ' +
      'In a password, write / ? # % as %2F %3F %23 %25, or set MIRRORFIELD_REDIS_PASSWORD instead',
  );

function partsOf(text: string): { url: URL; user: string; secret: string } {
  try {
    const url = new URL(text);
    return { url, user: decodeURIComponent(url.username), secret: decodeURIComponent(url.password) };
  } catch {
    throw malformed();
  }
}

export function readAddress(text: string, fallbackPassword = process.env.MIRRORFIELD_REDIS_PASSWORD): QueueAddress {
  const { url, user, secret } = partsOf(text);
  const { protocol, hostname, port, pathname, search, hash } = url;
  if (!/^rediss?:$/.test(protocol) || !hostname || !/^\/?\d{0,9}$/.test(pathname) || search || hash) throw malformed();
  // As for redis-cli, a lone word before the @ is the password.
  const [username, password] = secret || fallbackPassword ? [user, secret || fallbackPassword] : ['', user];
  const db = Number(pathname.slice(1));
  return {
    name: `${protocol}//${hostname}:${port || DEFAULT_PORT}${db ? `/${db}` : ''}`,
    options: {
      host: hostname.replace(/^\[|\]$/g, ''),
      port: Number(port || DEFAULT_PORT),
      db,
      ...(username && { username }),
      ...(password && { password }),
      ...(protocol === 'rediss:' && { tls: {} }),
    },
  };
}

/** For a message that repeats an argument, which may be an address in the wrong place. A long one may be cut short. */
export const maskAddresses = (text: string): string =>
  text.replace(/(rediss?:\/*)(?!\/|HOST:)(?:.*@|[^"]*(?=…"))/gi, '$1***@');
