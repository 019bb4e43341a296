import { hkdf } from '@noble/hashes/hkdf.js';
import { hmac } from '@noble/hashes/hmac.js';
import { base64url, fromUtf8, toUtf8 } from '../crypto/encoding.ts';
import { sha256 } from '../crypto/hash.ts';
import { importAesKey, seal, unseal } from './aes-gcm.ts';

/** What a stored value decrypts to. It names itself, because its stored name is only a hash. */
export interface PlainRecord {
  collection: string;
  id: string;
  record: unknown;
}

export const RECORD_PREFIX = 'r/';

/** Hides the names and the contents of records, under two keys made from the data key. */
export class RecordCipher {
  readonly #prefixes = new Map<string, string>();

  private constructor(
    private readonly namingKey: Uint8Array,
    private readonly contentKey: CryptoKey,
  ) {}

  static async from(dataKey: Uint8Array): Promise<RecordCipher> {
    const subkey = (purpose: string): Uint8Array =>
      hkdf(sha256, dataKey, undefined, toUtf8(`tessera record ${purpose}`), 32);
    return new RecordCipher(subkey('names'), await importAesKey(subkey('contents')));
  }

  /** Tells data keys apart, and reveals nothing of them. */
  get keyId(): string {
    return this.#blind([]);
  }

  prefixOf(collection: string): string {
    const prefix =
      this.#prefixes.get(collection) ?? `${RECORD_PREFIX}${this.#blind([collection])}/`;
    this.#prefixes.set(collection, prefix);
    return prefix;
  }

  nameOf(collection: string, id: string): string {
    return this.prefixOf(collection) + this.#blind([collection, id]);
  }

  encrypt(name: string, plain: PlainRecord): Promise<Uint8Array> {
    return seal(this.contentKey, name, toUtf8(JSON.stringify(plain)));
  }

  /** Undefined for a value that is damaged, or that was moved from another name. */
  async decrypt(name: string, sealed: Uint8Array): Promise<PlainRecord | undefined> {
    const plain = await unseal(this.contentKey, name, sealed);
    return plain && (JSON.parse(fromUtf8(plain)) as PlainRecord);
  }

  #blind(parts: string[]): string {
    const mac = hmac(sha256, this.namingKey, toUtf8(JSON.stringify(parts)));
    return base64url.encode(mac.subarray(0, 18));
  }
}
