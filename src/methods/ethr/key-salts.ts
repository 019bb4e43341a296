import { thumbprintOf } from '../../crypto/jwk.ts';
import { asSalt, uuidFromHex } from '../../crypto/salt.ts';
import type { Did } from '../../did/did.ts';
import { type KeySalts, readablePublicKeyOf } from '../../did/method-key.ts';
import { fromHex } from './accounts.ts';
import { formOf } from './entry-forms.ts';
import { parseEthrDid } from './ethr-did.ts';
import { eventsOf } from './event-log.ts';
import type { EthereumNode } from './node-client.ts';

// The registry holds only a key's bytes and how long it is valid, so the salt goes in the upper
// bits of the validity. The contract adds the block's time, which stays within the lower 64.
const TIME_BITS = 64n;

export function validityWith(salt: string): bigint {
  return BigInt(`0x${salt.replaceAll('-', '')}`) << TIME_BITS;
}

export async function keySaltsOf(node: EthereumNode, did: Did): Promise<KeySalts> {
  const salts: KeySalts = new Map();
  for (const event of await eventsOf(node, parseEthrDid(did).address)) {
    // No key that the wallet can use is longer, and a long one is slow to encode.
    if (event.kind !== 'attribute' || fromHex(event.value).length > 65) continue;
    const { fields } = formOf(event, node.network.chainId) ?? {};
    const key = readablePublicKeyOf({ id: did, controller: did, type: '', ...fields });
    if (!key) continue;

    const digits = (event.validTo >> TIME_BITS).toString(16).padStart(32, '0');
    const keyId = thumbprintOf(key);
    salts.set(keyId, salts.get(keyId) ?? asSalt(uuidFromHex(digits)));
  }
  return salts;
}
