import { randomInt, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { base64url, exportJWK, generateKeyPair, importJWK, type JWK, SignJWT } from 'jose';
import { DAY } from '../../../src/base/time.ts';
import type { Encoded } from '../../../src/credentials/core/format.ts';
import { FORMATS } from '../../../src/credentials/formats/index.ts';
import type { Jwk } from '../../../src/crypto/jwk.ts';
import { signerOf } from '../../../src/crypto/private-key.ts';
import { didJwkOf } from '../../../src/did/single-key.ts';

export const MEMBERSHIP_TYPE = 'LibraryCardCredential';
export const CARD_VCT = 'urn:demo:library-card';

const CREDENTIALS_CONTEXT = 'https://www.w3.org/2018/credentials/v1';
const LINKAGE_CONTEXT = 'https://identity.foundation/.well-known/did-configuration/v1';

export interface Issuer {
  did: string;
  issueCard(holder: string): Promise<string>;
  /** A card that is bound to a key, and whose claims can be shown one by one. */
  issueSdJwtCard(holderKey: Jwk): Promise<Encoded>;
  /** For /.well-known/did-configuration.json, which tells wallets that this DID is the site's. */
  didConfiguration(origin: string): Promise<object>;
}

/** A site needs no wallet to issue: a key, a DID for it, and any JWT library. */
export async function createIssuer(keyFile?: string): Promise<Issuer> {
  const privateJwk = await loadOrCreateKey(keyFile);
  const key = await importJWK(privateJwk, 'EdDSA');
  const { crv, kty, x, d = '' } = privateJwk;
  const did = `did:jwk:${base64url.encode(JSON.stringify({ crv, kty, x }))}`;
  const signer = signerOf({ curve: 'Ed25519', secret: base64url.decode(d) });

  function sign(subject: string, vc: object): Promise<string> {
    return new SignJWT({ vc })
      .setProtectedHeader({ alg: 'EdDSA', kid: `${did}#0` })
      .setIssuer(did)
      .setSubject(subject)
      .setNotBefore(new Date())
      .setExpirationTime('1 year')
      .sign(key);
  }

  return {
    did,

    issueCard: (holder) =>
      sign(holder, {
        '@context': [CREDENTIALS_CONTEXT],
        type: ['VerifiableCredential', MEMBERSHIP_TYPE],
        issuer: { id: did, name: 'Harbour Library' },
        credentialSubject: { cardNumber: newCardNumber(), plan: 'Reader' },
      }),

    issueSdJwtCard: (holderKey) =>
      FORMATS.issuerFor('dc+sd-jwt').issue({
        issuer: { ...signer, did, kid: `${did}#0` },
        id: `urn:uuid:${randomUUID()}`,
        type: CARD_VCT,
        subject: didJwkOf(holderKey),
        confirmation: { jwk: holderKey },
        claims: { card_number: newCardNumber(), plan: 'Reader' },
        selective: [['card_number'], ['plan']],
        now: Date.now(),
        validUntil: Date.now() + 365 * DAY,
      }),

    async didConfiguration(origin) {
      const linkage = await sign(did, {
        '@context': [CREDENTIALS_CONTEXT, LINKAGE_CONTEXT],
        type: ['VerifiableCredential', 'DomainLinkageCredential'],
        credentialSubject: { id: did, origin },
      });
      return { '@context': LINKAGE_CONTEXT, linked_dids: [linkage] };
    },
  };
}

function newCardNumber(): string {
  return `HL-${randomInt(100_000, 1_000_000)}`;
}

async function loadOrCreateKey(file?: string): Promise<JWK> {
  if (file && existsSync(file)) return JSON.parse(await readFile(file, 'utf8')) as JWK;

  const { privateKey } = await generateKeyPair('EdDSA', { extractable: true });
  const jwk = await exportJWK(privateKey);
  if (file) await writeFile(file, JSON.stringify(jwk), { mode: 0o600 });
  return jwk;
}
