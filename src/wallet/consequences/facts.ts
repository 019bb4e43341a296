/** Gathers what the rules need, from what is stored and without the network. */
import { hostOf } from '../../base/display/text.ts';
import { linkedOrigins } from '../../credentials/verification/domain-linkage.ts';
import type { CredentialSummary } from '../../credentials/core/format.ts';
import { thumbprintOf } from '../../crypto/jwk.ts';
import { keysOf, type KeySummary } from '../../did/changes.ts';
import { didIn, fragmentOf } from '../../did/did.ts';
import { absoluteId, type DidDocument } from '../../did/document.ts';
import { readablePublicKeyOf, soleAddressOf } from '../../did/method-key.ts';
import type { DidMethod } from '../../did/method.ts';
import { didJwkOf, didKeyOf, isKeyDid } from '../../did/single-key.ts';
import type { Records } from '../../vault/records.ts';
import type { CredentialCard, Standing } from '../credentials/cards.ts';
import { boundKeyIdOf } from '../credentials/obstacles.ts';
import { credentialIdOf } from '../credentials/records.ts';
import { Keyring } from '../identities/keyring.ts';
import type { IssuedView } from '../issuing/issuer.ts';
import { revocationListOf } from '../identities/revocation-list.ts';
import type { DocumentFacts, Held, KeyFacts, Signed } from './rules.ts';

/** Nothing is lost with these. */
const SPENT: Standing[] = ['expired', 'revoked', 'invalid'];

export async function factsOf(
  document: DidDocument,
  method: DidMethod | undefined,
  records: Records,
): Promise<DocumentFacts> {
  const keyring = new Keyring(records);
  // These are tied to their names only when the document is read back.
  const isBoundLater = method?.profile.namesEntries ?? method?.lifecycle?.kind === 'hosted';

  async function factsOfKey({ method: key, relationships }: KeySummary): Promise<KeyFacts> {
    const listed = readablePublicKeyOf(key);
    const thumbprint = listed && thumbprintOf(listed);
    const isInVault = isBoundLater && thumbprint && (await keyring.storage.exists(thumbprint));
    const held = isInVault ? listed : (await keyring.signerOf(key))?.publicJwk;
    return {
      id: absoluteId(document, key.id),
      material: thumbprint ?? soleAddressOf(key) ?? JSON.stringify(key),
      uses: relationships,
      isHeld: held !== undefined,
      keyDids: held ? [didJwkOf(held), didKeyOf(held)] : [],
    };
  }

  const list = revocationListOf(document);
  return {
    keys: await Promise.all(keysOf(document).map(factsOfKey)),
    revocationListId: list && absoluteId(document, list.id),
    websites: linkedOrigins(document).map(hostOf),
  };
}

export function heldAmong(cards: CredentialCard[]): Held[] {
  return cards.flatMap((card) => {
    const { id, title, holder, standing } = card;
    if (holder === undefined || SPENT.includes(standing)) return [];
    return [{ id, title, holder: didIn(holder) ?? holder, keyId: boundKeyIdOf(card) }];
  });
}

/** One that is both in the register and among the person's own counts once. */
export function signedBy(
  did: string,
  register: IssuedView[],
  cards: CredentialCard[],
  now: number,
): Signed[] {
  const keyIdOf = ({ keyId }: CredentialSummary): string | undefined =>
    keyId === undefined || keyId === did || isKeyDid(did)
      ? undefined
      : `${did}#${fragmentOf(keyId)}`;

  const signed = new Map<string, Signed>();
  for (const card of cards) {
    const { id, title, issuer, standing } = card;
    if (didIn(issuer) !== did || SPENT.includes(standing)) continue;
    signed.set(id, { id, title, keyId: keyIdOf(card), isRevocable: false });
  }
  for (const { encoded, title, summary, revoked, index } of register) {
    const id = credentialIdOf(encoded);
    if (revoked || (summary.validUntil ?? Infinity) < now) signed.delete(id);
    else signed.set(id, { id, title, keyId: keyIdOf(summary), isRevocable: index !== undefined });
  }
  return [...signed.values()];
}
