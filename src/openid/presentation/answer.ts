import { TesseraError } from '../../base/errors.ts';
import { isLoopback } from '../../base/http.ts';
import type { JsonObject } from '../../base/json.ts';
import type { Encoded } from '../../credentials/core/format.ts';
import type { OpenIdContext } from '../context.ts';
import { encrypt } from './encryption.ts';
import { invalidRequest } from './errors.ts';
import { causeOfRefusal, formOf, formPost, jsonIn, webAddress } from './http.ts';
import type { Answered, PresentationRequest, UnsupportedRequest } from './types.ts';

// Not by @openid4vc, whose builder has no error response and leaves the encryption to its caller.

type Answer = { vpToken: Record<string, Encoded[]> } | { error: string };

export async function answerRequest(
  request: PresentationRequest | UnsupportedRequest,
  answer: Answer,
  context: OpenIdContext,
): Promise<Answered> {
  // It might go out unencrypted, or by a route that is meant only for an error.
  if ('error' in request && 'vpToken' in answer) throw invalidRequest(request.reason);

  const { route, state, encryption } = request.protocol;
  // Appendix A.4: over the API, an error stands alone and is not encrypted.
  if (route.by === 'api' && 'error' in answer) return { data: { error: answer.error } };

  const plain = {
    ...('error' in answer ? { error: answer.error } : { vp_token: answer.vpToken }),
    ...(state !== undefined && { state }),
  };
  const fields = encryption ? { response: await encrypt(plain, encryption) } : plain;
  if (route.by === 'api') return { data: fields };

  const address = new URL(route.address);
  if (route.by === 'post') return post(address, fields, context);
  if (route.by === 'fragment') address.hash = formOf(fields);
  else address.search += `${address.search && '&'}${formOf(fields)}`;
  return redirectTo(address.href, address);
}

async function post(
  address: URL,
  fields: JsonObject,
  { fetchOutside }: OpenIdContext,
): Promise<Answered> {
  const reply = await fetchOutside(address.href, formPost(fields, 'application/json'));
  if (reply.ok) return redirectTo(jsonIn(reply).redirect_uri, address);

  const cause = causeOfRefusal(reply);
  const { host } = address;
  const details = { host, httpStatus: reply.status };
  throw reply.status >= 500
    ? new TesseraError('unreachable', `${host} failed to take the answer: ${cause}.`, details)
    : new TesseraError('rejected', `${host} refused the answer: ${cause}.`, details);
}

/** An unsafe redirect is dropped and is no failure, because the answer has arrived by now. */
function redirectTo(target: unknown, destination: URL): Answered {
  const url = webAddress(target);
  const isAllowed = url && (url.protocol === 'https:' || isLoopback(destination.hostname));
  return isAllowed ? { redirect: url.href } : {};
}
