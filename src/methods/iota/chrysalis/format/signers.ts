import { base32nopad } from '@scure/base';
import { base58, fromAnyBase64, hex } from '../../../../crypto/encoding.ts';
import { type DidDocument, idOfEntry, type VerificationMethod } from '../../../../did/document.ts';
import { didIn, fragmentOf } from '../../../../did/did.ts';
import { METHOD_TYPES } from './normal-form.ts';

type Entries = (string | VerificationMethod)[] | undefined;

const MULTIBASES: [prefixes: string, decode: (text: string) => Uint8Array][] = [
  ['z', base58.decode],
  ['fF', hex.decode],
  ['mMuU', fromAnyBase64],
  ['bB', (text) => base32nopad.decode(text.toUpperCase())],
];

/** The methods that may sign updates, in order. A diff must leave this list as it is. */
export function signersOf(document: DidDocument): VerificationMethod[] {
  return (document.capabilityInvocation ?? [])
    .map((entry) => methodBehind(document, entry))
    .filter((method): method is VerificationMethod => method?.type === METHOD_TYPES.Ed25519);
}

/** The first entry that a proof's `#name`, `name` or `DID#name` matches, as the library picks it. */
export function methodNamed(
  document: DidDocument,
  entries: Entries,
  name: string,
): VerificationMethod | undefined {
  const did = didIn(name);
  const ending = `#${fragmentOf(name)}`;
  const entry = entries?.find((candidate) => {
    const id = idOfEntry(candidate);
    return id.endsWith(ending) && (!did || didIn(id) === did);
  });
  return entry === undefined ? undefined : methodBehind(document, entry);
}

/** Undefined unless the method holds 32 bytes of an Ed25519 key. */
export function signingKeyOf(method: VerificationMethod | undefined): Uint8Array | undefined {
  if (method?.type !== METHOD_TYPES.Ed25519) return undefined;
  const text = method.publicKeyMultibase ?? `z${method.publicKeyBase58 ?? ''}`;
  const [, decode] = MULTIBASES.find(([prefixes]) => prefixes.includes(text.charAt(0))) ?? [];
  try {
    const key = text.length <= 65 ? decode?.(text.slice(1)) : undefined;
    return key?.length === 32 ? key : undefined;
  } catch {
    return undefined;
  }
}

function methodBehind(
  document: DidDocument,
  entry: string | VerificationMethod,
): VerificationMethod | undefined {
  if (typeof entry !== 'string') return entry;
  return document.verificationMethod?.find(({ id }) => id === entry);
}
