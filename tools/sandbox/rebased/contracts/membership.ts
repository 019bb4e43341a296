/** Who may act for an Identity, and with what weight. */
import type { Session } from '../execution/session.ts';
import { CAP, ID, IDENTITY, TOKEN } from '../move/types.ts';
import type { Cap, Identity, Multicontroller, Token, Weights } from '../move/values.ts';
import { abortMulticontroller } from './aborts.ts';
import { insertId, removeId, removeWeight, totalWeight, weightOf } from './collections.ts';
import { issueCap, requirePermission } from './controller.ts';
import type { MoveFunctions } from './move-function.ts';

type Committee = Pick<Multicontroller, 'owner' | 'controllers'>;

/** Returns the voting weight behind the token. */
export function authorise(multi: Multicontroller, token: Token, permission: number): bigint {
  const weight = weightOf(multi.controllers, token.controller);
  if (weight === undefined || multi.revoked_tokens.contents.includes(token.id)) {
    abortMulticontroller('assert_is_member', 'invalidController');
  }
  requirePermission(token, permission);
  return weight;
}

export function addControllers(
  session: Session,
  committee: Committee,
  recipients: Weights,
  canDelegate: boolean,
): void {
  for (const { key: address, value: weight } of recipients.contents) {
    const capId = issueCap(session, committee.owner, address, canDelegate);
    committee.controllers.contents.push({ key: capId, value: weight });
  }
}

export function requireReachable(threshold: bigint, committee: Committee): void {
  if (threshold > totalWeight(committee.controllers)) {
    abortMulticontroller('set_threshold', 'invalidThreshold');
  }
}

function isMember(identity: Identity, cap: Cap): boolean {
  return weightOf(identity.did_doc.controllers, cap.id) !== undefined;
}

function revokeToken(_session: Session, identity: Identity, cap: Cap, tokenId: string): void {
  if (!isMember(identity, cap)) abortMulticontroller('revoke_token', 'invalidController');
  insertId(identity.did_doc.revoked_tokens, tokenId);
}

function unrevokeToken(_session: Session, identity: Identity, cap: Cap, tokenId: string): void {
  if (!isMember(identity, cap)) abortMulticontroller('unrevoke_token', 'invalidController');
  removeId(identity.did_doc.revoked_tokens, tokenId);
}

function destroyToken(session: Session, identity: Identity, token: Token): void {
  const revoked = identity.did_doc.revoked_tokens;
  if (revoked.contents.includes(token.id)) removeId(revoked, token.id);
  session.delete(token.id);
}

/** A cap that still counts can be destroyed only once the whole Identity is retired. */
function destroyCap(session: Session, identity: Identity, cap: Cap): void {
  const stillCounts = isMember(identity, cap);
  if (cap.controller_of !== identity.id || (stillCounts && !identity.deleted)) {
    abortMulticontroller('destroy_controller_cap', 'invalidController');
  }
  if (stillCounts) removeWeight(identity.did_doc.controllers, cap.id);
  session.delete(cap.id);
}

const SELF = `&mut ${IDENTITY}`;

export const MEMBERSHIP_FUNCTIONS: MoveFunctions = {
  'pkg::identity::revoke_token': { parameters: [SELF, `&${CAP}`, ID], run: revokeToken },
  'pkg::identity::unrevoke_token': { parameters: [SELF, `&${CAP}`, ID], run: unrevokeToken },
  'pkg::identity::destroy_delegation_token': { parameters: [SELF, TOKEN], run: destroyToken },
  'pkg::identity::destroy_controller_cap': { parameters: [SELF, CAP], run: destroyCap },
};
