import { strToU8 } from 'fflate';

/** A short stand-in for a text, by which two pages agree that they mean the same: its 64-bit FNV-1a hash. */
export function fingerprint(text: string): string {
  const mix = (hash: bigint, byte: number): bigint => BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return strToU8(text).reduce(mix, 0xcbf29ce484222325n).toString(36);
}
