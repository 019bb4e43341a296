import { randomBytes } from 'node:crypto';

const LIFETIME = 10 * 60_000;

/** 128 bits in 22 characters, because a UUID would make the QR codes denser. */
export function newSecret(): string {
  return randomBytes(16).toString('base64url');
}

/** Values that are kept for a short while, each under a secret that nobody can guess. */
export class Tickets<Value> {
  readonly #bySecret = new Map<string, Value>();

  add(value: Value): string {
    const secret = newSecret();
    this.#bySecret.set(secret, value);
    setTimeout(() => this.#bySecret.delete(secret), LIFETIME).unref();
    return secret;
  }

  peek(secret: string | null | undefined): Value | undefined {
    return this.#bySecret.get(secret ?? '');
  }

  /** A secret that has been taken is worthless. */
  take(secret: string | null | undefined): Value | undefined {
    const value = this.peek(secret);
    this.#bySecret.delete(secret ?? '');
    return value;
  }
}
