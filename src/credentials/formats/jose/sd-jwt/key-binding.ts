import { HOUR, toSeconds } from '../../../../base/time.ts';
import { parseJwt, signJwt } from '../../../../crypto/jwt.ts';
import { didIn } from '../../../../did/did.ts';
import { invalidCredential } from '../../../core/checks.ts';
import type { Credential, Presentation, PresentOptions } from '../../../core/format.ts';
import { presentAsJwt, signedByHolder } from '../jwt/presentation.ts';
import {
  checkJwtHeader,
  checkSignedByDid,
  checkSignedByOneOf,
  mediaTypeOf,
} from '../../../signers/jwt-signature.ts';
import { narrowest, numericDate } from '../../../core/validity.ts';
import { requireHolder } from '../../../signers/signer-keys.ts';
import { holderOf } from './credential.ts';
import { hasherFor } from './disclosures.ts';
import { disclosuresToSend, joinSdJwt, KEY_BINDING_TYPE, parseSdJwt, type SdJwt } from './token.ts';

/** A key binding has no expiry of its own, so the verifier sets one. */
const MAX_AGE = HOUR;

export function readKeyBinding(token: SdJwt, keyBindingToken: string): Presentation {
  const { confirmation, content } = token;
  const jwt = parseJwt(keyBindingToken);
  const holder = holderOf(token);
  const madeAt = numericDate(jwt.payload.iat, 'iat');
  if (!confirmation || !holder)
    throw invalidCredential('The SD-JWT has a key binding, but no holder key.');
  if (mediaTypeOf(jwt.header) !== KEY_BINDING_TYPE || madeAt === undefined) {
    throw invalidCredential('The key binding is not a "kb+jwt" with a time.');
  }

  const credential = joinSdJwt(token.issuerToken, token.disclosures);
  const signed = signedByHolder(jwt, holder);
  return {
    ...signed,
    ...narrowest(signed, { validFrom: madeAt, validUntil: madeAt + MAX_AGE }),
    kind: 'presentation',
    payload: content,
    credentials: [credential],
    async checkSignature(context) {
      checkJwtHeader(jwt);
      if (jwt.payload.sd_hash !== hasherFor(token.jwt.payload._sd_alg)(credential)) {
        throw invalidCredential('The holder signed other disclosures than these.');
      }
      if (typeof confirmation === 'object') {
        return checkSignedByOneOf(jwt, [{ jwk: confirmation }], 'holder');
      }

      const did = didIn(holder);
      if (!did) throw invalidCredential("The holder's key is not named by a DID.");
      return checkSignedByDid(jwt, did, confirmation, 'holder', context);
    },
  };
}

export async function presentSdJwt(
  credential: Credential,
  options: PresentOptions,
): Promise<string> {
  const { exchange, now, disclose } = options;
  const token = parseSdJwt(credential.encoded as string);
  const chosen = joinSdJwt(token.issuerToken, disclosuresToSend(token, disclose));
  if (!token.confirmation) {
    // A W3C credential without a holder key is bound to its subject, who signs a presentation.
    if (credential.summary.holder === undefined) return chosen;
    return presentAsJwt({ ...credential, encoded: chosen }, options, 'application/vc+sd-jwt');
  }

  const sd_hash = hasherFor(token.jwt.payload._sd_alg)(chosen);
  const payload = { iat: toSeconds(now), aud: exchange.audience, nonce: exchange.nonce, sd_hash };
  return chosen + (await signJwt(requireHolder(options), { typ: KEY_BINDING_TYPE }, payload));
}
