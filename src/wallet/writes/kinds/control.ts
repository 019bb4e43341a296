/** The writes that change who controls an identity, and those that act on a proposal. */
import * as v from 'valibot';
import { TesseraError } from '../../../base/errors.ts';
import { changesBetween } from '../../../did/changes.ts';
import {
  actsAs,
  type Control,
  controlAfter,
  type ControlChange,
  type Controller,
  PROPOSAL_ACTS,
  type ProposedAction,
  ROLES,
  totalWeight,
} from '../../../did/control.ts';
import {
  namesOnlyMembers,
  type Obstacle,
  obstacleInWords,
  obstacleTo,
  obstacleToProposing,
} from '../../../did/control-dead-ends.ts';
import type { Funds } from '../../../did/ledger.ts';
import { accountControlOf } from '../../../did/method.ts';
import { supported } from '../../../did/registry.ts';
import type { Account } from '../../core/accounts.ts';
import { changedParts } from '../../outbox/summary.ts';
import { defineIdentityWrite, strongestAccount, type Subject } from '../identity-write.ts';
import {
  accountIndexSchema,
  type Effect,
  type EffectOf,
  idSchema,
  wholeNumberFrom,
} from '../plan.ts';

const weight = wholeNumberFrom(1);

export const changeControl = defineIdentityWrite({
  schema: v.object({
    kind: v.literal('changeControl'),
    identityId: idSchema,
    change: v.object({
      threshold: v.optional(weight),
      add: v.array(v.object({ address: idSchema, weight, role: v.optional(v.picklist(ROLES)) })),
      remove: v.array(idSchema),
      reweigh: v.array(v.object({ id: idSchema, weight })),
    }),
    paidBy: v.optional(accountIndexSchema),
  }),
  role: 'governor',

  async plan(intent, subject) {
    const { identity, method, lifecycle, did, resolved, accounts, account } = subject;
    const control = supported(subject.control, 'a change of control');
    const onLedger = supported(accountControlOf(method), 'a change of control');
    const funds = supported(lifecycle.ledger.funds, 'a change of control');
    const change = checkedChange(control, intent.change, funds);
    const own = control.controllers.filter(({ address }) => address === account?.address);
    refuseFor(obstacleToProposing(control, change, Math.max(0, ...own.map((it) => it.weight))));
    const payer = accounts.find(({ index }) => index === intent.paidBy && index !== account?.index);
    if (payer) supported(onLedger.hasOneController, 'payment by another account');

    const document = onLedger.documentAfter?.(resolved, change);
    const changes = document ? changesBetween(resolved.document, document) : [];
    return {
      payer,
      effect: { ...controlEffect(control, change, accounts), changes, document },
      summary: { kind: intent.kind, name: identity.name, changes: changedParts(changes) },
      changesControl: true,
      replaces: document && resolved.document,
      prepare: (actor) => onLedger.change(did, change, actor),
    };
  },
});

export const proposal = defineIdentityWrite({
  schema: v.object({
    kind: v.literal('proposal'),
    identityId: idSchema,
    proposalId: idSchema,
    act: v.picklist(PROPOSAL_ACTS),
  }),
  role: 'stateController',

  async plan({ kind, proposalId, act }, subject) {
    const { identity, method, did, resolved, accounts, freshKeys } = subject;
    const control = supported(subject.control, 'proposals');
    const open = control.proposals.find(({ id }) => id === proposalId);
    if (!open) throw new TesseraError('conflict', 'That proposal is no longer open.', { did });

    const mayAct = ({ id }: Controller): boolean => act !== 'approve' || !open.voters.includes(id);
    const account = strongestAccount(control, accounts, mayAct);
    if (!account) {
      throw new TesseraError('conflict', 'You have already approved this proposal.', { did });
    }

    if (act !== 'remove') refuseFor(obstacleTo(act, control, open));
    const effect: Effect =
      act === 'remove' ? { kind: 'proposal-removal' } : effectOf(open.action, control, subject);
    const update = effect.kind === 'document' ? effect : undefined;
    if (update) await freshKeys.refuseRetired(update.document);
    return {
      account,
      effect,
      summary: { kind, act, name: identity.name, changes: changedParts(update?.changes ?? []) },
      changesControl: effect.kind === 'control',
      replaces: act === 'execute' && update ? resolved.document : undefined,
      prepare: (actor) =>
        supported(accountControlOf(method)?.actOnProposal?.(did, open, act, actor), 'proposals'),
    };
  },
});

/** Approving a proposal or carrying it out does what the proposal says. */
function effectOf(action: ProposedAction, control: Control, subject: Subject): Effect {
  const { did, resolved, accounts } = subject;
  switch (action.kind) {
    case 'update': {
      const changes = changesBetween(resolved.document, action.document);
      return { kind: 'document', changes, document: action.document };
    }
    case 'deactivate':
      return { kind: 'deactivation' };
    case 'delete':
      return { kind: 'deletion', irreversible: 'deletes' };
    case 'changeControl':
      return controlEffect(control, action.change, accounts);
    case 'unknown':
      throw new TesseraError('unsupported', 'Tessera cannot read this proposal.', { did });
  }
}

function controlEffect(
  before: Control,
  change: ControlChange,
  accounts: Account[],
): EffectOf<'control'> {
  const after = controlAfter(before, change);
  const keepsSay = strongestAccount(after, accounts, (it) => actsAs('governor', it));
  return {
    kind: 'control',
    before: { ...before, proposals: [] },
    after,
    irreversible: keepsSay ? undefined : 'gives-up-control',
  };
}

function refuseFor(obstacle: Obstacle | undefined): void {
  if (obstacle) throw new TesseraError('conflict', obstacleInWords(obstacle));
}

/** Refuses a change that makes no sense, or that would leave the DID beyond anyone's reach. */
function checkedChange(control: Control, typed: ControlChange, funds: Funds): ControlChange {
  const add = typed.add.map((added) => ({ ...added, address: funds.parseAddress(added.address) }));
  const threshold = typed.threshold === control.threshold ? undefined : typed.threshold;
  const change = { ...typed, add, threshold };

  if (!namesOnlyMembers(control, change)) {
    throw new TesseraError('conflict', 'The controllers have changed. Look at them again.');
  }
  if (threshold === undefined && [...add, ...change.remove, ...change.reweigh].length === 0) {
    throw invalid('Nothing changed about the controllers.');
  }

  const after = controlAfter(control, change);
  const holders = ({ controllers }: Control, { address, role }: (typeof add)[number]): number =>
    controllers.filter((it) => it.address === address && it.role === role).length;
  if (add.some((added) => added.role && holders(control, added) > 0)) {
    throw invalid('That address has this role already.');
  }
  if (add.some((added) => holders(after, added) > 1)) {
    throw invalid('That address is already a controller. Change its weight instead.');
  }
  if (after.controllers.length === 0) throw invalid('An identity needs at least one controller.');

  const total = totalWeight(after.controllers);
  if (after.threshold > total) {
    throw invalid(
      `A change would need ${after.threshold} votes, and there would be only ${total}.`,
    );
  }
  return change;
}

function invalid(message: string): TesseraError {
  return new TesseraError('invalid-input', message);
}
