import { createContract, events } from 'micro-eth-signer/abi.js';
import { orThrow } from '../../base/errors.ts';
import { toUtf8 } from '../../crypto/encoding.ts';
import { fromHex, toChecksumAddress, toHex } from './accounts.ts';
import { type Change, decodeText, type EntryChange } from './events.ts';
import type { Log } from './node-client.ts';

const arg = <Name extends string, Type extends string>(
  name: Name,
  type: Type,
): { name: Name; type: Type } => ({ name, type });

const IDENTITY = arg('identity', 'address');
const OWNER = arg('owner', 'address');
const ATTRIBUTE = [arg('name', 'bytes32'), arg('value', 'bytes')] as const;
const DELEGATE = [arg('name', 'bytes32'), arg('value', 'address')] as const;
const VALIDITY = arg('validity', 'uint256');
const SIGNATURE = [arg('v', 'uint8'), arg('r', 'bytes32'), arg('s', 'bytes32')] as const;
const TOPIC = { ...IDENTITY, indexed: true } as const;
const VALID_TO = arg('validTo', 'uint256');
const PREVIOUS = arg('previous', 'uint256');

/** The part of ERC-1056 that Tessera uses. */
const FUNCTIONS = [
  { type: 'function', name: 'changed', inputs: [IDENTITY] },
  { type: 'function', name: 'nonce', inputs: [OWNER] },
  { type: 'function', name: 'changeOwner', inputs: [IDENTITY, OWNER] },
  { type: 'function', name: 'changeOwnerSigned', inputs: [IDENTITY, ...SIGNATURE, OWNER] },
  { type: 'function', name: 'setAttribute', inputs: [IDENTITY, ...ATTRIBUTE, VALIDITY] },
  { type: 'function', name: 'revokeAttribute', inputs: [IDENTITY, ...ATTRIBUTE] },
  { type: 'function', name: 'addDelegate', inputs: [IDENTITY, ...DELEGATE, VALIDITY] },
  { type: 'function', name: 'revokeDelegate', inputs: [IDENTITY, ...DELEGATE] },
] as const;

export const registry: ReturnType<typeof createContract<typeof FUNCTIONS>> =
  createContract(FUNCTIONS);

const { DIDOwnerChanged, DIDAttributeChanged, DIDDelegateChanged } = events([
  { type: 'event', name: 'DIDOwnerChanged', inputs: [TOPIC, OWNER, PREVIOUS] },
  { type: 'event', name: 'DIDAttributeChanged', inputs: [TOPIC, ...ATTRIBUTE, VALID_TO, PREVIOUS] },
  { type: 'event', name: 'DIDDelegateChanged', inputs: [TOPIC, ...DELEGATE, VALID_TO, PREVIOUS] },
] as const);

const [OWNER_CHANGED] = DIDOwnerChanged.topics({ identity: null, owner: null, previous: null });
const ANY_ENTRY = { identity: null, name: null, value: null, validTo: null, previous: null };
const [DELEGATE_CHANGED] = DIDDelegateChanged.topics(ANY_ENTRY);

/** The registry has no "for ever", so this is a hundred years, in seconds. */
const LIFETIME = 100n * 365n * 86_400n;

export function encodeChange(identity: string, change: EntryChange, validity = LIFETIME): string {
  const name = new Uint8Array(32);
  name.set(toUtf8(change.name));
  const revokes = change.validTo === 0n;

  if (change.kind === 'delegate') {
    const entry = { identity, name, value: change.value };
    return toHex(
      revokes
        ? registry.revokeDelegate.encodeInput(entry)
        : registry.addDelegate.encodeInput({ ...entry, validity }),
    );
  }
  const entry = { identity, name, value: fromHex(change.value) };
  return toHex(
    revokes
      ? registry.revokeAttribute.encodeInput(entry)
      : registry.setAttribute.encodeInput({ ...entry, validity }),
  );
}

interface Decoded {
  change: Change;
  /** The block of the DID's change before this one, or 0. */
  previous: bigint;
}

export function decodeLog(log: Log): Decoded {
  return orThrow(() => decode(log), 'unreachable', 'The node sent a malformed registry event.');
}

function decode({ topics, data }: Log): Decoded {
  if (topics[0] === OWNER_CHANGED) {
    const { owner, previous } = DIDOwnerChanged.decode(topics, data);
    return { change: { kind: 'owner', owner: toChecksumAddress(owner) }, previous };
  }
  const kind = topics[0] === DELEGATE_CHANGED ? 'delegate' : 'attribute';
  const event = (kind === 'delegate' ? DIDDelegateChanged : DIDAttributeChanged).decode(
    topics,
    data,
  );
  const { validTo, previous } = event;
  const name = decodeText(event.name)?.replace(/\0+$/, '');
  const value =
    typeof event.value === 'string' ? toChecksumAddress(event.value) : toHex(event.value);
  return {
    change: name === undefined ? { kind: 'other' } : { kind, name, value, validTo },
    previous,
  };
}
