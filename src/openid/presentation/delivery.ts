import type { JsonObject } from '../../base/json.ts';
import type { ClientId } from './client-id.ts';
import type { Encryption } from './encryption.ts';
import { invalidRequest } from './errors.ts';
import { webAddress } from './http.ts';
import type { RequestParameters } from './parameters.ts';

/** A `fragment` or `query` route carries only the error that Tessera does not use those. */
export type Route = { by: 'api' } | { by: 'post' | 'fragment' | 'query'; address: string };

/** How to answer. It is what a resolved request holds as its `protocol`. */
export interface Delivery extends JsonObject {
  route: Route;
  state?: string;
  encryption?: Encryption;
}

/** OpenID4VP 1.0, sections 5.9.3 and 8.2. */
export function routeOfLink(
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
