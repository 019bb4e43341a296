import { isObject, type JsonObject, sameJson } from '../../../../base/json.ts';
import { parseWith } from '../../../../base/schema.ts';
import { type Jwk, publicJwkSchema } from '../../../../crypto/jwk.ts';
import { type Jwt, parseJwt } from '../../../../crypto/jwt.ts';
import { invalidCredential } from '../../../core/checks.ts';
import type { Claim, Path } from '../../../core/claims.ts';
import { isCondition } from '../../../core/conditions.ts';
import { allowsDisclosureFraming, kindOfToken, type TokenKind } from '../token-kind.ts';
import { applyDisclosures, type Disclosure } from './disclosures.ts';

export const FORMAT_ID = 'dc+sd-jwt';
export const KEY_BINDING_TYPE = 'kb+jwt';

/** What a verifier must see, which a holder must therefore be unable to leave out. */
export const ALWAYS_DISCLOSED = ['iss', 'nbf', 'exp', 'cnf', 'vct', 'vct#integrity', 'status'];

export interface SdJwt {
  issuerToken: string;
  jwt: Jwt;
  kind: TokenKind;
  content: JsonObject;
  disclosures: Disclosure[];
  /** Dates and status entries that the issuer made optional. Tessera never holds them back. */
  conditionPaths: Path[];
  /** The holder's key, or the DID URL of it. */
  confirmation?: Jwk | string;
  keyBindingToken?: string;
}

export function parseSdJwt(encoded: string): SdJwt {
  const [issuerToken = '', ...parts] = encoded.split('~');
  const last = parts.pop();
  if (last && !last.includes('.')) throw invalidCredential('An SD-JWT must end with "~".');

  const jwt = parseJwt(issuerToken);
  const kind = kindOfToken(jwt.header, jwt.payload);
  if (!allowsDisclosureFraming(jwt, kind)) {
    throw invalidCredential(
      `The token was signed as a plain ${kind.is} token, so no "~" may follow it.`,
    );
  }

  const { content, disclosures } = applyDisclosures(jwt.payload, parts);
  const hidden = disclosures.find(({ path }) => ALWAYS_DISCLOSED.includes(String(path[0])));
  if (hidden)
    throw invalidCredential(`The SD-JWT's "${hidden.path[0] ?? ''}" must not be optional.`);
  // The content has lost the digests, which may be all that marks it as an SD-JWT.
  if (!sameJson(kindOfToken(jwt.header, { ...content, _sd: [] }), kind)) {
    throw invalidCredential('A disclosure changes what kind of token it is.');
  }

  const confirmation = confirmationIn(content.cnf);
  return {
    issuerToken,
    jwt,
    kind,
    content,
    disclosures,
    conditionPaths: disclosures.map(({ path }) => path).filter((it) => isCondition(content, it)),
    confirmation,
    keyBindingToken: last || undefined,
  };
}

function confirmationIn(cnf: unknown): SdJwt['confirmation'] {
  if (!isObject(cnf)) return undefined;
  if ('jwk' in cnf)
    return parseWith(publicJwkSchema, cnf.jwk, 'invalid-credential', 'The holder key');
  return typeof cnf.kid === 'string' ? cnf.kid : undefined;
}

export function joinSdJwt(issuerToken: string, disclosures: { encoded: string }[]): string {
  return [issuerToken, ...disclosures.map(({ encoded }) => encoded), ''].join('~');
}

const keyOf = (path: Path): string => JSON.stringify(path);

function keysOfPrefixes(path: Path): string[] {
  return path.map((_, index) => keyOf(path.slice(0, index + 1)));
}

/** To show a value takes the disclosures on the way to it, and those inside it. */
export function disclosuresToSend(
  { disclosures, conditionPaths }: SdJwt,
  chosen: Path[],
): Disclosure[] {
  const wanted = [...chosen, ...conditionPaths];
  const targets = new Set(wanted.map(keyOf));
  const onTheWay = new Set(wanted.flatMap(keysOfPrefixes));
  return disclosures.filter(
    ({ path }) => onTheWay.has(keyOf(path)) || keysOfPrefixes(path).some((key) => targets.has(key)),
  );
}

/** A claim is seen unless it, or something around it, is behind a disclosure that is held back. */
export function claimsSeenWith(claims: Claim[], all: Disclosure[], sent: Disclosure[]): Claim[] {
  const isSent = new Set(sent);
  const heldBack = new Set(all.filter((it) => !isSent.has(it)).map(({ path }) => keyOf(path)));
  return claims.filter(({ path }) => !keysOfPrefixes(path).some((key) => heldBack.has(key)));
}
