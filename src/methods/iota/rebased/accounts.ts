import type { Currency } from '../../../base/display/amounts.ts';
import { TesseraError } from '../../../base/errors.ts';
import { base58, base64, concatBytes, hex, toUtf8 } from '../../../crypto/encoding.ts';
import { blake2b256 } from '../../../crypto/hash.ts';
import { type Jwk, jwkToRaw } from '../../../crypto/jwk.ts';
import type { Signer } from '../../../crypto/private-key.ts';

export const IOTA: Currency = { symbol: 'IOTA', decimals: 9 };

const TRANSACTION_INTENT = Uint8Array.of(0, 0, 0);
const ED25519_FLAG = Uint8Array.of(0);

/** Unlike other schemes, an Ed25519 key is hashed without a flag byte. */
export function addressOf(publicJwk: Jwk): string {
  return `0x${hex.encode(blake2b256(jwkToRaw(publicJwk)))}`;
}

/** Short forms are refused: an address has no checksum, and a cut-off paste would lose funds. */
export function parseAddress(text: string): string {
  const address = text.trim().toLowerCase();
  if (/^0x[\da-f]{64}$/.test(address)) return address;
  throw new TesseraError('invalid-input', 'An IOTA address is 0x followed by 64 hex digits.');
}

export async function signTransaction(bytes: Uint8Array, account: Signer): Promise<string> {
  const signature = await account.sign(blake2b256(concatBytes(TRANSACTION_INTENT, bytes)));
  return base64.encode(concatBytes(ED25519_FLAG, signature, jwkToRaw(account.publicJwk)));
}

export function transactionDigest(bytes: Uint8Array): string {
  return base58.encode(blake2b256(concatBytes(toUtf8('TransactionData::'), bytes)));
}
