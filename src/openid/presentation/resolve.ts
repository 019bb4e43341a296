import { parseQuery } from '../../credentials/query/match.ts';
import type { OpenIdContext } from '../context.ts';
import { type ClientId, parseClientId } from './client-id.ts';
import { type ApiRequest, readApiRequest } from './dc-api.ts';
import { chooseEncryption } from './encryption.ts';
import { asRequestError, invalidRequest } from './errors.ts';
import { webAddress } from './http.ts';
import { readLink } from './link.ts';
import type { RequestParameters } from './parameters.ts';
import type { PresentationRequest, Route, UnsupportedRequest, VerifierName } from './types.ts';
import { findUnsupported } from './unsupported.ts';
import { identifyVerifier } from './verifier.ts';

// Not by @openid4vc, whose resolver throws on sound requests that must get a protocol error.

interface Authenticated {
  parameters: RequestParameters;
  verifier: VerifierName;
  audience: string;
  responseUri?: string;
  destination: string;
  route: Route;
}

/** Throws for a forged or malformed request, which must get no answer of any kind. */
export async function resolveRequest(
  incoming: { link: string } | ApiRequest,
  context: OpenIdContext,
): Promise<PresentationRequest | UnsupportedRequest> {
  try {
    const read = 'link' in incoming ? fromLink(incoming.link, context) : fromApi(incoming, context);
    return await interpret(await read, context);
  } catch (error) {
    throw asRequestError(error);
  }
}

async function fromLink(link: string, context: OpenIdContext): Promise<Authenticated> {
  const { parameters, signed } = await readLink(link, context);
  const client = parseClientId(parameters);
  const route = routeOfLink(parameters, client);
  const address = new URL(route.address);
  const verifier = await identifyVerifier(client, signed, address, context);
  const { full: audience, name } = client;
  // Not the route's address, which a URL parser has rewritten.
  const responseUri = parameters.response_uri ?? name;
  return { parameters, verifier, audience, responseUri, destination: address.origin, route };
}

/** OpenID4VP 1.0, sections 5.9.3 and 8.2. */
function routeOfLink(
  parameters: RequestParameters,
  client: ClientId,
): Exclude<Route, { by: 'api' }> {
  const { response_uri: postTo, redirect_uri: redirectTo, response_mode: mode = '' } = parameters;
  const isPosted = postTo !== undefined || mode.startsWith('direct_post');
  if (isPosted && redirectTo !== undefined) {
    throw invalidRequest('The request wants its answer both posted and sent by a redirect.');
  }

  const own = client.prefix === 'redirect_uri' ? client.name : undefined;
  const named = postTo ?? redirectTo ?? own;
  if (named === undefined) throw invalidRequest('The request does not say where to answer.');
  if (own !== undefined && named !== own) {
    throw invalidRequest('The request names one verifier but wants the answer sent to another.');
  }
  const url = webAddress(named);
  if (!url) throw invalidRequest('The address for the answer is not an https address.');

  if (isPosted) return { by: 'post', address: url.href };
  return { by: mode.startsWith('query') ? 'query' : 'fragment', address: url.href };
}

async function fromApi(request: ApiRequest, context: OpenIdContext): Promise<Authenticated> {
  const { origin } = request;
  const page = webAddress(origin);
  if (page?.origin !== origin) throw invalidRequest('The request is not from an https site.');

  const { parameters, signed } = readApiRequest(request, context.clock());
  // Appendix A.2: the client id of an unsigned request must be ignored.
  const verifier: VerifierName = signed
    ? await identifyVerifier(parseClientId(parameters), signed, undefined, context)
    : { name: page.host, proof: 'origin' };
  const audience = `origin:${origin}`;
  return { parameters, verifier, audience, destination: origin, route: { by: 'api' } };
}

async function interpret(
  request: Authenticated,
  { formats }: OpenIdContext,
): Promise<PresentationRequest | UnsupportedRequest> {
  const { parameters, verifier, audience, responseUri, destination, route } = request;
  const { nonce, state, response_mode: mode, client_metadata: metadata } = parameters;
  const encryption = mode?.endsWith('.jwt') ? await chooseEncryption(metadata, nonce) : undefined;
  const protocol = { route, state, encryption };

  const unsupported = findUnsupported(parameters, protocol, formats);
  if (unsupported) return { destination, protocol, ...unsupported };

  if (!parameters.dcql_query) throw invalidRequest('The request does not say what it asks for.');
  const query = parseQuery(parameters.dcql_query, formats);
  const exchange = { audience, nonce, responseUri, encryptionKey: encryption?.key };
  return { destination, protocol, verifier, query, ...exchange };
}
