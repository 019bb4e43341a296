import { bech32 } from '@scure/base';
import { orThrow, TesseraError } from '../../../base/errors.ts';
import { blake2b256 } from '../../../crypto/hash.ts';
import { type Jwk, jwkToRaw } from '../../../crypto/jwk.ts';
import { type Address, encodeAddress, toHex } from './codec.ts';

export function keyHashOf(publicJwk: Jwk): string {
  return toHex(blake2b256(jwkToRaw(publicJwk)));
}

export function addressOfKey(publicJwk: Jwk): Address {
  return { type: 0, pubKeyHash: keyHashOf(publicJwk) };
}

export function toBech32(prefix: string, address: Address): string {
  return bech32.encode(prefix, bech32.toWords(encodeAddress(address)));
}

export function fromBech32(prefix: string, text: string): Address {
  const decoded = orThrow(
    () => bech32.decodeToBytes(text.trim()),
    'invalid-input',
    `An address on this network starts with "${prefix}1". This one is mistyped or cut short.`,
    { network: prefix },
  );
  if (decoded.prefix !== prefix) {
    const message = `That address is for the network "${decoded.prefix}", and this is "${prefix}".`;
    // Without the text: IOTA's wallets export private keys in Bech32 too.
    throw new TesseraError('invalid-input', message, { network: prefix });
  }

  const [type] = decoded.bytes;
  const id = toHex(decoded.bytes.subarray(1));
  if (decoded.bytes.length === 33) {
    if (type === 0) return { type, pubKeyHash: id };
    if (type === 8) return { type, aliasId: id };
    if (type === 16) return { type, nftId: id };
  }
  throw new TesseraError('invalid-input', 'Tessera cannot use that kind of address.', {
    address: text,
  });
}
