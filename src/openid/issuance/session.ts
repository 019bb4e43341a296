import { hasCode } from '../../base/errors.ts';
import { isObject, type JsonObject, parseJson } from '../../base/json.ts';
import type { Signer } from '../../crypto/private-key.ts';
import type { OpenIdContext } from '../context.ts';
import { accessExpired, refreshed } from './access.ts';
import { isTemporary, malformed, unavailable } from './failures.ts';
import { explained, type Oauth, oauthFor } from './oauth.ts';
import type { Access, Offer } from './types.ts';

export interface Reply {
  status: number;
  ok: boolean;
  /** Empty unless the issuer sent a JSON object. */
  body: JsonObject;
}

/** Calls an issuer's endpoints, and keeps the tokens and nonces up to date. */
export class Session {
  tokens: Access;

  constructor(
    private readonly offer: Offer,
    access: Access,
    private readonly dpop: Signer,
    private readonly context: OpenIdContext,
  ) {
    this.tokens = { ...access };
  }

  get oauth(): Oauth {
    return oauthFor(this.offer, this.dpop, this.context, this.tokens.dpopNonce);
  }

  /** `makeBody` runs for each attempt, since a refresh can bring new nonces and identifiers. */
  async post(url: string, makeBody: () => JsonObject | Promise<JsonObject>): Promise<Reply> {
    const { expiresAt = Infinity, refreshToken } = this.tokens;
    if (refreshToken === undefined || this.context.clock() < expiresAt) {
      const reply = await this.#send(url, await makeBody());
      if (reply.status !== 401) return reply;
    }

    this.tokens = await refreshed(this.offer, this.tokens, this.dpop, this.context);
    const reply = await this.#send(url, await makeBody());
    if (reply.status === 401) throw accessExpired();
    return reply;
  }

  async #send(url: string, request: JsonObject): Promise<Reply> {
    const { client, callbacks, common } = this.oauth;
    const call = client.resourceRequest({
      url,
      callbacks,
      accessToken: this.tokens.accessToken,
      dpop: this.tokens.isDpopBound ? common.dpop : undefined,
      requestOptions: {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(request),
      },
    });
    const { response, dpop } = await explained(call, url, () => malformed(url));
    if (isTemporary(response.status)) throw unavailable(url, response.status);

    const body = objectIn(await response.text());
    this.tokens.dpopNonce = dpop?.nonce ?? this.tokens.dpopNonce;
    if (typeof body.c_nonce === 'string') this.tokens.proofNonce = body.c_nonce;
    return { status: response.status, ok: response.ok, body };
  }
}

function objectIn(text: string): JsonObject {
  try {
    const value = parseJson(text, 'invalid-input', "The issuer's reply");
    return isObject(value) ? value : {};
  } catch (error) {
    if (hasCode(error, 'invalid-input')) return {};
    throw error;
  }
}
