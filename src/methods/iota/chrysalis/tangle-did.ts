import { base58, toUtf8 } from '../../../crypto/encoding.ts';
import { blake2b256 } from '../../../crypto/hash.ts';
import type { Did } from '../../../did/did.ts';

/** A did:iota of the Chrysalis generation, whose tag is the hash of its first key. */
export interface TangleDid {
  network: string;
  tag: string;
}

const MAIN = 'main';
const SYNTAX = /^did:iota:(?:([a-z\d]{1,6}):)?([1-9A-HJ-NP-Za-km-z]{32,44})$/;

/** A chain repeats its DID several times in each message, and Base58 is slow to decode. */
let lastGoodTag = '';

export function matchTangleDid(did: string): TangleDid | undefined {
  const [, network = MAIN, tag] = SYNTAX.exec(did) ?? [];
  if (!tag || (tag !== lastGoodTag && base58.decode(tag).length !== 32)) return undefined;
  lastGoodTag = tag;
  return { network, tag };
}

export function formatTangleDid({ network, tag }: TangleDid): Did {
  return `did:iota:${network === MAIN ? '' : `${network}:`}${tag}` as Did;
}

export function tagOfKey(publicKey: Uint8Array): string {
  return base58.encode(blake2b256(publicKey));
}

/** The tag, which is also where a DID's integration messages are found. */
export function integrationIndexOf(did: Did): string {
  return did.slice(did.lastIndexOf(':') + 1);
}

/** The hex text of the id is hashed, and not its bytes. */
export function diffIndexOf(integrationMessageId: string): string {
  return base58.encode(blake2b256(toUtf8(integrationMessageId)));
}
