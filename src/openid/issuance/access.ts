import { TesseraError } from '../../base/errors.ts';
import { asList } from '../../base/json.ts';
import { SECOND } from '../../base/time.ts';
import type { Signer } from '../../crypto/private-key.ts';
import type { OpenIdContext } from '../context.ts';
import { offerExpired, refusal } from './failures.ts';
import { explained, type Oauth, type OauthError, oauthFor } from './oauth.ts';
import { finishSignIn } from './sign-in.ts';
import type { Access, Offer, PendingSignIn } from './types.ts';

export interface AccessOptions {
  transactionCode?: string;
  redirectUrl?: string;
  pending?: PendingSignIn;
  dpop: Signer;
}

type TokenReply = Awaited<ReturnType<Oauth['client']['retrieveRefreshTokenAccessToken']>>;

export async function obtainAccess(
  offer: Offer,
  options: AccessOptions,
  context: OpenIdContext,
): Promise<Access> {
  const redeem = offer.grant.kind === 'sign-in' ? redeemSignIn : redeemOffer;
  return tokensOf(await redeem(offer, options, context), context);
}

export async function refreshed(
  offer: Offer,
  tokens: Access,
  dpop: Signer,
  context: OpenIdContext,
): Promise<Access> {
  const { refreshToken } = tokens;
  if (refreshToken === undefined) throw accessExpired();
  const url = offer.protocol.server.token_endpoint;
  const { client, common } = oauthFor(offer, dpop, context, tokens.dpopNonce);
  const call = client.retrieveRefreshTokenAccessToken({ ...common, refreshToken });
  return tokensOf(await explained(call, url, accessExpired), context, tokens);
}

export function accessExpired(): TesseraError {
  return new TesseraError(
    'expired',
    "The issuer's permission to collect this credential has expired.",
  );
}

async function redeemOffer(
  offer: Offer,
  { transactionCode, dpop }: AccessOptions,
  context: OpenIdContext,
): Promise<TokenReply> {
  const { server, preAuthorizedCode = '' } = offer.protocol;
  const needsCode = 'code' in offer.grant && offer.grant.code !== undefined;
  const txCode = needsCode ? transactionCode?.trim() : undefined;
  if (needsCode && !txCode) {
    throw new TesseraError('invalid-input', 'The offer needs its transaction code.');
  }

  const { client, common } = oauthFor(offer, dpop, context);
  return explained(
    client.retrievePreAuthorizedCodeAccessToken({ ...common, preAuthorizedCode, txCode }),
    server.token_endpoint,
    (error) => {
      if (error.error !== 'invalid_grant') return refusal(offer.issuer, 'the offer', error.error);
      return needsCode ? codeOrOfferRefused(error) : offerExpired();
    },
  );
}

/** OpenID4VCI 6.3 has one error for a wrong code and a spent offer: only its text can tell. */
function codeOrOfferRefused({ error_description: text = '' }: OauthError): TesseraError {
  if (/tx.?code|transaction.code|\b(user_)?pin\b/i.test(text) && !/expired/i.test(text)) {
    return new TesseraError(
      'invalid-input',
      'The transaction code is wrong, so check it and try again.',
    );
  }
  if (/expired|already|\bused\b/i.test(text)) return offerExpired();
  return new TesseraError(
    'invalid-input',
    'The transaction code is wrong, or the offer has expired or was already used.',
  );
}

async function redeemSignIn(
  offer: Offer,
  { redirectUrl, pending, dpop }: AccessOptions,
  context: OpenIdContext,
): Promise<TokenReply> {
  const { code, codeVerifier, redirectUri, dpopNonce } = finishSignIn(offer, redirectUrl, pending);
  const url = offer.protocol.server.token_endpoint;
  const { client, common } = oauthFor(offer, dpop, context, dpopNonce);
  return explained(
    client.retrieveAuthorizationCodeAccessToken({
      ...common,
      authorizationCode: code,
      pkceCodeVerifier: codeVerifier,
      redirectUri,
    }),
    url,
    ({ error }) =>
      error === 'invalid_grant'
        ? new TesseraError('expired', 'The sign-in has expired or was already used.')
        : refusal(url, 'the sign-in', error),
  );
}

function tokensOf(
  { accessTokenResponse: reply, dpop }: TokenReply,
  { clock }: OpenIdContext,
  before?: Access,
): Access {
  const identifiers = reply.authorization_details?.flatMap((detail) => {
    const configurationId = detail.credential_configuration_id;
    const [identifier] = asList(detail.credential_identifiers);
    const isUsable = typeof configurationId === 'string' && typeof identifier === 'string';
    return isUsable ? [{ configurationId, identifier }] : [];
  });
  return {
    accessToken: reply.access_token,
    isDpopBound: reply.token_type.toLowerCase() === 'dpop',
    expiresAt: reply.expires_in ? clock() + reply.expires_in * SECOND : undefined,
    refreshToken: reply.refresh_token ?? before?.refreshToken,
    dpopNonce: dpop?.nonce,
    proofNonce: reply.c_nonce ?? before?.proofNonce,
    identifiers: identifiers ?? before?.identifiers ?? [],
  };
}
