/** The life of a proposal, whatever it proposes. */
import type { Session } from '../execution/session.ts';
import { checkedU64 } from '../move/failure.ts';
import { APPROVED_EVENT, ID, IDENTITY, PROPOSAL_EVENT, proposalOf, TOKEN } from '../move/types.ts';
import type { Identity, Proposal, Token } from '../move/values.ts';
import { abortMulticontroller } from './aborts.ts';
import { PERMISSION, requirePermission } from './controller.ts';
import { addToBag, borrowFromBag, deleteFromBag } from './dynamic-fields.ts';
import { authorise } from './membership.ts';
import type { MoveFunctions } from './move-function.ts';

/** The first two parameters of every function that a controller calls with a token. */
export const IDENTITY_AND_TOKEN = [`&mut ${IDENTITY}`, `&${TOKEN}`];

interface Motion {
  actionType: string;
  action: object;
  expiration: bigint | null;
  execute: (proposalId: string) => void;
}

/** Executes at once if the author's weight suffices. Returns the id of a proposal left pending. */
export function propose(
  session: Session,
  identity: Identity,
  token: Token,
  motion: Motion,
): string | null {
  const multi = identity.did_doc;
  const votes = authorise(multi, token, PERMISSION.create);
  const proposal: Proposal = {
    id: session.newId(),
    votes,
    voters: { contents: [token.controller] },
    expiration_epoch: motion.expiration,
    action: motion.action,
  };
  addToBag(session, multi.proposals, proposalOf(motion.actionType), proposal);
  multi.active_proposals.push(proposal.id);

  if (votes >= multi.threshold) {
    motion.execute(proposal.id);
    return null;
  }
  announce(session, identity, token, { proposal: proposal.id, executed: false });
  return proposal.id;
}

/** Removes a proposal that has passed and returns its action. */
export function takePassed(
  session: Session,
  identity: Identity,
  token: Token,
  actionType: string,
  id: string,
): unknown {
  authorise(identity.did_doc, token, PERMISSION.execute);
  const proposal = find(session, identity, actionType, id);
  if (proposal.votes < identity.did_doc.threshold) {
    abortMulticontroller('execute_proposal', 'tooFewVotes');
  }
  if (isExpired(session, proposal)) abortMulticontroller('execute_proposal', 'expired');
  remove(session, identity, id);
  return proposal.action;
}

export function announce(
  session: Session,
  identity: Identity,
  token: Token,
  news: { proposal: string; executed: boolean },
): void {
  session.emit(PROPOSAL_EVENT, { identity: identity.id, controller: token.id, ...news });
}

function find(session: Session, identity: Identity, actionType: string, id: string): Proposal {
  return borrowFromBag(session, identity.did_doc.proposals, proposalOf(actionType), id) as Proposal;
}

function remove(session: Session, { did_doc: multi }: Identity, id: string): void {
  deleteFromBag(session, multi.proposals, id);
  multi.active_proposals = multi.active_proposals.filter((active) => active !== id);
}

function isExpired(session: Session, { expiration_epoch: expiration }: Proposal): boolean {
  return expiration !== null && expiration < session.epoch;
}

/** Never executes, and does not mind expiry. */
function approve(session: Session, identity: Identity, token: Token, id: string): void {
  const weight = authorise(identity.did_doc, token, PERMISSION.approve);
  const proposal = find(session, identity, session.typeArgument(), id);
  if (proposal.voters.contents.includes(token.controller)) {
    abortMulticontroller('approve_proposal', 'alreadyVoted');
  }
  proposal.voters.contents.push(token.controller);
  proposal.votes = checkedU64(proposal.votes + weight);
  if (proposal.votes >= identity.did_doc.threshold) {
    session.emit(APPROVED_EVENT, { identity: identity.id, proposal: id });
  }
}

/** The contract asks for the permission only, not for membership; once retired, for nothing. */
function discard(session: Session, identity: Identity, token: Token, id: string): void {
  if (!identity.deleted) requirePermission(token, PERMISSION.delete);
  const proposal = find(session, identity, session.typeArgument(), id);
  if (!identity.deleted && proposal.votes > 0n && !isExpired(session, proposal)) {
    abortMulticontroller('delete_proposal', 'cannotDelete');
  }
  remove(session, identity, id);
}

const ON_A_PROPOSAL = { typeParameters: 1, parameters: [...IDENTITY_AND_TOKEN, ID] };

export const PROPOSAL_FUNCTIONS: MoveFunctions = {
  'pkg::identity::approve_proposal': { ...ON_A_PROPOSAL, run: approve },
  'pkg::identity::delete_proposal': { ...ON_A_PROPOSAL, run: discard },
};
