import { secp256k1 } from '@noble/curves/secp256k1.js';
import { orThrow, TesseraError } from '../../base/errors.ts';
import { type Jwk, jwkFromRaw, jwkToRaw } from '../../crypto/jwk.ts';
import type { Did } from '../../did/did.ts';
import {
  addressOf,
  failsChecksum,
  fromHex,
  toChecksumAddress,
  toHex,
  toQuantity,
} from './accounts.ts';
import type { EthrNetwork } from './driver.ts';

/** A DID, and what it says by itself. */
export interface EthrDid {
  did: Did;
  /** The address under which the registry files it, which is also its first owner. */
  address: string;
  /** In hex without 0x, where the DID is a key. */
  publicKey?: string;
}

const ETHR_DID = /^did:ethr:(?:(.+):)?(0x(?:[\da-fA-F]{40}|[\da-fA-F]{66}))$/;

export function parseEthrDid(did: Did): EthrDid & { network: string } {
  const [, network = 'mainnet', id] = ETHR_DID.exec(did) ?? [];
  if (!id) {
    throw new TesseraError(
      'invalid-did',
      'A did:ethr ends in an address or a compressed public key: 0x and 40 or 66 hex digits.',
      { did },
    );
  }
  if (id.length === 42) {
    if (!failsChecksum(id)) return { did, network, address: toChecksumAddress(id) };
    throw new TesseraError('invalid-did', 'The address in this DID fails its checksum.', { did });
  }
  try {
    const address = addressOf(jwkFromRaw('secp256k1', fromHex(id)));
    return { did, network, address, publicKey: id.slice(2) };
  } catch (cause) {
    throw new TesseraError('invalid-did', 'The key in this DID is not a secp256k1 key.', {
      did,
      cause,
    });
  }
}

export function isDidOnNetwork({ chainId, name }: EthrNetwork, did: Did): boolean {
  const [, network = 'mainnet', id] = ETHR_DID.exec(did) ?? [];
  if (!id) return false;
  if (network === 'mainnet') return chainId === 1;
  if (/^0x[\da-f]+$/i.test(network)) return BigInt(network) === BigInt(chainId);
  return network.toLowerCase() === name.toLowerCase();
}

export function compressedKeyOf(publicJwk: Jwk): Uint8Array {
  return orThrow(
    () => secp256k1.Point.fromBytes(jwkToRaw(publicJwk)).toBytes(true),
    'invalid-key',
    'The key is not a usable secp256k1 key.',
  );
}

export function ethrDidOf(chainId: number, publicJwk: Jwk): Did {
  if (publicJwk.crv !== 'secp256k1') {
    throw new TesseraError('unsupported', 'A did:ethr is made from a secp256k1 key.');
  }
  return `did:ethr:${toQuantity(chainId)}:${toHex(compressedKeyOf(publicJwk))}` as Did;
}
