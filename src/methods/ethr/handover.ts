import { TesseraError } from '../../base/errors.ts';
import { addressInAccountId } from '../../crypto/ethereum-address.ts';
import type { ControlChange } from '../../did/control.ts';
import { type DidDocument, idOfEntry, type VerificationMethod } from '../../did/document.ts';
import { parseAddress, ZERO_ADDRESS } from './accounts.ts';
import { isOwnerEntry, ownerMethods } from './document.ts';
import { parseEthrDid } from './ethr-did.ts';

export function afterHandover(
  document: DidDocument,
  chainId: number,
  change: ControlChange,
): DidDocument {
  const owner = addressInAccountId(document.verificationMethod?.[0]?.blockchainAccountId);
  // A deactivated document lists no owner.
  if (!owner) return document;

  const own = ownerMethods(parseEthrDid(document.id), chainId, findSuccessor(change, owner));
  const others = <T extends string | VerificationMethod>(list: T[] = []): T[] =>
    list.filter((entry) => !isOwnerEntry(entry));
  return {
    ...document,
    verificationMethod: [...own, ...others(document.verificationMethod)],
    authentication: [...own.map(idOfEntry), ...others(document.authentication)],
    assertionMethod: [...own.map(idOfEntry), ...others(document.assertionMethod)],
  };
}

/** The one address that a change puts in the place of `owner`. */
export function findSuccessor(change: ControlChange, owner: string): string {
  const { add, remove, reweigh, threshold = 1 } = change;
  const [added] = add;
  const replaces = remove.length === 1 && remove[0]?.toLowerCase() === owner.toLowerCase();
  if (!added || add.length > 1 || !replaces || reweigh.length > 0 || threshold !== 1) {
    throw new TesseraError(
      'invalid-update',
      'A did:ethr has exactly one controller. Name one address to replace the present one.',
    );
  }

  const successor = parseAddress(added.address);
  if (successor === ZERO_ADDRESS) {
    throw new TesseraError(
      'invalid-update',
      'Handing control to the zero address would deactivate the DID for good.',
    );
  }
  if (successor.toLowerCase() === owner.toLowerCase()) {
    throw new TesseraError('invalid-update', 'That address already controls this DID.', {
      address: successor,
    });
  }
  return successor;
}
