import { orThrow } from '../../base/errors.ts';
import type { JsonObject } from '../../base/json.ts';
import { base58, base64 } from '../../crypto/encoding.ts';
import { fromHex } from './accounts.ts';
import { decodeText, type Entry } from './events.ts';

/** `sigAuth` is authentication and assertion, `veriKey` assertion alone, `enc` key agreement. */
export type Purpose = 'sigAuth' | 'veriKey' | 'enc';

/** How an entry shows in a document, apart from its id. Without `fields` it only uses up a number. */
export interface Form {
  role: Purpose | 'service';
  fields?: JsonObject;
}

export const RECOVERY_METHOD = 'EcdsaSecp256k1RecoveryMethod2020';
export const SECP256K1_KEY = 'EcdsaSecp256k1VerificationKey2019';

const ATTRIBUTE_NAME = /^did\/(pub|svc)\/(\w+)(?:\/(\w+))?(?:\/(\w+))?$/;

const LONG_PURPOSES = new Map([
  ['sigAuth', 'SignatureAuthentication2018'],
  ['veriKey', 'VerificationKey2018'],
  ['enc', 'KeyAgreementKey2019'],
]);

const METHOD_TYPES = new Map([
  ['Secp256k1SignatureAuthentication2018', SECP256K1_KEY],
  ['Secp256k1VerificationKey2018', SECP256K1_KEY],
  ['Ed25519SignatureAuthentication2018', 'Ed25519VerificationKey2018'],
  ['Ed25519VerificationKey2018', 'Ed25519VerificationKey2018'],
  ['X25519KeyAgreementKey2019', 'X25519KeyAgreementKey2019'],
  ['RSAVerificationKey2018', 'RSAVerificationKey2018'],
]);

export function formOf({ kind, name, value }: Entry, chainId: number): Form | undefined {
  if (kind === 'delegate') {
    if (name !== 'sigAuth' && name !== 'veriKey') return { role: 'veriKey' };
    const blockchainAccountId = `eip155:${chainId}:${value}`;
    return { role: name, fields: { type: RECOVERY_METHOD, blockchainAccountId } };
  }

  const [, section, subject = '', purpose = '', encoding = 'hex'] = ATTRIBUTE_NAME.exec(name) ?? [];
  if (!section) return undefined;
  if (section === 'svc') {
    const text = decodeText(fromHex(value));
    if (text === undefined) return { role: 'service' };
    return { role: 'service', fields: { type: subject, serviceEndpoint: parseEndpoint(text) } };
  }

  const role = purpose === 'sigAuth' || purpose === 'enc' ? purpose : 'veriKey';
  const type = METHOD_TYPES.get(subject + (LONG_PURPOSES.get(purpose) ?? purpose)) ?? subject;
  const material = materialOf(value, encoding);
  return { role, fields: material && { type, ...material } };
}

export function parseEndpoint(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function materialOf(value: string, encoding: string): JsonObject | undefined {
  const bytes = fromHex(value);
  switch (encoding) {
    case 'hex':
      return { publicKeyHex: value.slice(2) };
    case 'base64':
      return { publicKeyBase64: base64.encode(bytes) };
    case 'base58': {
      const problem = 'A key of this DID is too long to be written in base58.';
      return { publicKeyBase58: orThrow(() => base58.encode(bytes), 'invalid-document', problem) };
    }
    case 'pem': {
      const publicKeyPem = decodeText(bytes);
      return publicKeyPem === undefined ? undefined : { publicKeyPem };
    }
    default:
      return { value: value.slice(2) };
  }
}
