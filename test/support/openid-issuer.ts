import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createAuthorizationServer } from './openid-issuer/authorization-server.ts';
import { createCredentialIssuer } from './openid-issuer/credential-issuer.ts';
import { type Options, random, Refusal, type Routes } from './openid-issuer/http.ts';

/** An OpenID4VCI issuer written from the specification, sharing no code with the wallet. */
export async function startSpecIssuer(options: Options = {}) {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const path = (options.path ?? '').replace(/^(?=[^/])/, '/');
  const url = origin + path;
  const prefix = path.replace(/\/$/, '');
  const site = { url, base: origin + prefix, isDraft: options.version === 'draft-13', ...options };

  const authorization = createAuthorizationServer(site);
  const issuer = await createCredentialIssuer(site, authorization);
  const offers = new Map<string, object>();
  const wellKnown = (name) =>
    site.isDraft ? `${prefix}/.well-known/${name}` : `/.well-known/${name}${prefix}`;

  const routes: Routes = {
    [`GET ${wellKnown('openid-credential-issuer')}`]: () => ({ json: issuer.metadata }),
    [`GET ${wellKnown('oauth-authorization-server')}`]: () => ({ json: authorization.metadata }),
    [`GET ${prefix}/offer`]: ({ query }) => {
      const json = offers.get(query.get('id'));
      return json ? { json } : { status: 404, json: {} };
    },
  };
  for (const [route, handler] of Object.entries({ ...authorization.routes, ...issuer.routes })) {
    routes[route.replace(' ', ` ${prefix}`)] = handler;
  }

  server.on('request', async (request, response) => {
    const { pathname, searchParams: query } = new URL(request.url, origin);
    let reply;
    try {
      let body = '';
      for await (const chunk of request) body += chunk;
      const handler = routes[`${request.method} ${pathname}`];
      if (!handler) throw new Refusal('not_found', { status: 404 });
      reply = await handler({ url: origin + pathname, query, headers: request.headers, body });
    } catch (error) {
      reply = (error instanceof Refusal ? error : new Refusal('invalid_request')).reply;
    }
    response.writeHead(reply.status ?? 200, {
      'content-type': reply.html ? 'text/html; charset=utf-8' : 'application/json',
      'cache-control': 'no-store',
      ...reply.headers,
    });
    response.end(reply.html ?? JSON.stringify(reply.json));
  });

  return {
    url,
    /** The public keys to which credentials were bound. */
    holderKeys: issuer.holderKeys,
    /** Lets deferred credentials go. */
    release: issuer.release,
    expireAccessTokens: authorization.expireAccessTokens,

    offer({ byReference = false } = {}) {
      const offer = {
        credential_issuer: url,
        credential_configuration_ids: Object.keys(
          issuer.metadata.credential_configurations_supported,
        ),
        grants: authorization.newGrants(),
      };
      const id = random();
      offers.set(id, offer);
      const query = byReference
        ? { credential_offer_uri: `${site.base}/offer?id=${id}` }
        : { credential_offer: JSON.stringify(offer) };
      return `openid-credential-offer://?${new URLSearchParams(query)}`;
    },

    expireOffers() {
      offers.clear();
      authorization.expireOffers();
    },

    close() {
      server.closeAllConnections();
      return new Promise<void>((resolve) => server.close(() => resolve()));
    },
  };
}
