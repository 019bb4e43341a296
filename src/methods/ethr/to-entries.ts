import { type ErrorDetails, TesseraError } from '../../base/errors.ts';
import { toUtf8 } from '../../crypto/encoding.ts';
import { addressInAccountId } from '../../crypto/ethereum-address.ts';
import { jwkToRaw } from '../../crypto/jwk.ts';
import {
  type DidDocument,
  relationshipsOf,
  type Service,
  type VerificationMethod,
} from '../../did/document.ts';
import { readablePublicKeyOf } from '../../did/method-key.ts';
import { toChecksumAddress, toHex } from './accounts.ts';
import { parseEndpoint, type Purpose } from './entry-forms.ts';
import { compressedKeyOf } from './ethr-did.ts';
import type { Entry } from './events.ts';

/** Nodes pass on no transaction above 128 KiB. */
const MAX_VALUE_BYTES = 120_000;

export function invalidUpdate(message: string, details?: ErrorDetails): TesseraError {
  return new TesseraError('invalid-update', message, details);
}

function refusing(entry: string): (message: string) => TesseraError {
  return (message) => invalidUpdate(message, { entry });
}

export function purposeOf(document: DidDocument, method: VerificationMethod): Purpose {
  const refuse = refusing(method.id);
  const uses = relationshipsOf(document, method);
  if (uses.length === 0) {
    throw refuse('A did:ethr cannot list a key that has no use. Give it one, or remove it.');
  }
  if (!uses.includes('keyAgreement'))
    return uses.includes('authentication') ? 'sigAuth' : 'veriKey';
  if (uses.length === 1) return 'enc';
  throw refuse('A key of a did:ethr either signs or serves for encryption. It cannot do both.');
}

export function keyEntry(document: DidDocument, method: VerificationMethod): Entry {
  const refuse = refusing(method.id);
  if (method.controller !== document.id) {
    throw refuse('A did:ethr cannot list a key as belonging to another DID.');
  }
  const purpose = purposeOf(document, method);
  const jwk = readablePublicKeyOf(method);
  if ((purpose === 'enc') !== (jwk?.crv === 'X25519')) {
    throw refuse('A did:ethr uses X25519 keys for encryption (key agreement), and only for that.');
  }

  if (jwk?.crv === 'secp256k1') {
    return attribute(`did/pub/Secp256k1/${purpose}/hex`, compressedKeyOf(jwk));
  }
  if (jwk?.crv === 'Ed25519' || jwk?.crv === 'X25519') {
    return attribute(`did/pub/${jwk.crv}/${purpose}/base58`, jwkToRaw(jwk));
  }
  const address = addressInAccountId(method.blockchainAccountId);
  if (address) return { kind: 'delegate', name: purpose, value: toChecksumAddress(address) };
  throw refuse('A did:ethr can be given only Ed25519, secp256k1 and X25519 keys.');
}

export function serviceEntry({ id, type, serviceEndpoint, ...rest }: Service): Entry {
  const refuse = refusing(id);
  // The type is part of the attribute's name, which has 32 bytes.
  if (typeof type !== 'string' || !/^\w{1,24}$/.test(type)) {
    throw refuse('A service of a did:ethr has one type, of up to 24 letters, digits and _.');
  }
  const [extra] = Object.keys(rest);
  if (extra) throw refuse(`A service of a did:ethr cannot have the property "${extra}".`);

  const isPlain =
    typeof serviceEndpoint === 'string' && parseEndpoint(serviceEndpoint) === serviceEndpoint;
  const value = toUtf8(isPlain ? serviceEndpoint : JSON.stringify(serviceEndpoint));
  if (value.length > MAX_VALUE_BYTES) {
    throw new TesseraError(
      'too-large',
      `This service takes ${value.length} bytes, and a transaction holds ${MAX_VALUE_BYTES}.`,
      { entry: id, limit: MAX_VALUE_BYTES, actual: value.length },
    );
  }
  return attribute(`did/svc/${type}`, value);
}

function attribute(name: string, value: Uint8Array): Entry {
  return { kind: 'attribute', name, value: toHex(value) };
}
