import { shorten } from '../../base/display/text.ts';
import { TesseraError } from '../../base/errors.ts';
import { isSignedBy, type Jwt, type JwtHeader, signerAddressesOf } from '../../crypto/jwt.ts';
import { isSupportedAlgorithm } from '../../crypto/verify.ts';
import { type Did, didIn } from '../../did/did.ts';
import { soleAddressOf } from '../../did/method-key.ts';
import { invalidCredential } from '../core/checks.ts';
import type { Proven, VerifyContext } from '../core/format.ts';
import { checkCertifiedSignature, keysFromMetadata } from './issuer-keys.ts';
import {
  type CandidateKey,
  candidatesOf,
  keyIdIn,
  keysOf,
  pinnedKeyOf,
  type Role,
  signatureMismatch,
  withOwnId,
} from './signer-keys.ts';

/** RFC 7515, section 4.1.9: case and the prefix make no difference. */
export function mediaTypeOf({ typ = 'jwt' }: JwtHeader): string {
  return typ.toLowerCase().replace(/^application\//, '');
}

export function checkJwtHeader({ header }: Jwt): void {
  // With a MAC, the "public" key would be the secret.
  if (/^(none|HS\d+)$/i.test(header.alg)) {
    throw invalidCredential(`The token has no public-key signature ("alg" is ${header.alg}).`);
  }
  if (header.crit !== undefined) {
    throw invalidCredential(
      "The token's header has critical extensions that Tessera does not know.",
    );
  }
  if (!isSupportedAlgorithm(header.alg)) {
    const feature = shorten(header.alg);
    throw new TesseraError('unsupported', `The algorithm ${feature} is not supported.`, {
      feature,
    });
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
  throw signatureMismatch(role);
}

export async function checkJwtSignature(
  jwt: Jwt,
  signer: string,
  role: Role,
  context: VerifyContext,
): Promise<Proven> {
  checkJwtHeader(jwt);
  const pinned = pinnedKeyOf(role, context);
  if (pinned) return checkSignedByOneOf(jwt, [pinned], role);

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
    { did },
  );
}
