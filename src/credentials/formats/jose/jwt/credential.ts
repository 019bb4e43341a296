import { extended, isObject, type JsonObject } from '../../../../base/json.ts';
import { toTimestamp } from '../../../../base/time.ts';
import type { Jwt } from '../../../../crypto/jwt.ts';
import { partyNamedBy } from '../../../../did/did.ts';
import { invalidCredential } from '../../../core/checks.ts';
import { conditionsOfToken } from '../../../core/conditions.ts';
import { type Described, describeCredential } from '../../../core/data-model.ts';
import type { Credential, VerifyContext } from '../../../core/format.ts';
import { checkJwtSignature } from '../../../signers/jwt-signature.ts';
import { jwtValidity } from '../../../core/validity.ts';

export const FORMAT_ID = 'jwt_vc_json';

export function readJwtCredential(encoded: string, jwt: Jwt, content: JsonObject): Credential {
  const described = describeInToken(jwt.payload, content);
  const { issuer } = described.summary;

  return extended(described, {
    kind: 'credential',
    encoded,
    payload: jwt.payload,
    summary: extended(described.summary, { format: FORMAT_ID, keyId: jwt.header.kid }),
    checkSignature: (context: VerifyContext) => checkJwtSignature(jwt, issuer, 'issuer', context),
  } as const);
}

/** A W3C credential together with the claims of the token that carries it. */
export function describeInToken(payload: JsonObject, content: JsonObject): Described {
  const described = describeCredential(content);
  checkAgreement('iss', signerIn(payload), 'issuer', described.summary.issuer);
  checkAgreement('sub', payload.sub, 'subject', described.summary.subject);

  const { validFrom, validUntil, status } = conditionsOfToken(payload);
  const summary = extended(described.summary, { validFrom, validUntil });
  return extended(described, { summary, status });
}

/** The party that `iss` names. Any other value stays as it is, and so agrees with nobody. */
export function signerIn({ iss }: JsonObject): unknown {
  return typeof iss === 'string' ? partyNamedBy(iss) : iss;
}

/** Data model 1.1, section 6.3.1: the registered claims stand in for properties of `vc`. */
export function decodeVcClaim(payload: JsonObject): JsonObject {
  const { vc, iss, sub, jti } = payload;
  if (!isObject(vc)) throw invalidCredential('The token\'s "vc" claim is not an object.');

  const { validFrom, validUntil } = jwtValidity(payload);
  const { issuer, credentialSubject } = vc;
  const implied: JsonObject = {};
  if (jti !== undefined) implied.id = jti;
  if (validFrom !== undefined) implied.issuanceDate = vc.issuanceDate ?? toTimestamp(validFrom);
  if (validUntil !== undefined)
    implied.expirationDate = vc.expirationDate ?? toTimestamp(validUntil);
  return extended(implied, {
    ...vc,
    issuer: isObject(issuer) ? { id: iss, ...issuer } : (issuer ?? iss),
    credentialSubject:
      isObject(credentialSubject) && sub !== undefined
        ? { id: sub, ...credentialSubject }
        : credentialSubject,
  });
}

export function checkAgreement(claim: string, stated: unknown, role: string, id?: string): void {
  if (stated !== undefined && id !== undefined && stated !== id) {
    throw invalidCredential(`The token's "${claim}" and its ${role} name different parties.`);
  }
}
