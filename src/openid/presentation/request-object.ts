import { TesseraError } from '../../base/errors.ts';
import { type Jwt, parseJwt } from '../../crypto/jwt.ts';
import { checkJwtHeader, mediaTypeOf } from '../../credentials/signers/jwt-signature.ts';
import { checkValidity, jwtValidity } from '../../credentials/core/validity.ts';
import { invalidRequest } from './errors.ts';
import { parseParameters, type RequestParameters } from './parameters.ts';

export const REQUEST_OBJECT_TYPE = 'oauth-authz-req+jwt';

/** A well-formed request whose signature, if it has one, is yet to be checked. */
export interface Received {
  parameters: RequestParameters;
  signed?: Jwt;
}

/** RFC 9101. With a request object, only the parameters inside it count. */
export function readRequestObject(token: string, now: number, walletNonce?: string): Received {
  const jwt = parseJwt(token.trim());
  const { header, payload, signature } = jwt;
  // Without this, any other token that the verifier signed could pass for a request.
  if (mediaTypeOf(header) !== REQUEST_OBJECT_TYPE) {
    throw invalidRequest(`The request's "typ" is not ${REQUEST_OBJECT_TYPE}.`);
  }
  const isUnsigned = header.alg === 'none' && signature.length === 0;
  if (!isUnsigned) checkJwtHeader(jwt);
  checkInDate(jwt, now);
  if (walletNonce !== undefined && payload.wallet_nonce !== walletNonce) {
    throw invalidRequest("The request does not repeat Tessera's nonce, so it may be a replay.");
  }
  return { parameters: parseParameters(payload), signed: isUnsigned ? undefined : jwt };
}

function checkInDate({ payload }: Jwt, now: number): void {
  const { validFrom, validUntil } = jwtValidity(payload);
  const { reason: expiry } = checkValidity({ validUntil }, now, 'The request');
  if (expiry) throw new TesseraError('expired', expiry);
  const { reason: tooEarly } = checkValidity({ validFrom }, now, 'The request');
  if (tooEarly) throw invalidRequest(tooEarly);
}
