import { asList } from '../base/json.ts';
import { unique } from '../base/lists.ts';
import type { DidDocument } from './document.ts';
import type { Update } from './update.ts';

/**
 * Adapts an update written for one document to a newer one. Most updates name their target and
 * need nothing. The two that replace a whole list would undo what others did to it meanwhile.
 */
export function carryOver(update: Update, from: DidDocument, onto: DidDocument): Update {
  switch (update.kind) {
    case 'setController':
      return {
        ...update,
        controllers: merge(update.controllers, asList(from.controller), asList(onto.controller)),
      };
    case 'setAlsoKnownAs':
      return {
        ...update,
        alsoKnownAs: merge(update.alsoKnownAs, asList(from.alsoKnownAs), asList(onto.alsoKnownAs)),
      };
    default:
      return update;
  }
}

function merge(ours: string[], base: string[], theirs: string[]): string[] {
  const stillWanted = ours.filter((item) => theirs.includes(item) || !base.includes(item));
  const addedByThem = theirs.filter((item) => !base.includes(item));
  return unique([...stillWanted, ...addedByThem]);
}
