import { TesseraError } from '../../base/errors.ts';
import { parseUrl } from '../../base/http.ts';
import { type JsonObject, parseJson } from '../../base/json.ts';
import { base64url } from '../../crypto/encoding.ts';
import type { OpenIdContext } from '../context.ts';
import { invalidRequest, quoted } from './errors.ts';
import { causeOfRefusal, formPost, webAddress } from './http.ts';
import { parseParameters } from './parameters.ts';
import { readRequestObject, type Received, REQUEST_OBJECT_TYPE } from './request-object.ts';

const JSON_PARAMETERS = ['dcql_query', 'client_metadata'];

export async function readLink(link: string, context: OpenIdContext): Promise<Received> {
  const query = queryOf(link);
  const { request, request_uri: address, request_uri_method: method = 'get' } = query;
  if (request !== undefined && address !== undefined) {
    throw invalidRequest('The link has both a request and the address of one.');
  }

  let received: Received;
  if (request !== undefined) received = readRequestObject(request, context.clock());
  else if (address !== undefined) received = await fetchRequest(address, method, context);
  else return { parameters: parseParameters(withJsonDecoded(query)) };

  if (query.client_id !== received.parameters.client_id) {
    throw invalidRequest('The link and its request do not name the same verifier.');
  }
  return received;
}

function queryOf(link: string): Record<string, string> {
  const url = parseUrl(link.trim());
  if (!url) throw invalidRequest('The text is not a link to a request.');
  const query = new Map<string, string>();
  for (const [name, value] of url.searchParams) {
    if (query.has(name)) throw invalidRequest(`The link has ${quoted(name)} more than once.`);
    query.set(name, value);
  }
  return Object.fromEntries(query);
}

function withJsonDecoded(query: Record<string, string>): JsonObject {
  const decoded: JsonObject = { ...query };
  for (const name of JSON_PARAMETERS) {
    const text = query[name];
    if (text !== undefined) decoded[name] = parseJson(text, 'invalid-input', `The link's ${name}`);
  }
  return decoded;
}

async function fetchRequest(
  address: string,
  method: string,
  { fetchOutside, clock }: OpenIdContext,
): Promise<Received> {
  const url = webAddress(address);
  if (!url) throw invalidRequest('The address of the request is not an https address.');
  if (method !== 'get' && method !== 'post') {
    throw invalidRequest(`A request is fetched by get or post, and not by ${quoted(method)}.`);
  }

  const accept = `application/${REQUEST_OBJECT_TYPE}`;
  const nonce =
    method === 'post' ? base64url.encode(crypto.getRandomValues(new Uint8Array(16))) : undefined;
  const init = nonce ? formPost({ wallet_nonce: nonce }, accept) : { headers: { accept } };
  const reply = await fetchOutside(url.href, init);
  const details = { host: url.host, httpStatus: reply.status };
  if (reply.status === 404 || reply.status === 410) {
    throw new TesseraError('expired', `${url.host} no longer has this request.`, details);
  }
  if (!reply.ok) {
    const message = `${url.host} did not hand over the request: ${causeOfRefusal(reply)}.`;
    throw new TesseraError('unreachable', message, details);
  }
  return readRequestObject(new TextDecoder().decode(reply.body), clock(), nonce);
}
