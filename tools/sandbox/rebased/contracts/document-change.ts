/** Updating, deactivating and deleting the DID document, and retiring the whole Identity. */
import type { Session } from '../execution/session.ts';
import { runtimeFailure } from '../move/failure.ts';
import { CLOCK, DELETE, DOCUMENT, ID, option, UPDATE } from '../move/types.ts';
import type { Clock, Document, Identity, Token, Update } from '../move/values.ts';
import { abortIdentity } from './aborts.ts';
import type { MoveFunctions } from './move-function.ts';
import { announce, IDENTITY_AND_TOKEN, propose, takePassed } from './proposals.ts';

const DID_PREFIX = new TextEncoder().encode('DID');

/** The contract indexes without checking the length, so "DI" fails in the VM and not by abort. */
export function hasDidPrefix(document: Uint8Array): boolean {
  return DID_PREFIX.every((byte, index) => {
    if (index >= document.length) throw runtimeFailure();
    return document[index] === byte;
  });
}

function proposeUpdate(
  session: Session,
  identity: Identity,
  token: Token,
  document: Document,
  expiration: bigint | null,
  clock: Clock,
): string | null {
  if (identity.deleted || identity.deleted_did) abortIdentity('propose_update', 'deleted');
  if (document && document.length > 0 && !hasDidPrefix(document)) {
    abortIdentity('propose_update', 'notADidDocument');
  }
  return propose(session, identity, token, {
    actionType: UPDATE,
    action: { new_value: document },
    expiration,
    execute: (id) => executeUpdate(session, identity, token, id, clock),
  });
}

function executeUpdate(
  session: Session,
  identity: Identity,
  token: Token,
  id: string,
  clock: Clock,
): void {
  if (identity.deleted || identity.deleted_did) abortIdentity('execute_update', 'deleted');
  const { new_value: document } = takePassed(session, identity, token, UPDATE, id) as Update;
  identity.did_doc.controlled_value = document;
  identity.deleted_did = document === null;
  identity.updated = clock.timestamp_ms;
  announceTwice(session, identity, token, id);
}

function proposeDeletion(
  session: Session,
  identity: Identity,
  token: Token,
  expiration: bigint | null,
  clock: Clock,
): string | null {
  if (identity.deleted) abortIdentity('propose_deletion', 'deleted');
  return propose(session, identity, token, {
    actionType: DELETE,
    action: { dummy_field: false },
    expiration,
    execute: (id) => executeDeletion(session, identity, token, id, clock),
  });
}

/** Leaves `deleted_did` as it was, so a reader has to look at both flags. */
function executeDeletion(
  session: Session,
  identity: Identity,
  token: Token,
  id: string,
  clock: Clock,
): void {
  if (identity.deleted) abortIdentity('execute_deletion', 'deleted');
  takePassed(session, identity, token, DELETE, id);
  identity.did_doc.controlled_value = null;
  identity.deleted = true;
  identity.updated = clock.timestamp_ms;
  announceTwice(session, identity, token, id);
}

/** The contract emits the event both when it takes the proposal and when it has applied it. */
function announceTwice(session: Session, identity: Identity, token: Token, proposal: string): void {
  announce(session, identity, token, { proposal, executed: true });
  announce(session, identity, token, { proposal, executed: true });
}

const EXECUTION_PARAMETERS = [...IDENTITY_AND_TOKEN, ID, `&${CLOCK}`];

export const DOCUMENT_FUNCTIONS: MoveFunctions = {
  'pkg::identity::propose_update': {
    parameters: [...IDENTITY_AND_TOKEN, DOCUMENT, option('u64'), `&${CLOCK}`],
    returns: [option(ID)],
    run: proposeUpdate,
  },
  'pkg::identity::execute_update': { parameters: EXECUTION_PARAMETERS, run: executeUpdate },
  'pkg::identity::propose_deletion': {
    parameters: [...IDENTITY_AND_TOKEN, option('u64'), `&${CLOCK}`],
    returns: [option(ID)],
    run: proposeDeletion,
  },
  'pkg::identity::execute_deletion': { parameters: EXECUTION_PARAMETERS, run: executeDeletion },
};
