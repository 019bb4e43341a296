import type { Transaction } from '@iota/iota-sdk/transactions';
import { TesseraError } from '../../../base/errors.ts';
import {
  type Control,
  controlAfter,
  type ControlChange,
  type Controller,
  type Proposal,
  type ProposalAct,
  totalWeight,
} from '../../../did/control.ts';
import type { Did } from '../../../did/did.ts';
import type { Actor, PreparedWrite } from '../../../did/ledger.ts';
import { addressOf } from './accounts.ts';
import type { Chain } from './chain.ts';
import { controllersOf, loadIdentity } from './control.ts';
import * as calls from './move-calls.ts';
import { prepare } from './prepare.ts';
import type { ObjectRef } from './replies.ts';

// Loaded on the first write, so that resolving never pays for the SDK.

/** About a week on the public networks. */
const PROPOSAL_EPOCHS = 7;
const MAX_U64 = 2n ** 64n - 1n;

interface Authority {
  refs: calls.ControllerRefs;
  control: Control;
  own: Controller;
  basis: ObjectRef;
}

export function prepareCreate(
  chain: Chain,
  packed: Uint8Array,
  actor: Actor,
): Promise<PreparedWrite> {
  const transaction = calls.createIdentity(chain.newestPackage, packed);
  return prepare(chain, { transaction, purpose: 'create' }, actor);
}

export function prepareValueChange(
  chain: Chain,
  did: Did,
  packed: Uint8Array | null,
  actor: Actor,
): Promise<PreparedWrite> {
  return prepareProposal(chain, did, actor, ({ refs }, expiry) =>
    calls.proposeUpdate(refs, packed, expiry),
  );
}

export function prepareControlChange(
  chain: Chain,
  did: Did,
  change: ControlChange,
  actor: Actor,
): Promise<PreparedWrite> {
  return prepareProposal(chain, did, actor, (authority, expiry) =>
    calls.proposeConfigChanges(authority.refs, inContractSteps(change, authority), expiry),
  );
}

export async function prepareProposalAct(
  chain: Chain,
  did: Did,
  proposal: Proposal,
  act: ProposalAct,
  actor: Actor,
): Promise<PreparedWrite> {
  if (proposal.action.kind === 'unknown') {
    throw new TesseraError('unsupported', 'Tessera cannot read this proposal.', { did });
  }
  const eligible = (id: string): boolean => act !== 'approve' || !proposal.voters.includes(id);
  const { refs, basis } = await loadAuthority(chain, did, actor, eligible);
  const kind = proposal.action.kind === 'changeControl' ? 'config' : 'update';
  const transaction = calls.actOnProposal(refs, act, proposal.id, kind);
  return prepare(chain, { transaction, purpose: 'change', basis }, actor);
}

export async function preparePayment(
  chain: Chain,
  to: string,
  amount: bigint,
  actor: Actor,
): Promise<PreparedWrite> {
  if (
    amount > MAX_U64 ||
    amount > BigInt(await chain.node.balance(addressOf(actor.account.publicJwk)))
  ) {
    throw new TesseraError('insufficient-funds', 'The amount is more than the account has.', {
      needed: String(amount),
    });
  }
  // The amount comes out of the gas coin, which must therefore be the sender's own.
  const transaction = calls.sendCoins(to, amount);
  const plan = { transaction, purpose: 'payment', spends: amount } as const;
  return prepare(chain, plan, { ...actor, sponsored: false });
}

async function prepareProposal(
  chain: Chain,
  did: Did,
  actor: Actor,
  build: (authority: Authority, expiry?: number) => Transaction,
): Promise<PreparedWrite> {
  const authority = await loadAuthority(chain, did, actor);
  const { own, control, basis } = authority;
  const transaction = build(authority, await expiryFor(chain, control));
  const proposes = own.weight < control.threshold;
  return prepare(chain, { transaction, purpose: 'change', proposes, basis }, actor);
}

/** The actor's heaviest cap, with the references that are current now. */
async function loadAuthority(
  chain: Chain,
  did: Did,
  actor: Actor,
  eligible: (capId: string) => boolean = () => true,
): Promise<Authority> {
  const identity = await loadIdentity(chain, did);
  const control = controllersOf(identity);
  const address = addressOf(actor.account.publicJwk);

  const [own] = control.controllers
    .filter((controller) => controller.address === address && eligible(controller.id))
    .sort((a, b) => b.weight - a.weight);
  const cap = identity.caps.find((object) => object?.objectId === own?.id);
  if (!own || !cap) {
    throw new TesseraError('not-controller', 'This account does not control the identity.', {
      did,
      address,
    });
  }

  const initialSharedVersion = identity.object.owner?.Shared?.initial_shared_version;
  if (!initialSharedVersion) {
    throw new TesseraError('unreachable', 'The node did not say how the identity is shared.', {
      did,
    });
  }
  const refs = {
    packageId: chain.newestPackage,
    identity: { objectId: identity.object.objectId, initialSharedVersion },
    cap: { objectId: cap.objectId, version: cap.version, digest: cap.digest },
  };
  return { refs, control, own, basis: identity.object };
}

/**
 * A vote cannot be withdrawn, so a proposal without an expiry could be executed years later.
 * Only a sole controller's change is sure to take effect at once.
 */
async function expiryFor(chain: Chain, control: Control): Promise<number | undefined> {
  if (control.controllers.length === 1) return undefined;
  return (await chain.node.epoch()).epoch + PROPOSAL_EPOCHS;
}

/**
 * The contract checks a new threshold against the old total weight. A controller who can act alone
 * gets around that with two changes in one transaction: first the weights, then the threshold.
 */
function inContractSteps(change: ControlChange, { control, own }: Authority): ControlChange[] {
  const { threshold, ...weights } = change;
  if (threshold === undefined || threshold <= totalWeight(control.controllers)) return [change];

  const ownAfter = controlAfter(control, weights).controllers.find(({ id }) => id === own.id);
  if (Math.min(own.weight, ownAfter?.weight ?? 0) < control.threshold) {
    throw new TesseraError(
      'invalid-input',
      'The ledger needs this change in two steps. Change the controllers first, then raise the threshold.',
    );
  }
  return [weights, { threshold, add: [], remove: [], reweigh: [] }];
}
