import { randomBytes } from '@noble/hashes/utils.js';
import { hostOf } from '../../base/display/text.ts';
import { TesseraError } from '../../base/errors.ts';
import { isLoopback, parseUrl } from '../../base/http.ts';
import { unique } from '../../base/lists.ts';
import { base64url } from '../../crypto/encoding.ts';
import type { Signer } from '../../crypto/private-key.ts';
import type { OpenIdContext } from '../context.ts';
import { refusal } from './failures.ts';
import { CLIENT_ID, explained, oauthFor } from './oauth.ts';
import type { ServerMetadata } from './schemas.ts';
import type { Offer, PendingSignIn } from './types.ts';

export async function beginSignIn(
  offer: Offer,
  { redirectUri, dpop }: { redirectUri: string; dpop: Signer },
  context: OpenIdContext,
): Promise<{ url: string; pending: PendingSignIn }> {
  const { server, issuerState } = offer.protocol;
  const page = signInPage(server);
  const { client, common } = oauthFor(offer, dpop, context);
  const state = base64url.encode(randomBytes(32));
  const codeVerifier = base64url.encode(randomBytes(32));
  const { scope, details } = whatToAskFor(offer);

  const request = await explained(
    client.createAuthorizationRequestUrl({
      ...common,
      clientId: CLIENT_ID,
      redirectUri,
      scope,
      state,
      pkceCodeVerifier: codeVerifier,
      additionalRequestPayload: { issuer_state: issuerState, authorization_details: details },
    }),
    server.issuer,
    ({ error }) => refusal(server.issuer, 'to begin the sign-in', error),
  );

  // The library appends a second `?` to an endpoint that has a query of its own.
  const query = request.authorizationRequestUrl.slice(server.authorization_endpoint?.length);
  new URLSearchParams(query).forEach((value, name) => page.searchParams.set(name, value));
  const pending = { state, codeVerifier, redirectUri, dpopNonce: request.dpop?.nonce };
  return { url: page.href, pending };
}

/** Reads the address at which the sign-in ended. */
export function finishSignIn(
  offer: Offer,
  redirectUrl?: string,
  pending?: PendingSignIn,
): PendingSignIn & { code: string } {
  const query = parseUrl(redirectUrl ?? '')?.searchParams;
  if (!query || !pending) {
    throw new TesseraError('invalid-input', 'The offer needs a sign-in at the issuer first.');
  }
  if (query.get('state') !== pending.state) {
    throw new TesseraError('forbidden', 'The answer belongs to a different sign-in.');
  }

  // RFC 9207: or one server could have the wallet hand it the code from another.
  const { server } = offer.protocol;
  const iss = query.get('iss');
  if (
    iss === null ? server.authorization_response_iss_parameter_supported : iss !== server.issuer
  ) {
    const host = hostOf(server.issuer);
    throw new TesseraError('forbidden', `The answer to the sign-in is not from ${host}.`, { host });
  }

  const error = query.get('error');
  if (error === 'access_denied') {
    throw new TesseraError('declined', 'The sign-in was cancelled or denied.');
  }
  const code = query.get('code');
  if (error || !code) throw refusal(server.issuer, 'the sign-in', error ?? undefined);
  return { ...pending, code };
}

function signInPage({ authorization_endpoint: endpoint, issuer }: ServerMetadata): URL {
  const host = hostOf(issuer);
  if (!endpoint) throw new TesseraError('unsupported', `${host} has no sign-in page.`, { host });
  const url = new URL(endpoint);
  // The guard let the metadata come from this very host, so the person's settings allow it.
  const isAllowedLoopback = isLoopback(url.hostname) && url.host === host;
  if (url.protocol === 'https:' || isAllowedLoopback) return url;
  throw new TesseraError('forbidden', "The issuer's sign-in page is not at an https address.");
}

function whatToAskFor(offer: Offer): { scope?: string; details?: string } {
  const { configurations, delegates } = offer.protocol;
  const ids = offer.credentials.filter((it) => !it.unsupported).map((it) => it.configurationId);
  const scopes = ids.map((id) => configurations[id]?.scope);
  if (scopes.every(Boolean)) return { scope: unique(scopes).join(' ') };

  const details = ids.map((id) => ({
    type: 'openid_credential',
    credential_configuration_id: id,
    locations: delegates ? [offer.issuer] : undefined,
  }));
  return { details: JSON.stringify(details) };
}
