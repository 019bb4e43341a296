// A salt is published beside its key, so that the phrase can give the key again. It has the form
// of a random UUID, which much other software uses as a key's `kid`.

const SALT = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;

export function newSalt(): string {
  return crypto.randomUUID();
}

export function asSalt(value: unknown): string | undefined {
  return typeof value === 'string' && SALT.test(value) ? value : undefined;
}

/** Lays out 32 hexadecimal digits as a UUID. */
export function uuidFromHex(digits: string): string {
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
