/** One thing that a change to an identity does beyond its document. The UI has the words. */
export interface Consequence {
  kind: ConsequenceKind;
  /** The credentials or hosts that the wallet knows to be affected. */
  names: Named[];
}

export interface Named {
  name: string;
  /** How many have this name. */
  count: number;
}

export type ConsequenceKind =
  // What the identity has issued.
  | 'signed-by-key-ends'
  | 'signed-by-identity-ends'
  | 'revocation-list-ends'
  | 'revoking-ends'
  | 'website-proof-ends'
  // What the person holds.
  | 'presenting-ends'
  | 'bound-key-ends'
  | 'presenting-changes-key'
  | 'presenting-keeps-key'
  | 'presenting-stays'
  | 'presenting-depends-on-others'
  // Where they sign in.
  | 'signing-in-ends'
  | 'signing-in-changes-key'
  | 'signing-in-depends-on-others'
  | 'sites-disconnect';

export interface Outlook {
  consequences: Consequence[];
  /** Set when they wait for a proposal to be carried out. */
  isProposed?: boolean;
  /** Set when reactivating the identity undoes them. */
  isReversible?: boolean;
}

/** Stated even when no name is known, because others may hold what the wallet does not know of. */
export function always(kind: ConsequenceKind, names: string[]): Consequence[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [{ kind, names: [...counts].map(([name, count]) => ({ name, count })) }];
}

export function ifAny(kind: ConsequenceKind, names: string[]): Consequence[] {
  return names.length > 0 ? always(kind, names) : [];
}
