import type { ReactNode } from 'react';
import { count, shorten } from '../../../src/base/display/text.ts';
import type { Control, ControlChange, ProposalAct } from '../../../src/did/control.ts';
import type { ControlView, ObstacleView } from '../../../src/wallet/identities/control-view.ts';
import { Button, LinkButton } from '../components/Button.tsx';
import { Badge, Callout } from '../components/feedback.tsx';
import { formatDate } from '../components/time.ts';
import { ChangeList } from '../documents/ChangeList.tsx';
import type { IdentityProps } from '../identities/IdentityScreen.tsx';
import { beginWrite } from '../writes/flow.ts';

type Proposal = ControlView['proposals'][number];

const TITLES = {
  update: 'Update the document',
  deactivate: 'Deactivate the identity',
  delete: 'Delete the DID for good',
  changeControl: 'Change the controllers',
  unknown: 'Something that Tessera cannot read',
};

const VERBS: Record<ProposalAct, string> = {
  approve: 'Approve',
  execute: 'Carry out',
  remove: 'Remove',
};

interface ProposalCardProps extends IdentityProps {
  control: ControlView;
  proposal: Proposal;
}

export function ProposalCard({ identity, control, proposal }: ProposalCardProps): ReactNode {
  const { action, votes, expired, expiresAt, changes, obstacle } = proposal;
  const hasPassed = votes >= control.threshold;
  const act = identity.can.changeControl ? nextAct(proposal, control) : undefined;

  function begin(chosen: ProposalAct): void {
    beginWrite({
      intent: { kind: 'proposal', identityId: identity.id, proposalId: proposal.id, act: chosen },
      verb: VERBS[chosen],
      lead: `The proposal: ${TITLES[action.kind].toLowerCase()}.`,
      doneRoute: `/identities/${identity.id}/control`,
    });
  }

  return (
    <article className="panel">
      <div className="spread">
        <h3>{TITLES[action.kind]}</h3>
        <Badge tone={expired ? 'bad' : hasPassed && !obstacle ? 'good' : 'warning'}>
          {expired ? 'Expired' : `${votes} of ${count(control.threshold, 'vote')}`}
        </Badge>
      </div>
      {action.kind === 'update' && <ChangeList changes={changes} />}
      {action.kind === 'changeControl' && <p>{changeInWords(action.change, control)}</p>}
      {obstacle && (
        <Callout tone="warning">
          {obstacle.reason} {adviceOn(obstacle, hasPassed)}
        </Callout>
      )}
      {!expired && (
        <p className="hint">
          {expiresAt ? `Open until about ${formatDate(expiresAt)}.` : 'It never expires.'}
          {!act && !obstacle && ' It is waiting for the other controllers.'}
          {obstacle && expiresAt && ' After that it can be removed.'}
        </p>
      )}
      {act && (
        <Button tone={act === 'remove' ? 'plain' : 'primary'} onClick={() => begin(act)}>
          {VERBS[act]}…
        </Button>
      )}
      {obstacle && identity.can.changeControl && (
        <LinkButton href="/control/edit">Propose another change…</LinkButton>
      )}
    </article>
  );
}

function nextAct(proposal: Proposal, { threshold }: Control): ProposalAct | undefined {
  if (proposal.action.kind === 'unknown') return undefined;
  if (proposal.expired) return 'remove';
  if (proposal.obstacle) return undefined;
  if (proposal.votes >= threshold) return 'execute';
  return proposal.awaitsOwnVote ? 'approve' : undefined;
}

function adviceOn({ kind }: ObstacleView, hasPassed: boolean): string {
  if (kind === 'outdated') return 'Propose it again if it is still wanted.';
  if (kind === 'too-many-proposals') return 'Carry some of them out, or let them expire.';
  return hasPassed
    ? 'Tessera will not carry it out, but another tool could. Adding controllers with enough votes makes it safe.'
    : 'Tessera will not approve it. Add a controller first, or propose it with fewer votes needed.';
}

function changeInWords(change: ControlChange, control: Control): string {
  const nameOf = (id: string): string =>
    shorten(control.controllers.find((controller) => controller.id === id)?.address ?? id);
  const { add, remove, reweigh, threshold = control.threshold } = change;
  return [
    ...add.map(({ address, weight }) => `Add ${shorten(address)} with ${count(weight, 'vote')}.`),
    ...remove.map((id) => `Remove ${nameOf(id)}.`),
    ...reweigh.map(({ id, weight }) => `Give ${nameOf(id)} ${count(weight, 'vote')}.`),
    ...(threshold === control.threshold ? [] : [`Require ${count(threshold, 'vote')}.`]),
  ].join(' ');
}
