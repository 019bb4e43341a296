import { isObject, type JsonObject } from '../../base/json.ts';
import { parseWith } from '../../base/schema.ts';
import { type Jwk, publicJwkSchema } from '../../crypto/jwk.ts';
import { type Jwt, parseJwt } from '../../crypto/jwt.ts';
import { invalidCredential } from '../checks.ts';
import { applyDisclosures, type Disclosure } from './disclosures.ts';

/** What a verifier must see, which a holder must therefore be unable to leave out. */
export const ALWAYS_DISCLOSED = ['iss', 'nbf', 'exp', 'cnf', 'vct', 'vct#integrity', 'status'];

export interface SdJwt {
  issuerToken: string;
  jwt: Jwt;
  content: JsonObject;
  disclosures: Disclosure[];
  /** The holder's key, or the DID URL of it. */
  confirmation?: Jwk | string;
  keyBindingToken?: string;
}

export function parseSdJwt(encoded: string): SdJwt {
  const [issuerToken = '', ...parts] = encoded.split('~');
  const last = parts.pop();
  if (last && !last.includes('.')) throw invalidCredential('An SD-JWT must end with "~".');

  const jwt = parseJwt(issuerToken);
  if (!/^(jwt|.*sd-jwt)$/i.test(jwt.header.typ ?? 'jwt')) {
    throw invalidCredential('Its "typ" is not that of an SD-JWT.');
  }

  const { content, disclosures } = applyDisclosures(jwt.payload, parts);
  const hidden = disclosures.find(({ path }) => ALWAYS_DISCLOSED.includes(String(path[0])));
  if (hidden) throw invalidCredential(`Its "${hidden.path[0] ?? ''}" must not be optional.`);

  const confirmation = confirmationIn(content.cnf);
  return {
    issuerToken,
    jwt,
    content,
    disclosures,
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
