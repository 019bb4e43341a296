/** Controller caps and the delegation tokens through which they act. */
import type { Session } from '../execution/session.ts';
import { abort } from '../move/failure.ts';
import { BORROW, CAP, NEW_TOKEN_EVENT, TOKEN } from '../move/types.ts';
import type { Borrow, Cap, Token } from '../move/values.ts';
import type { MoveFunctions } from './move-function.ts';

const CANNOT_DELEGATE = 0;
const PERMISSION_MISSING = 1;
const WRONG_BORROW = 0;
const WRONG_VALUE = 1;
const OPTION_NOT_SET = 0x40001;

export const PERMISSION = { create: 1, approve: 2, execute: 4, delete: 8, all: 0xffffffff };

export function requirePermission(token: Token, permission: number): void {
  if ((token.permissions & permission) === 0) {
    abort('pkg::controller::assert_has_permission', PERMISSION_MISSING);
  }
}

/** Sends a new cap to `recipient` and returns its id. */
export function issueCap(
  session: Session,
  identityId: string,
  recipient: string,
  canDelegate: boolean,
): string {
  // Ids are drawn in the contract's order: cap, inner token, referent.
  const head = { id: session.newId(), controller_of: identityId };
  const token = mintToken(session, head, PERMISSION.all);
  const cap: Cap = {
    ...head,
    can_delegate: canDelegate,
    access_token: { id: session.newId(), value: token },
  };
  session.put(CAP, cap, { AddressOwner: recipient });
  return cap.id;
}

function mintToken(
  session: Session,
  cap: Pick<Cap, 'id' | 'controller_of'>,
  permissions: number,
): Token {
  const id = session.newId();
  session.emit(NEW_TOKEN_EVENT, { controller: cap.id, token: id, permissions });
  return { id, permissions, controller: cap.id, controller_of: cap.controller_of };
}

function delegate(session: Session, cap: Cap, permissions = PERMISSION.all): Token {
  if (!cap.can_delegate) abort('pkg::controller::delegate_with_permissions', CANNOT_DELEGATE);
  return mintToken(session, cap, permissions);
}

function borrow(_session: Session, cap: Cap): [Token, Borrow] {
  const token = cap.access_token.value ?? abort('0x1::option::extract', OPTION_NOT_SET);
  cap.access_token.value = null;
  return [token, { ref: cap.access_token.id, obj: token.id }];
}

function putBack(_session: Session, cap: Cap, token: Token, receipt: Borrow): void {
  if (receipt.obj !== token.id) abort('0x2::borrow::put_back', WRONG_VALUE);
  if (receipt.ref !== cap.access_token.id) abort('0x2::borrow::put_back', WRONG_BORROW);
  cap.access_token.value = token;
}

export const CONTROLLER_FUNCTIONS: MoveFunctions = {
  'pkg::controller::borrow': { parameters: [`&mut ${CAP}`], returns: [TOKEN, BORROW], run: borrow },
  'pkg::controller::put_back': { parameters: [`&mut ${CAP}`, TOKEN, BORROW], run: putBack },
  'pkg::controller::delegate': { parameters: [`&${CAP}`], returns: [TOKEN], run: delegate },
  'pkg::controller::delegate_with_permissions': {
    parameters: [`&${CAP}`, 'u32'],
    returns: [TOKEN],
    run: delegate,
  },
};
