import { createDpopChecker } from './dpop.ts';
import { type Call, demand, digest, random, type Routes, type Site, take } from './http.ts';

const PRE_AUTHORIZED = 'urn:ietf:params:oauth:grant-type:pre-authorized_code';
export const CONFIGURATION_ID = 'library-card';

export function createAuthorizationServer(site: Site) {
  const { url, base, dpop, transactionCode, par = true } = site;
  const offered = new Set<string>();
  const [pushed, signIns, codes, accessTokens, refreshTokens] = Array.from(
    { length: 5 },
    () => new Map(),
  );
  const checkDpop = createDpopChecker();
  const checkResourceDpop = createDpopChecker();
  const scheme = dpop ? 'DPoP' : 'Bearer';

  function checkedRequest(parameters: URLSearchParams) {
    const request = Object.fromEntries(parameters);
    demand(request.response_type === 'code', 'unsupported_response_type');
    demand(request.client_id && request.redirect_uri, 'invalid_request');
    demand(request.code_challenge && request.code_challenge_method === 'S256', 'invalid_request');
    demand(offered.has(request.issuer_state), 'invalid_request');
    const [detail] = JSON.parse(request.authorization_details ?? '[]');
    const isDetailed =
      detail?.type === 'openid_credential' &&
      detail.credential_configuration_id === CONFIGURATION_ID;
    demand(request.scope === 'card' || isDetailed, 'invalid_scope');
    return request;
  }

  const redeemers = {
    [PRE_AUTHORIZED](form) {
      const code = form['pre-authorized_code'];
      demand(offered.has(code), 'invalid_grant', { error_description: 'Expired or already used' });
      demand(Boolean(form.tx_code) === Boolean(transactionCode), 'invalid_request');
      demand(form.tx_code === transactionCode, 'invalid_grant', {
        error_description: 'Wrong tx_code',
      });
      offered.delete(code);
      return { clientId: form.client_id };
    },
    authorization_code(form, jkt) {
      const request = take(codes, form.code);
      demand(request && digest(form.code_verifier) === request.code_challenge, 'invalid_grant');
      demand(form.redirect_uri === request.redirect_uri, 'invalid_grant');
      demand(form.client_id === request.client_id && jkt === request.dpop_jkt, 'invalid_grant');
      offered.delete(request.issuer_state);
      return { clientId: form.client_id, identifier: request.authorization_details && random() };
    },
    refresh_token(form, jkt) {
      const grant = take(refreshTokens, form.refresh_token);
      demand(grant && grant.jkt === jkt, 'invalid_grant');
      return grant;
    },
  };

  const routes: Routes = {
    async 'POST /par'(call) {
      const jkt = dpop ? await checkDpop(call) : undefined;
      const uri = `urn:ietf:params:oauth:request_uri:${random()}`;
      pushed.set(uri, { ...checkedRequest(new URLSearchParams(call.body)), dpop_jkt: jkt });
      return { status: 201, json: { request_uri: uri, expires_in: 60 } };
    },

    'GET /authorize'({ query }) {
      const request = par ? take(pushed, query.get('request_uri')) : checkedRequest(query);
      demand(request && request.client_id === query.get('client_id'), 'invalid_request');
      const id = random();
      signIns.set(id, request);
      const form = `<form method="post" action="${base}/sign-in?id=${id}"><button>Sign in</button></form>`;
      return {
        html: `<!doctype html><html lang="en"><title>Town Library</title><h1>Town Library</h1>${form}`,
      };
    },

    'POST /sign-in'({ query }) {
      const request = take(signIns, query.get('id'));
      demand(request, 'invalid_request');
      const code = random();
      codes.set(code, request);
      const target = new URL(request.redirect_uri);
      for (const [name, value] of Object.entries({ code, state: request.state, iss: url })) {
        if (value) target.searchParams.set(name, value);
      }
      return { status: 303, headers: { location: target.href } };
    },

    async 'POST /token'(call) {
      const jkt = dpop ? await checkDpop(call) : undefined;
      const form = Object.fromEntries(new URLSearchParams(call.body));
      demand(Object.hasOwn(redeemers, form.grant_type), 'unsupported_grant_type');
      const grant = Object.assign(redeemers[form.grant_type](form, jkt), { jkt, nonce: random() });
      const tokens = { access_token: random(), refresh_token: random() };
      accessTokens.set(tokens.access_token, grant);
      refreshTokens.set(tokens.refresh_token, grant);
      const detail = {
        type: 'openid_credential',
        credential_configuration_id: CONFIGURATION_ID,
        credential_identifiers: [grant.identifier],
      };
      return {
        json: {
          ...tokens,
          token_type: scheme,
          expires_in: 600,
          c_nonce: site.isDraft ? grant.nonce : undefined,
          authorization_details: grant.identifier && [detail],
        },
      };
    },
  };

  return {
    routes,
    metadata: {
      issuer: url,
      authorization_endpoint: `${base}/authorize`,
      token_endpoint: `${base}/token`,
      pushed_authorization_request_endpoint: par ? `${base}/par` : undefined,
      require_pushed_authorization_requests: par,
      response_types_supported: ['code'],
      grant_types_supported: Object.keys(redeemers),
      code_challenge_methods_supported: ['S256'],
      authorization_response_iss_parameter_supported: true,
      'pre-authorized_grant_anonymous_access_supported': true,
      dpop_signing_alg_values_supported: dpop ? ['ES256'] : undefined,
    },
    expireOffers: () => offered.clear(),
    expireAccessTokens: () => accessTokens.clear(),

    newGrants() {
      const code = random();
      offered.add(code);
      if (site.grant === 'authorization-code')
        return { authorization_code: { issuer_state: code } };
      const tx_code = transactionCode && {
        length: transactionCode.length,
        input_mode: /^\d+$/.test(transactionCode) ? 'numeric' : 'text',
        description: 'The code on your letter from the library',
      };
      return { [PRE_AUTHORIZED]: { 'pre-authorized_code': code, tx_code } };
    },

    /** The grant behind a call's access token. */
    async grantOf(call: Call) {
      const [given, token] = (call.headers.authorization ?? '').split(' ');
      const grant = accessTokens.get(token);
      const challenge = {
        status: 401,
        headers: { 'www-authenticate': `${scheme} error="invalid_token"` },
      };
      demand(grant && given === scheme, 'invalid_token', challenge);
      if (dpop)
        demand((await checkResourceDpop(call, token)) === grant.jkt, 'invalid_token', challenge);
      return grant;
    },
  };
}
