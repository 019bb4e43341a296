import { asList, isObject, type JsonObject } from '../../../../base/json.ts';
import { didIn, fragmentOf, partyNamedBy } from '../../../../did/did.ts';
import { didJwkOf, isKeyDid, soleKeyIdOf } from '../../../../did/single-key.ts';
import { invalidCredential } from '../../../core/checks.ts';
import { asWords, leavesOf } from '../../../core/claims.ts';
import { conditionsOfToken } from '../../../core/conditions.ts';
import type { Described } from '../../../core/data-model.ts';
import type { Credential } from '../../../core/format.ts';
import { certificateNameOf } from '../../../signers/issuer-keys.ts';
import { decodeVcClaim, describeInToken } from '../jwt/credential.ts';
import { checkJwtSignature } from '../../../signers/jwt-signature.ts';
import {
  ALWAYS_DISCLOSED,
  claimsSeenWith,
  disclosuresToSend,
  FORMAT_ID,
  type SdJwt,
} from './token.ts';

const BOOKKEEPING = [...ALWAYS_DISCLOSED, 'iat', 'jti'];

export function holderOf({ confirmation }: SdJwt): string | undefined {
  return typeof confirmation === 'object' ? didJwkOf(confirmation) : didIn(confirmation);
}

export function readSdJwtCredential(encoded: string, token: SdJwt): Credential {
  const { jwt, kind, content, disclosures } = token;
  const { sub } = content;
  const { summary, status } =
    kind.model === 'claims' ? describeClaims(token) : describeDocument(token);

  // What the holder could leave out is always listed, so that it is never sent unseen.
  const isBookkeeping = (name: string): boolean =>
    name in jwt.payload &&
    (BOOKKEEPING.includes(name) || (name === 'sub' && didIn(asWords(sub)) !== undefined));
  const claims = leavesOf(content).filter(({ path }) => !isBookkeeping(String(path[0])));

  return {
    kind: 'credential',
    encoded,
    payload: content,
    content,
    claims,
    status,
    summary: {
      format: FORMAT_ID,
      ...summary,
      keyId: jwt.header.kid,
      holder: holderOf(token) ?? summary.holder,
      holderKeyId: holderKeyIdOf(token),
    },
    revealedBy: (paths) => claimsSeenWith(claims, disclosures, disclosuresToSend(token, paths)),
    checkSignature: (context) => checkJwtSignature(jwt, summary.issuer, 'issuer', context),
  };
}

function describeClaims(token: SdJwt): Pick<Described, 'summary' | 'status'> {
  const { vct, sub } = token.content;
  const { status, ...validity } = conditionsOfToken(token.content);
  const summary = {
    types: typeof vct === 'string' ? [vct] : [],
    issuer: issuerOf(token),
    subject: typeof sub === 'string' ? sub : undefined,
    ...validity,
  };
  return { summary, status };
}

/** A W3C credential is held to the same rules as in a JWT, but its holder may leave parts out. */
function describeDocument({ kind, content }: SdJwt): Described {
  const completed = (document: JsonObject): JsonObject => ({
    issuer: content.iss,
    credentialSubject: {},
    ...document,
  });
  if (kind.model === '2.0') return describeInToken(content, completed(content));
  const vc = isObject(content.vc) ? completed(content.vc) : content.vc;
  return describeInToken(content, decodeVcClaim({ ...content, vc }));
}

function issuerOf({ content, jwt }: SdJwt): string {
  if (typeof content.iss === 'string') return partyNamedBy(content.iss);
  const [certificate] = asList(jwt.header.x5c);
  if (typeof certificate === 'string') return certificateNameOf(certificate);
  throw invalidCredential('The SD-JWT names no issuer.');
}

/** The key that a key binding is checked against, without what that check ignores. */
function holderKeyIdOf({ confirmation }: SdJwt): string | undefined {
  if (typeof confirmation !== 'string') return undefined;
  const did = didIn(confirmation);
  if (!did || did === confirmation) return confirmation;
  return isKeyDid(did) ? soleKeyIdOf(did) : `${did}#${fragmentOf(confirmation)}`;
}
