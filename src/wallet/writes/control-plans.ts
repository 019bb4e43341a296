import { TesseraError } from '../../base/errors.ts';
import { changesBetween } from '../../did/changes.ts';
import {
  actsAs,
  type Control,
  controlAfter,
  type ControlChange,
  type Controller,
} from '../../did/control.ts';
import {
  type Obstacle,
  obstacleInWords,
  obstacleTo,
  obstacleToProposing,
} from '../../did/control-dead-ends.ts';
import { supported } from '../../did/registry.ts';
import type { Account } from '../core/accounts.ts';
import { checkedChange, strongestAccount } from './control-rules.ts';
import type { IntentOf } from './intent.ts';
import type { Details, Effect, Subject } from './plan.ts';

export function planControlChange(subject: Subject, intent: IntentOf<'changeControl'>): Details {
  const { identity, method, did, resolved, accounts, account } = subject;
  const control = supported(subject.control, 'a change of control');
  const funds = supported(method.funds, 'a change of control');
  const change = checkedChange(control, intent.change, funds);
  const own = control.controllers.filter(({ address }) => address === account?.address);
  refuseFor(obstacleToProposing(control, change, Math.max(0, ...own.map(({ weight }) => weight))));
  const payer = accounts.find(({ index }) => index === intent.paidBy && index !== account?.index);
  if (payer) supported(method.hasOneController, 'payment by another account');

  const document = method.documentAfter?.(resolved, change);
  const changes = document ? changesBetween(resolved.document, document) : [];
  return {
    title: `Changed who controls “${identity.name}”`,
    payer,
    effect: { ...controlEffect(control, change, accounts), changes, document },
    replaces: document && resolved.document,
    prepare: (actor) =>
      supported(method.changeControl?.(did, change, actor), 'a change of control'),
  };
}

function refuseFor(obstacle: Obstacle | undefined): void {
  if (obstacle) throw new TesseraError('conflict', obstacleInWords(obstacle));
}

function controlEffect(before: Control, change: ControlChange, accounts: Account[]): Effect {
  const after = controlAfter(before, change);
  const keepsSay = strongestAccount(after, accounts, (it) => actsAs('governor', it));
  return {
    changes: [],
    control: { before: { ...before, proposals: [] }, after },
    irreversible: keepsSay ? undefined : 'gives-up-control',
  };
}

const ACT_TITLES = { approve: 'Approved', execute: 'Carried out', remove: 'Removed' };

export function planProposalAct(
  subject: Subject,
  { proposalId, act }: IntentOf<'proposal'>,
): Details {
  const { identity, method, did, resolved, accounts } = subject;
  const control = supported(subject.control, 'proposals');
  const proposal = control.proposals.find(({ id }) => id === proposalId);
  if (!proposal) throw new TesseraError('conflict', 'That proposal is no longer open.');

  const mayAct = ({ id }: Controller): boolean =>
    act !== 'approve' || !proposal.voters.includes(id);
  const account = strongestAccount(control, accounts, mayAct);
  if (!account) throw new TesseraError('conflict', 'You have already approved this proposal.');

  const { action } = proposal;
  let effect: Effect = { changes: [] };
  if (act !== 'remove') {
    refuseFor(obstacleTo(act, control, proposal));
    if (action.kind === 'changeControl') effect = controlEffect(control, action.change, accounts);
    if (action.kind === 'delete') effect.irreversible = 'deletes';
    if (action.kind === 'update') {
      const { document } = action;
      effect = { changes: changesBetween(resolved.document, document), document };
    }
  }

  return {
    account,
    title: `${ACT_TITLES[act]} a proposal for “${identity.name}”`,
    effect,
    replaces: act === 'execute' && action.kind === 'update' ? resolved.document : undefined,
    prepare: (actor) => supported(method.actOnProposal?.(did, proposal, act, actor), 'proposals'),
  };
}
