import { isObject, type JsonObject } from '../../../base/json.ts';
import type { Jwt, JwtHeader } from '../../../crypto/jwt.ts';
import { invalidCredential } from '../../core/checks.ts';
import { kindOfDocument } from '../../core/data-model.ts';
import { mediaTypeOf } from '../../signers/jwt-signature.ts';

// The one place that decides what a token is, for JWT and SD-JWT alike. It reads only what the
// signature covers: anyone can add or remove a "~", a disclosure, an envelope or a media type.

export type DataModel = '1.1' | '2.0';

type Purpose = 'credential' | 'presentation';

export type TokenKind =
  /** A W3C document: in the `vc` or `vp` claim (data model 1.1), or the payload itself (2.0). */
  | { is: Purpose; model: DataModel }
  /** An SD-JWT whose claims stand at the top, as those of an SD-JWT VC do. */
  | { is: 'credential'; model: 'claims' }
  | { is: 'sign-in'; model?: undefined };

/** What gives away a key binding, a status list, a request or a DPoP proof that has no `typ`. */
const PROTOCOL_CLAIMS = ['sd_hash', 'status_list', 'response_type', 'htm'];

const SD_JWT_CLAIMS = ['vct', '_sd', '_sd_alg'];

const JWT_TYPE = /^(v[cp]\+(ld\+)?(json\+)?)?jwt$/;
const SD_JWT_TYPE = /^(?!kb\+).*sd-jwt$/;

/** Throws for a token that is none of these, or that could be taken for two of them. */
export function kindOfToken(header: JwtHeader, payload: JsonObject): TokenKind {
  const type = mediaTypeOf(header);
  if (!JWT_TYPE.test(type) && !SD_JWT_TYPE.test(type)) {
    throw invalidCredential(
      'The token\'s "typ" is not that of a credential, a presentation or a sign-in.',
    );
  }

  const kind = SD_JWT_TYPE.test(type) ? kindOfSdJwt(type, payload) : kindOfJwt(type, payload);
  const declared = purposeDeclaredBy(type);
  if (declared === undefined || declared === kind.is) return kind;
  throw invalidCredential(`The token's "typ" is that of a ${declared}, but its content is not.`);
}

/** Whether it is an SD-JWT and nothing else, and so must not be read without its "~". */
export function needsDisclosureFraming(header: JwtHeader, { model }: TokenKind): boolean {
  return model === 'claims' || SD_JWT_TYPE.test(mediaTypeOf(header));
}

/** Some issuers mark a W3C credential as an SD-JWT only by its digests, and also send it alone. */
export function allowsDisclosureFraming({ header, payload }: Jwt, kind: TokenKind): boolean {
  if (needsDisclosureFraming(header, kind)) return true;
  const isMarked = '_sd_alg' in payload || hasDigests(payload);
  return mediaTypeOf(header) === 'jwt' && kind.is !== 'sign-in' && isMarked;
}

function purposeDeclaredBy(type: string): Purpose | undefined {
  if (type.startsWith('vp+')) return 'presentation';
  return /^[vd]c\+/.test(type) ? 'credential' : undefined;
}

function kindOfSdJwt(type: string, payload: JsonObject): TokenKind {
  if (typeof payload.vct === 'string') {
    // Beside a `vct` these names are free for claims, unless they hold unchecked credentials.
    const { vp } = payload;
    if (isObject(vp) || ('@context' in payload && kindOfDocument(payload) === 'presentation')) {
      throw invalidCredential('The token is both a credential ("vct") and a presentation.');
    }
    return { is: 'credential', model: 'claims' };
  }

  const kind = type === 'dc+sd-jwt' ? undefined : kindInDataModel(payload);
  if (kind) return kind;
  if (purposeDeclaredBy(type) === 'credential')
    throw invalidCredential('The token has no type ("vct").');
  return { is: 'credential', model: 'claims' };
}

function kindOfJwt(type: string, payload: JsonObject): TokenKind {
  const kind = kindInDataModel(payload);
  if (kind) return kind;

  if (type === 'jwt' && !PROTOCOL_CLAIMS.some((name) => name in payload)) {
    if (SD_JWT_CLAIMS.some((name) => name in payload)) return { is: 'credential', model: 'claims' };
    if (isSignIn(payload)) return { is: 'sign-in' };
    if (hasDigests(payload)) return { is: 'credential', model: 'claims' };
  }
  throw invalidCredential('The token is not a credential, a presentation or a sign-in.');
}

function kindInDataModel(payload: JsonObject): TokenKind | undefined {
  const [hasVc, hasVp] = ['vc' in payload, 'vp' in payload];
  if ('@context' in payload) {
    if (!hasVc && !hasVp) return { is: kindOfDocument(payload), model: '2.0' };
    throw invalidCredential('The token mixes data model 2.0 with the "vc" or "vp" claim of 1.1.');
  }
  if (hasVc && hasVp) throw invalidCredential('The token has both a "vc" and a "vp" claim.');
  if (hasVc) return { is: 'credential', model: '1.1' };
  return hasVp ? { is: 'presentation', model: '1.1' } : undefined;
}

function isSignIn({ iss, sub, aud, exp }: JsonObject): boolean {
  return typeof iss === 'string' && iss === sub && aud !== undefined && typeof exp === 'number';
}

function hasDigests(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(hasDigests);
  if (!isObject(value)) return false;
  return '_sd' in value || '...' in value || Object.values(value).some(hasDigests);
}
