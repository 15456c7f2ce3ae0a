// A link's fragment is `#v1=` and then { scene, view } as JSON, raw-deflated, in base64url.
import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { InputError } from '../../shared/errors.ts';
import { parseScene } from '../../shared/scene/schema.ts';
import { readView, type Setup } from './view-settings.ts';

const MOST_BYTES = 1 << 18;

export function encodeLink({ scene, view }: Setup): string {
  const bytes = deflateSync(strToU8(JSON.stringify({ scene, view })));
  return `#v1=${btoa(strFromU8(bytes, true)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

function unpack(payload: string): { scene: unknown; view: unknown } {
  try {
    const bytes = strToU8(atob(payload.replaceAll('-', '+').replaceAll('_', '/')), true);
    const json = strFromU8(inflateSync(bytes, { out: new Uint8Array(MOST_BYTES) }));
    const { scene, view } = JSON.parse(json) as Record<string, unknown>;
    return { scene, view };
  } catch {
    throw new InputError('This link is damaged or cut short. Copy the whole address and try again.');
  }
}

/** Null for a fragment that is no link of ours. */
export function decodeLink(fragment: string): Setup | null {
  const match = /^#v(\d+)=(.*)$/s.exec(fragment);
  if (!match) return null;
  if (match[1] !== '1') throw new InputError('This link was made by a newer mirrorfield.');
  const written = unpack(match[2]);
  const scene = parseScene(written.scene);
  return { scene, view: readView(written.view, scene) };
}
