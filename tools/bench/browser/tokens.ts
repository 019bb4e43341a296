import assert from 'node:assert/strict';
import { generateKeyPairSync, type KeyObject, randomUUID, sign } from 'node:crypto';
import { didKeyOf } from '../../../src/did/single-key.ts';

const SUBJECTS = ['Library', 'Museum', 'Transit', 'Sports', 'Campus'];
const KINDS = ['Member', 'Staff', 'Visitor', 'Volunteer'];
const ISSUER_COUNT = 20;
const YEAR_IN_SECONDS = 365 * 24 * 60 * 60;

export interface CredentialType {
  type: string;
  title: string;
}

interface Issuer {
  did: string;
  name: string;
  privateKey: KeyObject;
}

const RARE_TYPE: CredentialType = { type: 'FoundingCharterCredential', title: 'Founding Charter' };

const COMMON_TYPES = SUBJECTS.flatMap((subject) =>
  KINDS.map((kind): CredentialType => ({
    type: `${subject}${kind}Credential`,
    title: `${subject} ${kind}`,
  })),
);

/** Credentials are numbered from the oldest, which alone has the rare type. */
export function typeOf(index: number): CredentialType {
  return index === 0 ? RARE_TYPE : inRotation(COMMON_TYPES, index);
}

export function memberNumberOf(index: number): string {
  return `M-${String(index).padStart(7, '0')}`;
}

/** Makes EdDSA JWTs of about 1 kB for one holder. */
export class Tokens {
  readonly #issuers = Array.from({ length: ISSUER_COUNT }, (_, index) => newIssuer(index));
  #count = 0;

  constructor(private readonly holder: string) {}

  next(): string {
    const index = this.#count++;
    // The shift gives each type every issuer.
    const issuer = inRotation(this.#issuers, index + Math.floor(index / COMMON_TYPES.length));
    const { type, title } = typeOf(index);
    const now = Math.floor(Date.now() / 1000);

    const header = {
      alg: 'EdDSA',
      typ: 'JWT',
      kid: `${issuer.did}#${issuer.did.replace('did:key:', '')}`,
    };
    const payload = {
      iss: issuer.did,
      sub: this.holder,
      jti: `urn:uuid:${randomUUID()}`,
      nbf: now - 60,
      exp: now + YEAR_IN_SECONDS,
      vc: {
        '@context': ['https://www.w3.org/2018/credentials/v1'],
        type: ['VerifiableCredential', type],
        name: title,
        issuer: { id: issuer.did, name: issuer.name },
        credentialSubject: {
          givenName: 'Ada',
          familyName: 'Marchetti',
          memberNumber: memberNumberOf(index),
          branch: `District ${index % 97}`,
        },
      },
    };
    const signed = [header, payload]
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.');
    return `${signed}.${sign(null, Buffer.from(signed), issuer.privateKey).toString('base64url')}`;
  }
}

function newIssuer(index: number): Issuer {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const x = publicKey.export({ type: 'spki', format: 'der' }).subarray(-32).toString('base64url');
  return {
    did: didKeyOf({ kty: 'OKP', crv: 'Ed25519', x }),
    name: `Borough ${index + 1}`,
    privateKey,
  };
}

function inRotation<T>(items: T[], index: number): T {
  const item = items[index % items.length];
  assert(item !== undefined);
  return item;
}
