/** Something that the registry holds for a DID. Setting the same again replaces it. */
export interface Entry {
  kind: 'attribute' | 'delegate';
  /** The attribute's name, or the delegate's type. */
  name: string;
  /** The attribute's bytes in hex, or the delegate's address. */
  value: string;
}

/** `validTo` is in seconds since 1970. A revocation is an entry that is no longer valid. */
export type EntryChange = Entry & { validTo: bigint };

/** `other` is a use of the registry that has nothing to do with DIDs. */
export type Change = EntryChange | { kind: 'owner'; owner: string } | { kind: 'other' };

export type RegistryEvent = Change & { block: number; transactionId: string };

export function slotOf({ kind, name, value }: Entry): string {
  return `${kind} ${name} ${value}`;
}

// A byte order mark stays, because other resolvers take it as part of the text.
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function decodeText(bytes: Uint8Array): string | undefined {
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}
