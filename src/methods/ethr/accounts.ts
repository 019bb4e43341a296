import { keccak_256 } from '@noble/hashes/sha3.js';
import type { Currency } from '../../base/display/amounts.ts';
import { TesseraError } from '../../base/errors.ts';
import { hex, toUtf8 } from '../../crypto/encoding.ts';
import { ethereumAddressOf } from '../../crypto/ethereum-address.ts';
import type { Jwk } from '../../crypto/jwk.ts';

export const ETH: Currency = { symbol: 'ETH', decimals: 18 };
export const ZERO_ADDRESS = `0x${'0'.repeat(40)}`;

export const toHex = (bytes: Uint8Array): string => `0x${hex.encode(bytes)}`;
export const fromHex = (text: string): Uint8Array => hex.decode(text.slice(2));
export const toQuantity = (value: bigint | number): string => `0x${value.toString(16)}`;
export const toWord = (text: string): string => `0x${text.slice(2).padStart(64, '0')}`;

/** The EIP-55 form, in which the case of the letters is a checksum. */
export function toChecksumAddress(address: string): string {
  const digits = address.slice(2).toLowerCase();
  const hash = hex.encode(keccak_256(toUtf8(digits)));
  const cased = (letter: string, at: number): string =>
    hash.charAt(at) >= '8' ? letter.toUpperCase() : letter;
  return `0x${digits.replace(/[a-f]/g, cased)}`;
}

/** An address in one case throughout carries no checksum. */
export function failsChecksum(address: string): boolean {
  return /[a-f]/.test(address) && /[A-F]/.test(address) && toChecksumAddress(address) !== address;
}

export function addressOf(publicJwk: Jwk): string {
  if (publicJwk.crv !== 'secp256k1') {
    throw new TesseraError('unsupported', 'An Ethereum account needs a secp256k1 key.');
  }
  return toChecksumAddress(ethereumAddressOf(publicJwk));
}

export function parseAddress(text: string): string {
  const address = text.trim();
  if (!/^0x[\da-fA-F]{40}$/.test(address)) {
    throw new TesseraError('invalid-input', 'An Ethereum address is 0x and 40 hex digits.');
  }
  if (failsChecksum(address)) {
    throw new TesseraError(
      'invalid-input',
      'This address fails its checksum, so it probably has a typing error. Copy it again.',
      { address },
    );
  }
  return toChecksumAddress(address);
}
