import { withAccountNames } from '../../base/display/account-names.ts';
import { type Change, changesBetween } from '../../did/changes.ts';
import type { Control, Controller, Proposal } from '../../did/control.ts';
import { type Obstacle, obstacleInWords, obstacleToNextAct } from '../../did/control-dead-ends.ts';
import type { DidDocument } from '../../did/document.ts';
import type { Account } from '../core/accounts.ts';

/** Why a proposal may not be approved or carried out. */
export type ObstacleView = Obstacle & { reason: string };

export interface ControlView extends Control {
  controllers: (Controller & { accountName?: string })[];
  proposals: (Proposal & { changes: Change[]; awaitsOwnVote: boolean; obstacle?: ObstacleView })[];
}

export function controlView(
  control: Control,
  accounts: Account[],
  document?: DidDocument,
): ControlView {
  const controllers = withAccountNames(control.controllers, accounts);
  const proposals = control.proposals.map((proposal) => ({
    ...proposal,
    changes:
      proposal.action.kind === 'update' && document
        ? changesBetween(document, proposal.action.document)
        : [],
    awaitsOwnVote: controllers.some(
      ({ id, accountName }) => accountName !== undefined && !proposal.voters.includes(id),
    ),
    obstacle: obstacleView(obstacleToNextAct(control, proposal)),
  }));
  return { ...control, controllers, proposals };
}

function obstacleView(obstacle: Obstacle | undefined): ObstacleView | undefined {
  return obstacle && { ...obstacle, reason: obstacleInWords(obstacle) };
}
