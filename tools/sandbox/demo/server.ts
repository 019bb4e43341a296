import { readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { createResolver, type Network } from '../../../src/index.ts';
import { inPackage } from '../../package-root.ts';
import { HttpError, listenOnLoopback, type LoopbackServer, readJson, sendJson } from '../http.ts';
import { apiRoutes } from './api.ts';
import { createIssuer } from './issuer.ts';
import { exchangeRoutes } from './openid-api.ts';
import { openIdIssuer } from './openid-issuer.ts';
import { openIdVerifier } from './openid-verifier.ts';
import { Sessions } from './sessions.ts';

interface DemoOptions {
  port: number;
  networks: Network[];
  keyFile?: string;
}

const FILES = new Map([
  ['/', { name: 'index.html', type: 'text/html' }],
  ['/site.js', { name: 'site.js', type: 'text/javascript' }],
  ['/openid.js', { name: 'openid.js', type: 'text/javascript' }],
  ['/post.js', { name: 'post.js', type: 'text/javascript' }],
  ['/site.css', { name: 'site.css', type: 'text/css' }],
]);

/** A made-up library that signs visitors in, issues them a card and asks for it. */
export async function startDemoSite({
  port,
  networks,
  keyFile,
}: DemoOptions): Promise<LoopbackServer> {
  const issuer = await createIssuer(keyFile);
  const sessions = new Sessions();

  const server = await listenOnLoopback(async (request, response) => {
    const { pathname } = new URL(request.url ?? '/', server.url);
    // A token names one origin, so the site must be visited under one name.
    if (`http://${request.headers.host ?? ''}` !== server.url) {
      response.writeHead(307, { location: server.url + pathname }).end();
      return;
    }

    if (pathname === '/.well-known/did-configuration.json') {
      sendJson(response, 200, await issuer.didConfiguration(server.url));
      return;
    }

    const endpoint = walletEndpoints[`${request.method ?? ''} ${pathname}`];
    if (endpoint) {
      response.setHeader('cache-control', 'no-store');
      sendJson(response, 200, await endpoint(request, response));
      return;
    }

    const route = request.method === 'POST' ? routes[pathname] : undefined;
    if (!route) return sendFile(response, pathname);
    try {
      const body = Object(await readJson(request)) as object;
      sendJson(response, 200, await route(sessions.of(request, response), body));
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      sendJson(response, error.status, { error: error.message });
    }
  }, port);

  const resolver = createResolver({ networks });
  const offering = openIdIssuer(server.url, issuer);
  const requesting = openIdVerifier(server.url, issuer, resolver);
  const walletEndpoints = { ...offering.endpoints, ...requesting.endpoints };
  const routes = {
    ...apiRoutes({ origin: server.url, resolver, issuer }),
    ...exchangeRoutes('/api/offer', offering),
    ...exchangeRoutes('/api/request', requesting),
  };
  return server;
}

async function sendFile(response: ServerResponse, pathname: string): Promise<void> {
  const file = FILES.get(pathname);
  if (!file) throw new HttpError(404, 'There is no such page.');

  const content = await readFile(inPackage('tools/sandbox/demo/public', file.name));
  response.writeHead(200, {
    'content-type': `${file.type}; charset=utf-8`,
    'content-security-policy': "default-src 'self'; img-src 'self' data:",
  });
  response.end(content);
}
