import { checkNesting, isObject } from '../../base/json.ts';
import { invalidRequest, quoted } from './errors.ts';
import { parseParameters } from './parameters.ts';
import { readRequestObject, type Received } from './request-object.ts';

export interface ApiRequest {
  protocol: string;
  data: unknown;
  /** As the browser reports it. */
  origin: string;
}

const UNSIGNED = 'openid4vp-v1-unsigned';
const SIGNED = 'openid4vp-v1-signed';
/** The drafts had one name for both. */
const EITHER = 'openid4vp';

/** OpenID4VP 1.0, appendix A. */
export function readApiRequest({ protocol, data, origin }: ApiRequest, now: number): Received {
  if (![UNSIGNED, SIGNED, EITHER].includes(protocol)) {
    throw invalidRequest(`Tessera does not speak the protocol ${quoted(protocol)}.`);
  }
  if (!isObject(data)) throw invalidRequest("The request's data is not an object.");
  checkNesting(data, 'The request');

  if (protocol === UNSIGNED || (protocol === EITHER && data.request === undefined)) {
    return { parameters: parseParameters(data) };
  }

  const received = typeof data.request === 'string' && readRequestObject(data.request, now);
  if (!received || !received.signed) {
    throw invalidRequest('The request claims to be signed, and has no signature.');
  }
  // Or one site could replay the signed request of another under that other's name.
  if (!received.parameters.expected_origins?.includes(origin)) {
    throw invalidRequest(`The request was not made for use on ${origin}.`);
  }
  return received;
}
