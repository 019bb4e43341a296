import { sameJson } from '../../base/json.ts';
import type { Control, Proposal } from '../../did/control.ts';
import { obstacleToNextAct } from '../../did/control-dead-ends.ts';
import { ledgerOf } from '../../did/method.ts';
import type { Transaction } from '../../vault/records.ts';
import type { Context } from '../core/context.ts';
import type { IdentityChange } from '../journal/events.ts';
import type { Notices } from '../journal/notices.ts';
import { hasPendingWrite, writesFor } from '../outbox/records.ts';
import { stepsIn } from './draft-preview.ts';
import { type ChainState, DRAFTS, findIdentity, type IdentityRecord } from './records.ts';

/** Tells the person when a DID was changed from elsewhere, or a proposal waits for them. */
export class ChangeNotices {
  constructor(
    private readonly context: Context,
    private readonly notices: Notices,
  ) {}

  async review(tx: Transaction, state: ChainState, previous?: ChainState): Promise<void> {
    const identity = await findIdentity(tx, state.did);
    if (!identity) return;

    const what = previous && whatChanged(previous, state);
    if (what && !(await this.#isOwnChange(tx, identity, state))) {
      await this.#reportChange(tx, identity, what);
    }
    await this.#reviewProposals(tx, identity, state.control, previous?.control);
  }

  async #reportChange(
    tx: Transaction,
    identity: IdentityRecord,
    change: IdentityChange,
  ): Promise<void> {
    const { id: identityId, name, watched } = identity;
    // A write that the wallet no longer sends can still arrive, and show before its transaction.
    const mayBeOwn = (await writesFor(tx, identityId)).some(({ outcome }) => !outcome);
    const by = mayBeOwn ? 'unknown' : 'others';
    this.notices.post(tx, {
      id: mayBeOwn ? unsureChangeNoticeId(identityId) : `changed ${identityId}`,
      identityId,
      tone: watched ? 'info' : 'warning',
      news: { kind: 'identity-changed', name, change, by: watched ? undefined : by },
    });
  }

  async #isOwnChange(
    tx: Transaction,
    { id }: IdentityRecord,
    { resolved }: ChainState,
  ): Promise<boolean> {
    if (await hasPendingWrite(tx, id)) return true;
    const versions = (await writesFor(tx, id)).flatMap(({ outcome }) =>
      outcome?.status === 'confirmed' ? (outcome.versionId ?? []) : [],
    );
    if (versions.some((versionId) => versionId === resolved?.position.versionId)) return true;

    const draft = await tx.get(DRAFTS, id);
    return draft !== undefined && resolved !== undefined && stepsIn(draft, resolved.document) > 0;
  }

  async #reviewProposals(
    tx: Transaction,
    identity: IdentityRecord,
    control?: Control,
    previous?: Control,
  ): Promise<void> {
    const { networks, accounts } = this.context;
    const own = await accounts.on(ledgerOf(await networks.method(identity.methodId)));
    const addresses = own.map(({ address }) => address);
    const waiting = waitingFor(addresses, control);
    const waitedBefore = waitingFor(addresses, previous);

    const id = `proposal ${identity.id}`;
    if (waiting.length === 0) this.notices.withdraw(tx, id);
    if (waiting.some((proposal) => !waitedBefore.some((known) => known.id === proposal.id))) {
      const news = { kind: 'proposal-waits', name: identity.name } as const;
      this.notices.post(tx, { id, identityId: identity.id, tone: 'info', news });
    }
  }
}

/** To be withdrawn once the write in question is confirmed. */
export function unsureChangeNoticeId(identityId: string): string {
  return `perhaps changed ${identityId}`;
}

function waitingFor(addresses: string[], control?: Control): Proposal[] {
  if (!control) return [];
  const own = control.controllers.filter(({ address }) => addresses.includes(address ?? ''));
  return control.proposals.filter(
    (proposal) =>
      !proposal.expired &&
      proposal.votes < control.threshold &&
      own.some(({ id }) => !proposal.voters.includes(id)) &&
      !obstacleToNextAct(control, proposal),
  );
}

function whatChanged(before: ChainState, after: ChainState): IdentityChange | undefined {
  if (before.resolved && !after.resolved) return 'gone';
  if (after.resolved?.metadata.deactivated && !before.resolved?.metadata.deactivated) {
    return 'deactivated';
  }
  if (!sameJson(before.resolved?.document, after.resolved?.document)) return 'document';

  const rules = ({ control }: ChainState): unknown => [control?.threshold, control?.controllers];
  return sameJson(rules(before), rules(after)) ? undefined : 'controllers';
}
