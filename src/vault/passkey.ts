import { x25519 } from '@noble/curves/ed25519.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import * as v from 'valibot';
import { TesseraError } from '../base/errors.ts';
import { base64Schema } from '../base/schema.ts';
import { base64, concatBytes, toUtf8 } from '../crypto/encoding.ts';
import { sha256 } from '../crypto/hash.ts';
import { importAesKey, seal, unseal } from './aes-gcm.ts';

/** What the browser needs in order to ask the passkey for its secret again. */
export const passkeyEntries = { credentialId: base64Schema, salt: base64Schema };

/**
 * The data key is encrypted to an X25519 key that the passkey's secret gives, so a new data key can
 * be wrapped while the passkey is away. Without `agreement`, as release 0.1.0 wrote it, the secret
 * wraps the data key directly.
 */
export const passkeySlotSchema = v.object({
  ...passkeyEntries,
  sealedKey: base64Schema,
  agreement: v.optional(
    v.object({
      ephemeralKey: base64Schema,
      /** Under the data key. Else whoever can edit the files could have the next one sent to them. */
      sealedPublicKey: base64Schema,
    }),
  ),
});

export type PasskeySlot = v.InferOutput<typeof passkeySlotSchema>;

export interface Passkey extends Pick<PasskeySlot, 'credentialId' | 'salt'> {
  /** A password change ends it, unless it is used or added again first. */
  needsRenewal?: true;
}

const DATA_KEY = 'tessera data key under a passkey';
const PRIVATE_KEY = 'tessera private key of a passkey';
const PUBLIC_KEY = 'tessera public key of a passkey';

export function passkeyIn({ credentialId, salt, agreement }: PasskeySlot): Passkey {
  return { credentialId, salt, ...(!agreement && { needsRenewal: true }) };
}

/** `secret` is the output of WebAuthn's PRF extension, which is random enough to need no stretching. */
export async function wrapForPasskey(
  dataKey: Uint8Array,
  passkey: Passkey,
  secret: Uint8Array,
): Promise<PasskeySlot> {
  return wrapTo(x25519.getPublicKey(derive(checked(secret), PRIVATE_KEY)), dataKey, passkey);
}

/** Undefined for a slot that cannot be carried over without the passkey's secret. */
export async function rewrapForPasskey(
  slot: PasskeySlot | undefined,
  oldKey: Uint8Array,
  newKey: Uint8Array,
): Promise<PasskeySlot | undefined> {
  if (!slot?.agreement) return undefined;
  const sealed = base64.decode(slot.agreement.sealedPublicKey);
  const publicKey = await unseal(await aesKey(oldKey, PUBLIC_KEY), PUBLIC_KEY, sealed);
  return publicKey && wrapTo(publicKey, newKey, slot);
}

export async function unwrapWithPasskey(
  slot: PasskeySlot | undefined,
  secret: Uint8Array,
): Promise<Uint8Array> {
  const key =
    slot &&
    (await unseal(await wrappingKeyOf(slot, secret), DATA_KEY, base64.decode(slot.sealedKey)));
  if (!key) throw new TesseraError('wrong-password', 'That passkey does not open this wallet.');
  return key;
}

async function wrapTo(
  publicKey: Uint8Array,
  dataKey: Uint8Array,
  { credentialId, salt }: Passkey,
): Promise<PasskeySlot> {
  const ephemeral = x25519.keygen();
  const shared = x25519.getSharedSecret(ephemeral.secretKey, publicKey);
  const wrappingKey = await agreedKey(shared, ephemeral.publicKey, publicKey);
  const sealedPublicKey = await seal(await aesKey(dataKey, PUBLIC_KEY), PUBLIC_KEY, publicKey);
  return {
    credentialId,
    salt,
    sealedKey: base64.encode(await seal(wrappingKey, DATA_KEY, dataKey)),
    agreement: {
      ephemeralKey: base64.encode(ephemeral.publicKey),
      sealedPublicKey: base64.encode(sealedPublicKey),
    },
  };
}

function wrappingKeyOf({ agreement }: PasskeySlot, secret: Uint8Array): Promise<CryptoKey> {
  if (!agreement) return aesKey(checked(secret), DATA_KEY);
  const privateKey = derive(checked(secret), PRIVATE_KEY);
  const ephemeralKey = base64.decode(agreement.ephemeralKey);
  const shared = x25519.getSharedSecret(privateKey, ephemeralKey);
  return agreedKey(shared, ephemeralKey, x25519.getPublicKey(privateKey));
}

function agreedKey(
  shared: Uint8Array,
  ephemeralKey: Uint8Array,
  publicKey: Uint8Array,
): Promise<CryptoKey> {
  return aesKey(concatBytes(shared, ephemeralKey, publicKey), DATA_KEY);
}

function aesKey(material: Uint8Array, purpose: string): Promise<CryptoKey> {
  return importAesKey(derive(material, purpose));
}

function derive(material: Uint8Array, purpose: string): Uint8Array {
  return hkdf(sha256, material, undefined, toUtf8(purpose), 32);
}

function checked(secret: Uint8Array): Uint8Array {
  if (secret.length < 32) throw new TesseraError('invalid-input', 'The passkey gave no secret.');
  return secret;
}
