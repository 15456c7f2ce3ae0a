// Who may connect, who may present, and the links that say so.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIP, type AddressInfo } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';

export interface Links {
  control: string;
  view: string;
}

export const isLoopback = (address: string): boolean => /^(::1$|(::ffff:)?127\.\d+\.\d+\.\d+$)/.test(address);

const isWildcard = (address: string): boolean => address === '0.0.0.0' || address === '::';

const origin = (address: string, port: number): string =>
  `http://${address.includes(':') ? `[${address}]` : address}:${port}`;

const parseUrl = (text: string): URL | undefined => (URL.canParse(text) ? new URL(text) : undefined);

const bareName = (url: URL): string => url.hostname.replace(/^\[|\]$|\.$/g, '');

/** The address to open on the server's own machine. */
export const localUrl = ({ address, port }: AddressInfo): string =>
  origin(isWildcard(address) ? '127.0.0.1' : address, port);

/** The addresses at which other machines reach the server, or the local one if there are none. */
function publicOrigins(bound: AddressInfo): string[] {
  const cards = isWildcard(bound.address) ? Object.values(networkInterfaces()).flat() : [];
  const origins = cards.flatMap((card) =>
    card?.family === 'IPv4' && !card.internal ? [origin(card.address, bound.port)] : [],
  );
  return origins.length > 0 ? origins : [localUrl(bound)];
}

export class Access {
  readonly #token: string | undefined;
  readonly #origins: string[];
  /** Names that the user vouches for, such as a proxy's. */
  readonly #allowedHosts: string[];
  readonly #ownNames: string[];

  /** Without a token, every client has control. */
  constructor(bound: AddressInfo, options: { host: string; allowedHosts: string[]; token: string | undefined }) {
    this.#token = options.token;
    this.#origins = options.token === undefined ? [] : publicOrigins(bound);
    this.#allowedHosts = options.allowedHosts.map((name) => name.toLowerCase());
    const own = ['localhost', options.host, hostname(), `${hostname().split('.')[0]}.local`];
    this.#ownNames = own.map((name) => name.toLowerCase());
  }

  get links(): Links[] {
    const query = new URLSearchParams({ token: this.#token ?? '' }).toString();
    return this.#origins.map((base) => ({ control: `${base}/?${query}`, view: `${base}/display` }));
  }

  /** By the address that the client itself came through, unless that is of no use to anyone else. */
  viewLink(room: string, headers: IncomingHttpHeaders): string | null {
    if (this.#origins.length === 0) return null;
    const used = parseUrl(headers.origin ?? `http://${headers.host ?? ''}`);
    const shareable =
      used && bareName(used) !== 'localhost' && !isLoopback(bareName(used)) && !isWildcard(bareName(used));
    return `${shareable ? used.origin : this.#origins[0]}/display?${new URLSearchParams({ room }).toString()}`;
  }

  grantsControl(token = ''): boolean {
    const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
    return this.#token === undefined || timingSafeEqual(hash(token), hash(this.#token));
  }

  /** A page elsewhere can point its own name at this machine (DNS rebinding), so unknown names are refused. */
  hostFault({ host = '' }: IncomingHttpHeaders): string | undefined {
    const url = parseUrl(`http://${host}`);
    if (!url) return 'The request has no valid Host header.';
    const name = bareName(url);
    if (isIP(name) || this.#ownNames.includes(name) || this.#allowedHosts.includes(name)) return undefined;
    return `This server does not answer to the name ${name}. Start it with --allow-host ${name}, or use its address.`;
  }

  /** Browsers let any page open a WebSocket, and name that page in Origin. Other clients send none. */
  originFault(headers: IncomingHttpHeaders): string | undefined {
    if (headers.origin === undefined) return undefined;
    const page = parseUrl(headers.origin);
    const own = page && page.host === parseUrl(`${page.protocol}//${headers.host ?? ''}`)?.host;
    if (page && (own || this.#allowedHosts.includes(bareName(page)))) return undefined;
    return 'Only pages from this server may connect to it.';
  }
}
