import { shorten } from '../../base/display/text.ts';
import { type ErrorCode, TesseraError } from '../../base/errors.ts';
import type { Jwk } from '../../crypto/jwk.ts';
import { type Did, didIn, fragmentOf } from '../../did/did.ts';
import {
  absoluteId,
  type DidDocument,
  methodsFor,
  methodsOf,
  type VerificationMethod,
  withFragment,
} from '../../did/document.ts';
import { publicKeyOf, readablePublicKeyOf } from '../../did/method-key.ts';
import type { ResolutionError } from '../../did/resolver.ts';
import { isKeyDid } from '../../did/single-key.ts';
import { invalidCredential } from '../core/checks.ts';
import type { DidSigner, PresentOptions, Proven, VerifyContext } from '../core/format.ts';

export type Role = 'issuer' | 'holder';

export const PURPOSES = {
  issuer: { relationship: 'assertionMethod', action: 'issue credentials' },
  holder: { relationship: 'authentication', action: 'sign in or present' },
} as const;

const ERROR_CODES: Record<ResolutionError, ErrorCode> = {
  invalidDid: 'invalid-did',
  notFound: 'not-found',
  invalidDocument: 'invalid-document',
  methodNotSupported: 'method-not-supported',
  networkNotConfigured: 'network-not-configured',
  unreachable: 'unreachable',
};

/** A key that may have signed, and what a signature by it would show. */
export interface CandidateKey extends Proven {
  jwk: Jwk;
}

interface Candidates {
  document: DidDocument;
  methods: VerificationMethod[];
  /** The token names the one method, so a key that cannot be read is an error. */
  isNamed: boolean;
}

/**
 * The methods that may have signed for a DID. Always from its current document: were a token allowed
 * to name a version, a stolen key would outlive its rotation.
 */
export async function candidatesOf(
  did: Did,
  kid: string | undefined,
  role: Role,
  context: VerifyContext,
): Promise<Candidates> {
  if (kid?.startsWith('did:') && didIn(kid) !== did) {
    throw invalidCredential(`The signing key belongs to another DID than the ${role}'s.`, {
      did,
      entry: kid,
    });
  }
  const document = await activeDocument(did, role, context);
  const allowed = methodsFor(document, PURPOSES[role].relationship);

  // A DID that is a key has no other, whatever the token calls it.
  if (kid === undefined || kid === did || isKeyDid(did)) {
    return { document, methods: allowed, isNamed: false };
  }

  const fragment = fragmentOf(kid);
  const method = withFragment(document, methodsOf(document), fragment);
  const details = { did, entry: fragment };
  if (!method)
    throw invalidCredential(`The ${role} has no key named "${shorten(fragment)}".`, details);
  if (!allowed.includes(method)) {
    throw invalidCredential(
      `The ${role} does not allow this key to ${PURPOSES[role].action}.`,
      details,
    );
  }
  return { document, methods: [method], isNamed: true };
}

export function keysOf({ document, methods, isNamed }: Candidates): CandidateKey[] {
  return methods.flatMap((method) => {
    const jwk = (isNamed ? publicKeyOf : readablePublicKeyOf)(method);
    return jwk ? { jwk, keyId: keyIdIn(document, method) } : [];
  });
}

/** A document can list a key under an id in another DID, for which it cannot vouch. */
export function keyIdIn(document: DidDocument, method: VerificationMethod): string | undefined {
  const id = absoluteId(document, method.id);
  return id.startsWith(`${document.id}#`) ? id : undefined;
}

export async function keysOfDid(
  did: Did,
  kid: string | undefined,
  role: Role,
  context: VerifyContext,
): Promise<CandidateKey[]> {
  return keysOf(await candidatesOf(did, kid, role, context));
}

export async function activeDocument(
  did: Did,
  role: Role,
  { resolver }: Pick<VerifyContext, 'resolver'>,
): Promise<DidDocument> {
  const { didDocument, didDocumentMetadata, didResolutionMetadata } = await resolver.resolve(did);
  if (didDocumentMetadata.deactivated) {
    throw new TesseraError('deactivated', `The ${role}'s DID has been deactivated.`, { did });
  }
  if (didDocument) return didDocument;

  const { error = 'unreachable', message = '' } = didResolutionMetadata;
  throw new TesseraError(ERROR_CODES[error], `The ${role} could not be looked up. ${message}`, {
    did,
  });
}

/** For a key that the issuer has published in a key set, or that the verifier has pinned. */
export function withOwnId(jwk: Jwk): CandidateKey {
  return { jwk, keyId: jwk.kid };
}

/** A pinned key is the issuer's, and never speaks for a holder. */
export function pinnedKeyOf(role: Role, { issuerKey }: VerifyContext): CandidateKey | undefined {
  return role === 'issuer' && issuerKey ? withOwnId(issuerKey) : undefined;
}

/** For a format whose presentations a holder signs. */
export function requireHolder({ holder }: PresentOptions): DidSigner {
  if (holder) return holder;
  throw boundToNobody();
}

export function boundToNobody(): TesseraError {
  return new TesseraError(
    'unsupported',
    'The credential is bound to no holder. Share it as it is.',
  );
}

export function signatureMismatch(role: Role): TesseraError {
  return invalidCredential(`The ${role}'s signature does not match: it is forged or was altered.`);
}
