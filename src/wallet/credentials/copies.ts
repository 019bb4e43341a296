import type { Encoded } from '../../credentials/core/format.ts';
import type { CredentialRecord } from './records.ts';

export interface Copy {
  encoded: Encoded;
  /** The origins or names of the verifiers that have seen it. */
  seenBy: string[];
}

export function copiesOf({ copies, encoded }: CredentialRecord): Copy[] {
  return copies ?? [{ encoded, seenBy: [] }];
}

/** The copy that this verifier has seen, else a fresh one, else the one that the fewest have seen. */
export function copyFor(copies: Copy[], verifier: string): Copy | undefined {
  const known = copies.find(({ seenBy }) => seenBy.includes(verifier));
  return known ?? copies.toSorted((a, b) => a.seenBy.length - b.seenBy.length)[0];
}

/** Whether the copy that this verifier would get has been shown to another. */
export function wouldBeRecognised(record: CredentialRecord, verifier: string): boolean {
  return copyFor(copiesOf(record), verifier)?.seenBy.some((other) => other !== verifier) ?? false;
}
