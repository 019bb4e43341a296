import { callbacksFor } from '../library.ts';
import { calculateX509HashClientIdPrefixValue } from '@openid4vc/openid4vp';
import { plainText } from '../../base/display/text.ts';
import { hasCode, TesseraError } from '../../base/errors.ts';
import type { Jwk } from '../../crypto/jwk.ts';
import { isSignedBy, type Jwt } from '../../crypto/jwt.ts';
import { didIn, fragmentOf } from '../../did/did.ts';
import { methodsFor, withFragment } from '../../did/document.ts';
import { publicKeyOf } from '../../did/method-key.ts';
import type { OpenIdContext } from '../context.ts';
import type { ClientId } from './client-id.ts';
import { invalidRequest, quoted } from './errors.ts';
import type { VerifierName } from './types.ts';

/** Throws unless the client id's owner made the request. The API has no `address` to answer to. */
export async function identifyVerifier(
  client: ClientId,
  signed: Jwt | undefined,
  address: URL | undefined,
  context: OpenIdContext,
): Promise<VerifierName> {
  if (client.prefix === 'redirect_uri') {
    if (signed || !address) {
      throw invalidRequest('The request is signed, but names no key to check that with.');
    }
    return { name: address.host, proof: 'none' };
  }
  if (!signed) throw invalidRequest(`The request names ${quoted(client.name)} but is not signed.`);
  if (client.prefix !== 'decentralized_identifier') {
    return identifyByCertificate(client, signed, address, context);
  }
  await checkSignature(signed, await keyOfDid(client.name, signed.header.kid, context));
  return { name: client.name, proof: 'did' };
}

async function keyOfDid(
  name: string,
  kid: string | undefined,
  { resolver }: OpenIdContext,
): Promise<Jwk> {
  const did = didIn(name);
  if (!did || did !== name) throw invalidRequest(`The verifier ${quoted(name)} is not a DID.`);
  if (kid === undefined || !(kid.startsWith('#') || didIn(kid) === did)) {
    throw invalidRequest("The request is not signed with a key of the verifier's DID.");
  }

  const { didDocument, didDocumentMetadata, didResolutionMetadata } = await resolver.resolve(did);
  if (didDocumentMetadata.deactivated) {
    throw new TesseraError('deactivated', "The verifier's DID has been deactivated.", { did });
  }
  if (!didDocument) {
    const { error, message = 'it has no document.' } = didResolutionMetadata;
    const code = error === 'unreachable' ? 'unreachable' : 'invalid-did';
    throw new TesseraError(code, `The verifier's DID could not be looked up: ${message}`, { did });
  }

  // The specification names no relationship, and verifiers use both.
  const signing = [
    ...new Set([
      ...methodsFor(didDocument, 'authentication'),
      ...methodsFor(didDocument, 'assertionMethod'),
    ]),
  ];
  const method = withFragment(didDocument, signing, fragmentOf(kid));
  if (!method) throw invalidRequest(`The verifier's DID has no signing key ${quoted(kid)}.`);
  return publicKeyOf(method);
}

async function identifyByCertificate(
  { prefix, name }: ClientId,
  signed: Jwt,
  address: URL | undefined,
  context: OpenIdContext,
): Promise<VerifierName> {
  const { trustAnchors = [], clock } = context;
  const { hash } = callbacksFor(context);
  const { checkChain, leafOf } = await import('../../credentials/x509/index.ts');
  const leaf = await leafOf(signed.header.x5c);
  await checkSignature(signed, leaf.publicJwk);

  const host = name.toLowerCase();
  const isNamed =
    prefix === 'x509_hash'
      ? (await calculateX509HashClientIdPrefixValue({ x509Certificate: leaf.der, hash })) === name
      : leaf.dnsNames.some((dnsName) => dnsName.toLowerCase() === host);
  if (!isNamed) throw invalidRequest(`The request's certificate is not that of ${quoted(name)}.`);

  let proof: VerifierName['proof'] = 'certificate';
  try {
    await checkChain(signed.header.x5c, trustAnchors, clock());
  } catch (error) {
    if (!hasCode(error, 'unsupported')) throw error;
    proof = 'unanchored-certificate';
  }
  if (prefix === 'x509_hash') return { name: leaf.subject, proof };

  // Anyone can make a certificate for any name, so only the address ties it to that name.
  if (proof !== 'certificate' && address && address.hostname !== host) {
    throw invalidRequest(
      `The request names ${quoted(name)} but wants the answer sent to ${address.host}.`,
    );
  }
  return { name: plainText(host), proof };
}

async function checkSignature(signed: Jwt, key: Jwk): Promise<void> {
  if (await isSignedBy(signed, key)) return;
  throw invalidRequest("The request's signature does not match: it is forged or was altered.");
}
