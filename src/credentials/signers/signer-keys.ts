import { shorten } from '../../base/display/text.ts';
import { type ErrorCode, TesseraError } from '../../base/errors.ts';
import type { Jwk } from '../../crypto/jwk.ts';
import { isSignedBy, type Jwt, signerAddressesOf } from '../../crypto/jwt.ts';
import { isSupportedAlgorithm } from '../../crypto/verify.ts';
import { type Did, didIn, fragmentOf } from '../../did/did.ts';
import {
  absoluteId,
  type DidDocument,
  methodsFor,
  methodsOf,
  type VerificationMethod,
  withFragment,
} from '../../did/document.ts';
import { publicKeyOf, readablePublicKeyOf, soleAddressOf } from '../../did/method-key.ts';
import type { ResolutionError } from '../../did/resolver.ts';
import { isKeyDid } from '../../did/single-key.ts';
import { invalidCredential } from '../core/checks.ts';
import type { Proven, VerifyContext } from '../core/format.ts';
import { checkCertifiedSignature, keysFromMetadata } from './issuer-keys.ts';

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
async function candidatesOf(
  did: Did,
  kid: string | undefined,
  role: Role,
  context: VerifyContext,
): Promise<Candidates> {
  if (kid?.startsWith('did:') && didIn(kid) !== did) {
    throw invalidCredential(`The signing key belongs to another DID than the ${role}'s.`);
  }
  const document = await activeDocument(did, role, context);
  const allowed = methodsFor(document, PURPOSES[role].relationship);

  // A DID that is a key has no other, whatever the token calls it.
  if (kid === undefined || kid === did || isKeyDid(did)) {
    return { document, methods: allowed, isNamed: false };
  }

  const fragment = fragmentOf(kid);
  const method = withFragment(document, methodsOf(document), fragment);
  if (!method) throw invalidCredential(`The ${role} has no key named "${shorten(fragment)}".`);
  if (!allowed.includes(method)) {
    throw invalidCredential(`The ${role} does not allow this key to ${PURPOSES[role].action}.`);
  }
  return { document, methods: [method], isNamed: true };
}

function keysOf({ document, methods, isNamed }: Candidates): CandidateKey[] {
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

/** By a key of the DID, or by the key behind an address that it lists. */
export async function checkSignedByDid(
  jwt: Jwt,
  did: Did,
  kid: string | undefined,
  role: Role,
  context: VerifyContext,
): Promise<Proven> {
  const { document, methods, isNamed } = await candidatesOf(did, kid, role, context);
  const withKeys = methods.filter((method) => !soleAddressOf(method));
  const keys = keysOf({ document, methods: withKeys, isNamed });
  if (withKeys.length === methods.length) return checkSignedByOneOf(jwt, keys, role);

  const signers = signerAddressesOf(jwt);
  const method = methods.find((each) => signers.includes(soleAddressOf(each) ?? ''));
  const proven = method ? { keyId: keyIdIn(document, method) } : await signerAmong(jwt, keys);
  if (proven) return proven;
  // A change of owner keeps the method's name, so a former key looks just like a forger's.
  throw invalidCredential(
    `The ${role}'s signature does not match: it is forged, was altered, or is by a former key.`,
  );
}

export async function activeDocument(
  did: Did,
  role: Role,
  { resolver }: Pick<VerifyContext, 'resolver'>,
): Promise<DidDocument> {
  const { didDocument, didDocumentMetadata, didResolutionMetadata } = await resolver.resolve(did);
  if (didDocumentMetadata.deactivated) {
    throw new TesseraError('deactivated', `The ${role}'s DID has been deactivated.`);
  }
  if (didDocument) return didDocument;

  const { error = 'unreachable', message = '' } = didResolutionMetadata;
  throw new TesseraError(ERROR_CODES[error], `The ${role} could not be looked up. ${message}`);
}

export function checkJwtHeader({ header }: Jwt): void {
  // With a MAC, the "public" key would be the secret.
  if (/^(none|HS\d+)$/i.test(header.alg)) {
    throw invalidCredential(`It has no public-key signature ("alg" is ${header.alg}).`);
  }
  if (header.crit !== undefined) {
    throw invalidCredential('Its header has critical extensions that Tessera does not know.');
  }
  if (!isSupportedAlgorithm(header.alg)) {
    throw new TesseraError('unsupported', `The algorithm ${shorten(header.alg)} is not supported.`);
  }
}

async function signerAmong(jwt: Jwt, keys: CandidateKey[]): Promise<Proven | undefined> {
  for (const { jwk, keyId } of keys) {
    if (await isSignedBy(jwt, jwk)) return { keyId };
  }
  return undefined;
}

export async function checkSignedByOneOf(
  jwt: Jwt,
  keys: CandidateKey[],
  role: Role,
): Promise<Proven> {
  const proven = await signerAmong(jwt, keys);
  if (proven) return proven;
  throw invalidCredential(`The ${role}'s signature does not match: it is forged or was altered.`);
}

export async function checkJwtSignature(
  jwt: Jwt,
  signer: string,
  role: Role,
  context: VerifyContext,
): Promise<Proven> {
  checkJwtHeader(jwt);
  if (role === 'issuer' && context.issuerKey) {
    return checkSignedByOneOf(jwt, [withOwnId(context.issuerKey)], role);
  }

  const did = didIn(signer);
  const { kid, x5c } = jwt.header;
  if (did) return checkSignedByDid(jwt, did, kid, role, context);
  if (role === 'holder') throw new TesseraError('unsupported', 'The holder is not named by a DID.');
  if (x5c === undefined) {
    const keys = await keysFromMetadata(signer, kid, context);
    return checkSignedByOneOf(jwt, keys.map(withOwnId), role);
  }
  await checkCertifiedSignature(jwt, signer, context);
  return {};
}

/** For a key that the issuer has published in a key set, or that the verifier has pinned. */
export function withOwnId(jwk: Jwk): CandidateKey {
  return { jwk, keyId: jwk.kid };
}
