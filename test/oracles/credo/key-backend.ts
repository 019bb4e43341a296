import {
  createPublicKey,
  generateKeyPairSync,
  randomBytes,
  randomUUID,
  sign,
  verify,
} from 'node:crypto';
import { flattenedDecrypt } from 'jose';

const HASHES = { EdDSA: null, Ed25519: null, ES256: 'sha256', ES384: 'sha384' };
const OPERATIONS = ['randomBytes', 'createKey', 'deleteKey', 'decrypt'];

/** Credo's `KeyManagementService` over node:crypto, in place of its native one. */
export class KeyBackend {
  backend = 'node';
  #privateKeys = new Map();

  /** Takes in a key that was made elsewhere, and gives its id. */
  adopt(privateKey, keyId = randomUUID()) {
    this.#privateKeys.set(keyId, privateKey);
    return keyId;
  }

  isOperationSupported(_context, { operation, algorithm }) {
    if (operation === 'sign' || operation === 'verify') return algorithm in HASHES;
    return OPERATIONS.includes(operation);
  }

  randomBytes(_context, { length }) {
    return new Uint8Array(randomBytes(length));
  }

  async createKey(context, { type, keyId: wantedId }) {
    const { privateKey } =
      type.kty === 'EC'
        ? generateKeyPairSync('ec', { namedCurve: type.crv })
        : generateKeyPairSync(type.crv.toLowerCase());
    const keyId = this.adopt(privateKey, wantedId);
    return { keyId, publicJwk: await this.getPublicKey(context, keyId) };
  }

  async deleteKey(_context, { keyId }) {
    return this.#privateKeys.delete(keyId);
  }

  async getPublicKey(_context, keyId) {
    const privateKey = this.#privateKeys.get(keyId);
    if (!privateKey) return null;
    return { ...createPublicKey(privateKey).export({ format: 'jwk' }), kid: keyId };
  }

  async sign(_context, { keyId, algorithm, data }) {
    const key = { key: this.#privateKeys.get(keyId), dsaEncoding: 'ieee-p1363' };
    return { signature: new Uint8Array(sign(HASHES[algorithm], data, key)) };
  }

  async verify(context, { key, algorithm, data, signature }) {
    const publicJwk = key.publicJwk ?? (await this.getPublicKey(context, key.keyId));
    const publicKey = { key: publicJwk, format: 'jwk', dsaEncoding: 'ieee-p1363' };
    const verified = verify(HASHES[algorithm], data, publicKey, signature);
    return verified ? { verified, publicJwk } : { verified };
  }

  /** Credo hands over a JWE in pieces. Its `aad` is the encoded header, so jose can take it whole. */
  async decrypt(_context, { key, decryption: { aad, iv, tag }, encrypted }) {
    const jwe = {
      protected: Buffer.from(aad).toString(),
      iv: base64url(iv),
      ciphertext: base64url(encrypted),
      tag: base64url(tag),
    };
    const privateKey = this.#privateKeys.get(key.keyAgreement.keyId);
    return { data: (await flattenedDecrypt(jwe, privateKey)).plaintext };
  }
}

function base64url(bytes) {
  return Buffer.from(bytes).toString('base64url');
}
