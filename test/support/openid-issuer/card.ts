import { ECDH } from 'node:crypto';
import { base58 } from '@scure/base';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { digest, random } from './http.ts';

export const VCT = 'https://library.example/card';
const CLAIMS = { given_name: 'Ada', member_number: '1815' };

/** Signs SD-JWT VCs (RFC 9901) with a new did:key. */
export async function createCardSigner(typ: string) {
  const { publicKey, privateKey } = await generateKeyPair('EdDSA');
  const raw = Buffer.from((await exportJWK(publicKey)).x, 'base64url');
  const multikey = `z${base58.encode(Uint8Array.of(0xed, 0x01, ...raw))}`;
  const did = `did:key:${multikey}`;

  return async (cnf: object) => {
    const disclosures = Object.entries(CLAIMS).map((claim) =>
      Buffer.from(JSON.stringify([random(), ...claim])).toString('base64url'),
    );
    const payload = { vct: VCT, cnf, _sd: disclosures.map(digest).sort(), _sd_alg: 'sha-256' };
    const jwt = await new SignJWT(payload)
      .setProtectedHeader({ alg: 'EdDSA', typ, kid: `${did}#${multikey}` })
      .setIssuer(did)
      .setIssuedAt()
      .sign(privateKey);
    return [jwt, ...disclosures, ''].join('~');
  };
}

/** The key in a did:jwk or did:key URL. */
export function keyOfDidUrl(kid: string) {
  const [, method, id, fragment] = /^did:(key|jwk):(.+)#(.+)$/.exec(kid);
  if (fragment !== (method === 'jwk' ? '0' : id)) throw new Error('The DID has no such key');
  if (method === 'jwk') return JSON.parse(Buffer.from(id, 'base64url').toString());

  const bytes = Buffer.from(base58.decode(id.slice(1)));
  const raw = bytes.subarray(2);
  if (bytes[0] === 0xed) return { kty: 'OKP', crv: 'Ed25519', x: raw.toString('base64url') };
  const point = ECDH.convertKey(raw, 'prime256v1') as Buffer;
  const [x, y] = [point.subarray(1, 33), point.subarray(33)].map((it) => it.toString('base64url'));
  return { kty: 'EC', crv: 'P-256', x, y };
}
