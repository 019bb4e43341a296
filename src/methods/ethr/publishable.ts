import { asList, sameJson } from '../../base/json.ts';
import { addressInAccountId } from '../../crypto/ethereum-address.ts';
import { type DidDocument, methodsOf, relationshipsOf } from '../../did/document.ts';
import { toChecksumAddress } from './accounts.ts';
import { isOwnerEntry, ownerMethods } from './document.ts';
import { parseEthrDid } from './ethr-did.ts';
import { invalidUpdate, keyEntry, purposeOf, serviceEntry } from './to-entries.ts';

const PUBLISHABLE_MEMBERS = [
  '@context',
  'id',
  'verificationMethod',
  'authentication',
  'assertionMethod',
  'keyAgreement',
  'service',
];

const REASONS = new Map([
  ['alsoKnownAs', 'A did:ethr cannot list other names (alsoKnownAs).'],
  [
    'controller',
    'A did:ethr cannot name another DID as its controller. Hand over control instead.',
  ],
  ['capabilityInvocation', 'A key of a did:ethr cannot be used for capability invocation.'],
  ['capabilityDelegation', 'A key of a did:ethr cannot be used for capability delegation.'],
]);

/** Refuses what the registry has no way to say. Without `owner`, the document's word is taken. */
export function checkPublishable(document: DidDocument, chainId: number, owner?: string): void {
  for (const [name, value] of Object.entries(document)) {
    if (PUBLISHABLE_MEMBERS.includes(name) || asList(value).length === 0) continue;
    throw invalidUpdate(REASONS.get(name) ?? `A did:ethr cannot have the property "${name}".`, {
      path: name,
    });
  }
  checkOwnerEntries(document, chainId, owner);

  for (const method of methodsOf(document).filter((method) => !isOwnerEntry(method))) {
    // Other software may have published a kind of key that Tessera would not add. It can stay.
    if (/#delegate-\d+$/.test(method.id) && !method.publicKeyJwk) purposeOf(document, method);
    else keyEntry(document, method);
  }
  document.service?.forEach(serviceEntry);
}

function checkOwnerEntries(document: DidDocument, chainId: number, owner?: string): void {
  const entries = methodsOf(document).filter(isOwnerEntry);
  const address = owner ?? addressInAccountId(entries[0]?.blockchainAccountId);
  const subject = parseEthrDid(document.id);
  if (!address || !sameJson(entries, ownerMethods(subject, chainId, toChecksumAddress(address)))) {
    throw invalidUpdate(
      '#controller and #controllerKey stand for the owner of a did:ethr, and cannot be added, ' +
        'changed or removed. Hand over control to another key instead.',
    );
  }
  const uses = ['authentication', 'assertionMethod'];
  if (!entries.every((entry) => sameJson(relationshipsOf(document, entry), uses))) {
    throw invalidUpdate('The uses of #controller and #controllerKey are fixed in a did:ethr.');
  }
}
