import { callbacksFor } from '../library.ts';
import {
  type IssuerMetadataResult,
  Openid4vciClient,
  Openid4vciVersion,
} from '@openid4vc/openid4vci';
import type { DidSigner } from '../../credentials/core/format.ts';
import { bareJwk } from '../../crypto/jwk.ts';
import { algorithmOf, signJwt } from '../../crypto/jwt.ts';
import type { OpenIdContext } from '../context.ts';
import { isTemporary, malformed, refusal, unavailable } from './failures.ts';
import { explained, type Oauth } from './oauth.ts';
import type { Session } from './session.ts';
import type { Offer, OfferedCredential } from './types.ts';

/** One key proof for each holder, all over the same fresh nonce. */
export async function makeProofs(
  offer: Offer,
  { configurationId, binding }: OfferedCredential,
  holders: DidSigner[],
  session: Session,
  context: OpenIdContext,
): Promise<string[]> {
  const { callbacks, clientId } = session.oauth;
  const issuerMetadata = metadataOf(offer);
  const nonce = await proofNonce(issuerMetadata, session, context);

  const prove = async (holder: DidSigner): Promise<string> => {
    const alg = algorithmOf(holder);
    const publicJwk = { ...bareJwk(holder.publicJwk) };
    const client = clientWith({
      ...callbacks,
      signJwt: async (_signer, { header, payload }) => ({
        jwt: await signJwt(holder, header, payload),
        signerJwk: publicJwk,
      }),
    });
    const call = client.createCredentialRequestJwtProof({
      issuerMetadata,
      credentialConfigurationId: configurationId,
      signer:
        binding?.by === 'jwk'
          ? { method: 'jwk', alg, publicJwk }
          : { method: 'did', alg, didUrl: holder.kid },
      issuedAt: new Date(context.clock()),
      clientId,
      nonce,
    });
    return (await explained(call, offer.issuer, () => malformed(offer.issuer))).jwt;
  };
  return Promise.all(holders.map(prove));
}

async function proofNonce(
  issuerMetadata: IssuerMetadataResult,
  { tokens, oauth }: Session,
  context: OpenIdContext,
): Promise<string | undefined> {
  const url = issuerMetadata.credentialIssuer.nonce_endpoint;
  if (url === undefined) return tokens.proofNonce;

  // The library returns the body alone, and the DPoP nonce comes in a header.
  const fetchOutside: OpenIdContext['fetchOutside'] = async (address, request) => {
    const reply = await context.fetchOutside(address, request);
    if (isTemporary(reply.status)) throw unavailable(url, reply.status);
    if (!reply.ok) throw refusal(url, 'to give a nonce');
    tokens.dpopNonce = reply.headers.get('dpop-nonce') ?? tokens.dpopNonce;
    return reply;
  };
  const callbacks = { ...oauth.callbacks, ...callbacksFor({ ...context, fetchOutside }) };
  const call = clientWith(callbacks).requestNonce({ issuerMetadata });
  return (await explained(call, url, () => malformed(url))).c_nonce;
}

function clientWith(callbacks: Oauth['callbacks']): Openid4vciClient {
  // The client insists on this callback, though Tessera asks for no encrypted replies.
  const decryptJwe = (): { decrypted: false } => ({ decrypted: false });
  return new Openid4vciClient({ callbacks: { ...callbacks, decryptJwe } });
}

/** Nonces and proofs are alike in every version, and need no more of the metadata than this. */
function metadataOf(offer: Offer): IssuerMetadataResult {
  const { issuer, configurations } = offer.protocol;
  return {
    originalDraftVersion: Openid4vciVersion.V1,
    credentialIssuer: {
      ...issuer,
      credential_issuer: offer.issuer,
      credential_configurations_supported: configurations,
    },
    authorizationServers: [],
    knownCredentialConfigurations: {},
  };
}
