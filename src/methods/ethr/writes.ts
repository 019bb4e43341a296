import { TesseraError } from '../../base/errors.ts';
import { toSeconds } from '../../base/time.ts';
import { concatBytes, toUtf8 } from '../../crypto/encoding.ts';
import type { Signer } from '../../crypto/private-key.ts';
import type { ControlChange } from '../../did/control.ts';
import type { Did } from '../../did/did.ts';
import type { DidDocument } from '../../did/document.ts';
import type { Actor, PreparedWrite } from '../../did/ledger.ts';
import type { Resolved } from '../../did/method.ts';
import { addressOf, fromHex, toHex, toQuantity, toWord, ZERO_ADDRESS } from './accounts.ts';
import { changesToReach, type WantedChange } from './difference.ts';
import { documentOf } from './document.ts';
import { type EthrDid, parseEthrDid } from './ethr-did.ts';
import { eventsOf } from './event-log.ts';
import type { RegistryEvent } from './events.ts';
import { findSuccessor } from './handover.ts';
import { validityWith } from './key-salts.ts';
import type { Call, EthereumNode } from './node-client.ts';
import { estimateStep, prepare, type Step } from './prepare.ts';
import { checkPublishable } from './publishable.ts';
import { encodeChange, registry } from './registry-abi.ts';
import { replay, type State } from './replay.ts';
import { signKeccak } from './signing.ts';

/** An active DID as the registry has it now. */
interface ActiveDid extends EthrDid, State {
  events: RegistryEvent[];
  now: number;
}

/** What checking a signature and storing the signer's nonce add to a change of owner. */
const SIGNATURE_GAS = 32_000n;
const SIGNATURE_BYTES = 96;

export async function normalize(
  node: EthereumNode,
  document: DidDocument,
  current?: Resolved,
): Promise<DidDocument> {
  const { chainId } = node.network;
  const active = await loadActiveDid(node, document.id);
  const changes = [...active.events, ...changesFor(node, active, document, current)];
  return documentOf(active, chainId, replay(active, chainId, changes, active.now));
}

export async function preparePublish(
  node: EthereumNode,
  current: Resolved,
  document: DidDocument,
  actor: Actor,
): Promise<PreparedWrite> {
  const active = await loadOwnedDid(node, document.id, actor);
  const steps: Step[] = [];
  for (const change of changesFor(node, active, document, current)) {
    const validity = change.salt ? validityWith(change.salt) : undefined;
    const data = encodeChange(active.address, change, validity);
    steps.push(await estimateStep(node, active.owner, toRegistry(node, data)));
  }
  if (steps.length === 0) {
    throw new TesseraError(
      'invalid-update',
      'The published document already has all of these changes.',
    );
  }
  return prepare(node, actor, steps, document.id);
}

export async function prepareHandover(
  node: EthereumNode,
  did: Did,
  change: ControlChange,
  actor: Actor,
): Promise<PreparedWrite> {
  const active = await loadOwnedDid(node, did, actor);
  const successor = findSuccessor(change, active.owner);
  const direct = await ownerStep(node, active, successor);
  if (!actor.payer) return prepare(node, actor, [direct], did);

  // Trying out the signed call would give the node a valid handover before the person has agreed.
  const signed: Step = {
    gas: direct.gas + SIGNATURE_GAS,
    value: 0n,
    dataBytes: direct.dataBytes + SIGNATURE_BYTES,
    call: () => signedHandover(node, active, successor, actor.account),
  };
  return prepare(node, { ...actor, account: actor.payer }, [signed], did);
}

export async function prepareDeactivation(
  node: EthereumNode,
  did: Did,
  actor: Actor,
): Promise<PreparedWrite> {
  const step = await ownerStep(node, await loadOwnedDid(node, did, actor), ZERO_ADDRESS);
  return prepare(node, actor, [step], did);
}

export async function preparePayment(
  node: EthereumNode,
  to: string,
  value: bigint,
  actor: Actor,
): Promise<PreparedWrite> {
  if (value <= 0n) throw new TesseraError('invalid-input', 'The amount must be more than zero.');
  if (to === ZERO_ADDRESS) {
    throw new TesseraError('invalid-input', 'Money sent to the zero address is lost for good.');
  }
  const from = addressOf(actor.account.publicJwk);
  const balance = await node.balance(from);
  if (value > balance) {
    throw new TesseraError('insufficient-funds', 'The amount is more than the account has.', {
      address: from,
      needed: String(value),
      available: String(balance),
    });
  }
  return prepare(node, actor, [await estimateStep(node, from, { to, data: '0x', value })]);
}

async function loadActiveDid(node: EthereumNode, did: Did): Promise<ActiveDid> {
  const subject = parseEthrDid(did);
  const events = await eventsOf(node, subject.address);
  const now = toSeconds(node.environment.clock());
  const state = replay(subject, node.network.chainId, events, now);
  if (state.deactivated) {
    throw new TesseraError('deactivated', 'This DID is deactivated. A did:ethr cannot come back.', {
      did,
    });
  }
  return { ...subject, ...state, events, now };
}

async function loadOwnedDid(node: EthereumNode, did: Did, { account }: Actor): Promise<ActiveDid> {
  const active = await loadActiveDid(node, did);
  if (active.owner === addressOf(account.publicJwk)) return active;
  throw new TesseraError(
    'not-controller',
    `Only its owner, ${active.owner}, can change this DID.`,
    { did, address: active.owner },
  );
}

function changesFor(
  node: EthereumNode,
  { events, owner, listed }: ActiveDid,
  document: DidDocument,
  current?: Resolved,
): WantedChange[] {
  // Whatever was added since would otherwise be revoked unseen.
  if (current && current.position.versionId !== String(events.at(-1)?.block ?? 0)) {
    throw new TesseraError('conflict', 'The DID has changed since it was read. Try again.', {
      did: document.id,
    });
  }
  checkPublishable(document, node.network.chainId, owner);
  return changesToReach(document, listed);
}

function ownerStep(
  node: EthereumNode,
  { address, owner }: ActiveDid,
  successor: string,
): Promise<Step> {
  const data = registry.changeOwner.encodeInput({ identity: address, owner: successor });
  return estimateStep(node, owner, toRegistry(node, toHex(data)));
}

async function signedHandover(
  node: EthereumNode,
  { address: identity, owner }: ActiveDid,
  successor: string,
  signer: Signer,
): Promise<Call> {
  const nonce = await node.readRegistry(toHex(registry.nonce.encodeInput(owner)));
  // EIP-191 version 0: data meant for one contract.
  const head = ['0x1900', node.network.registry, toWord(toQuantity(nonce)), identity].map(fromHex);
  const message = concatBytes(...head, toUtf8('changeOwner'), fromHex(successor));
  const { r, s, yParity } = await signKeccak(signer, message);
  const input = { identity, v: BigInt(27 + yParity), r, s, owner: successor };
  return toRegistry(node, toHex(registry.changeOwnerSigned.encodeInput(input)));
}

function toRegistry(node: EthereumNode, data: string): Call {
  return { to: node.network.registry, data, value: 0n };
}
