import { callbacksFor } from '../library.ts';
import {
  type AuthorizationServerMetadata,
  clientAuthenticationAnonymous,
  clientAuthenticationNone,
  InvalidFetchResponseError,
  Oauth2Client,
  Oauth2ClientErrorResponseError,
  type Oauth2ClientOptions,
  type RequestDpopOptions,
} from '@openid4vc/oauth2';
import { TesseraError } from '../../base/errors.ts';
import { toSeconds } from '../../base/time.ts';
import { bareJwk } from '../../crypto/jwk.ts';
import { algorithmOf, signJwt } from '../../crypto/jwt.ts';
import type { Signer } from '../../crypto/private-key.ts';
import type { OpenIdContext } from '../context.ts';
import { isTemporary, malformed, refusal, unavailable } from './failures.ts';
import { PRE_AUTHORIZED } from './schemas.ts';
import type { Offer } from './types.ts';

/** A public client, the same for everyone, so that it tells an issuer nothing about the person. */
export const CLIENT_ID = 'tessera';

export interface OauthError {
  error: string;
  error_description?: string;
}

/** The library's client, set up for one offer. */
export interface Oauth {
  client: Oauth2Client;
  callbacks: Oauth2ClientOptions['callbacks'];
  /** Absent where the issuer lets the wallet stay anonymous. */
  clientId?: string;
  /** What each call to the authorization server takes. */
  common: {
    authorizationServerMetadata: AuthorizationServerMetadata;
    resource?: string;
    dpop?: RequestDpopOptions;
  };
}

export function oauthFor(offer: Offer, key: Signer, context: OpenIdContext, nonce?: string): Oauth {
  const { server, delegates } = offer.protocol;
  const isAnonymous =
    offer.grant.kind === 'pre-authorized' &&
    server['pre-authorized_grant_anonymous_access_supported'] === true;
  const publicJwk = { ...bareJwk(key.publicJwk) };
  const alg = algorithmOf(key);

  const callbacks: Oauth['callbacks'] = {
    ...callbacksFor(context),
    clientAuthentication: isAnonymous
      ? clientAuthenticationAnonymous()
      : clientAuthenticationNone({ clientId: CLIENT_ID }),
    signJwt: async (_signer, { header, payload }) => ({
      jwt: await signJwt(key, header, { ...payload, iat: toSeconds(context.clock()) }),
      signerJwk: publicJwk,
    }),
  };

  return {
    client: new Oauth2Client({ callbacks }),
    callbacks,
    clientId: isAnonymous ? undefined : CLIENT_ID,
    common: {
      // The library tries only what is listed, and servers leave out things that they support.
      authorizationServerMetadata: {
        ...server,
        grant_types_supported: [PRE_AUTHORIZED, 'authorization_code', 'refresh_token'],
        code_challenge_methods_supported: ['S256'],
      },
      resource: delegates ? offer.issuer : undefined,
      dpop: server.dpop_signing_alg_values_supported?.includes(alg)
        ? { signer: { method: 'jwk', alg, publicJwk }, nonce }
        : undefined,
    },
  };
}

/** Puts a sentence in place of the library's errors, which quote whole replies. */
export async function explained<T>(
  call: Promise<T>,
  url: string,
  explain: (error: OauthError) => TesseraError,
): Promise<T> {
  try {
    return await call;
  } catch (error) {
    for (let cause = error; cause instanceof Error; cause = cause.cause) {
      if (cause instanceof TesseraError) throw cause;
    }
    const isOauth = error instanceof Oauth2ClientErrorResponseError;
    if (!isOauth && !(error instanceof InvalidFetchResponseError)) throw malformed(url);

    const { status, ok } = error.response;
    if (isTemporary(status)) throw unavailable(url, status);
    if (isOauth) throw explain(error.errorResponse);
    throw ok ? malformed(url) : refusal(url, `the request with HTTP ${status}`);
  }
}
