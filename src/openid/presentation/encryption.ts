import { CompactEncrypt, importJWK } from 'jose';
import type { JsonObject } from '../../base/json.ts';
import { toUtf8 } from '../../crypto/encoding.ts';
import type { Jwk } from '../../crypto/jwk.ts';
import type { ClientMetadata } from './parameters.ts';

// Chrome's WebCrypto has no 192-bit AES.
const KEY_AGREEMENTS = ['ECDH-ES', 'ECDH-ES+A128KW', 'ECDH-ES+A256KW'];
const CIPHERS = ['A256GCM', 'A128GCM', 'A256CBC-HS512', 'A128CBC-HS256'];

export interface Encryption {
  key: Jwk;
  alg: string;
  enc: string;
  kid?: string;
  nonce: string;
}

/** OpenID4VP 1.0, section 8.3. Undefined when the verifier offers nothing that Tessera has. */
export async function chooseEncryption(
  metadata: ClientMetadata | undefined,
  nonce: string,
): Promise<Encryption | undefined> {
  const offered = metadata?.encrypted_response_enc_values_supported ?? [
    metadata?.authorization_encrypted_response_enc ?? 'A128GCM',
  ];
  const enc = CIPHERS.find((cipher) => offered.includes(cipher));
  if (!enc) return undefined;

  // Not by @openid4vc, which takes the first key even if it is unusable or meant for signing.
  for (const { kty, crv, x, y, kid, use = 'enc', ...rest } of metadata?.jwks?.keys ?? []) {
    const named = rest.alg ?? metadata?.authorization_encrypted_response_alg ?? 'ECDH-ES';
    const alg = KEY_AGREEMENTS.find((known) => known === named);
    if (!alg || use !== 'enc') continue;

    const key = { kty, crv, x, ...(y !== undefined && { y }) } as Jwk;
    const encryption = { key, alg, enc, nonce, ...(typeof kid === 'string' && { kid }) };
    if (await works(encryption)) return encryption;
  }
  return undefined;
}

/** A trial, so that an unusable key shows before the person is asked and not after. */
function works(encryption: Encryption): Promise<boolean> {
  return encrypt({}, encryption).then(
    () => true,
    () => false,
  );
}

export async function encrypt(
  payload: JsonObject,
  { key, alg, enc, kid, nonce }: Encryption,
): Promise<string> {
  const apu = crypto.getRandomValues(new Uint8Array(16));
  return new CompactEncrypt(toUtf8(JSON.stringify(payload)))
    .setProtectedHeader({ alg, enc, kid })
    .setKeyManagementParameters({ apu, apv: toUtf8(nonce) })
    .encrypt(await importJWK(key, alg));
}
