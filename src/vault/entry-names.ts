/** What the main store holds beside the header and the records. */

export const DAMAGED_PREFIX = 'damaged/';
/** Marks what was deleted on purpose, so that a second copy that missed it cannot bring it back. */
export const DELETED_PREFIX = 'deleted/';
/** Marks the damage that the person has been told of. */
export const SEEN_PREFIX = 'seen/';
/** Data keys that were replaced while damaged bytes were kept, each under the key after it. */
export const EARLIER_KEYS_PREFIX = 'earlier-keys/';

export function placeFor(fate: 'repaired' | 'lost', name: string): string {
  return `${DAMAGED_PREFIX}${fate}/${name}`;
}
