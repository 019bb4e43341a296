import type { Session } from '../execution/session.ts';
import { CLOCK, DOCUMENT, ID, IDENTITY, vecMap } from '../move/types.ts';
import type { Clock, Document, Identity, Weights } from '../move/values.ts';
import { abortIdentity } from './aborts.ts';
import { hasDidPrefix } from './document-change.ts';
import { addControllers, requireReachable } from './membership.ts';
import type { MoveFunctions } from './move-function.ts';

interface Founders {
  plain: Weights;
  delegating: Weights;
  threshold: bigint;
}

export function soleController(address: string): Founders {
  return {
    plain: { contents: [{ key: address, value: 1n }] },
    delegating: { contents: [] },
    threshold: 1n,
  };
}

export function createIdentity(
  session: Session,
  document: Document,
  founders: Founders,
  timeMs: bigint,
): Identity {
  // Ids are drawn in the contract's order: the Identity, each cap, last the bag.
  const id = session.newId();
  const committee = { owner: id, controllers: { contents: [] } };
  addControllers(session, committee, founders.plain, false);
  addControllers(session, committee, founders.delegating, true);
  requireReachable(founders.threshold, committee);

  const identity: Identity = {
    id,
    did_doc: {
      ...committee,
      threshold: founders.threshold,
      controlled_value: document,
      active_proposals: [],
      proposals: { id: session.newId(), size: 0n },
      revoked_tokens: { contents: [] },
    },
    legacy_id: null,
    created: timeMs,
    updated: timeMs,
    version: 0n,
    deleted: false,
    deleted_did: false,
  };
  session.share(IDENTITY, identity);
  return identity;
}

/** Unlike the other ways to write a document, this one takes any bytes. */
function newForSender(session: Session, document: Document, clock: Clock): string {
  return createIdentity(session, document, soleController(session.sender), clock.timestamp_ms).id;
}

function newWithControllers(
  session: Session,
  document: Document,
  plain: Weights,
  delegating: Weights,
  threshold: bigint,
  clock: Clock,
): string {
  if (threshold < 1n) abortIdentity('new_with_controllers', 'invalidThreshold');
  if (plain.contents.length === 0) abortIdentity('new_with_controllers', 'noControllers');
  if (document && !hasDidPrefix(document)) abortIdentity('new_with_controllers', 'notADidDocument');
  return createIdentity(session, document, { plain, delegating, threshold }, clock.timestamp_ms).id;
}

const ADDRESS_WEIGHTS = vecMap('address', 'u64');

export const CREATION_FUNCTIONS: MoveFunctions = {
  'pkg::identity::new': { parameters: [DOCUMENT, `&${CLOCK}`], returns: [ID], run: newForSender },
  'pkg::identity::new_with_controllers': {
    parameters: [DOCUMENT, ADDRESS_WEIGHTS, ADDRESS_WEIGHTS, 'u64', `&${CLOCK}`],
    returns: [ID],
    run: newWithControllers,
  },
};
