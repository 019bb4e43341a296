import { hasCode } from '../base/errors.ts';
import type { Resolved, Version, VersionQuery } from '../did/method.ts';

export function asksForVersion({ versionId, versionTime }: VersionQuery = {}): boolean {
  return versionId !== undefined || versionTime !== undefined;
}

/** A version that cannot be read is still a part of the history. */
export function contentOfVersion(
  read: () => Omit<Resolved, 'position'>,
): Pick<Version, 'document' | 'state'> {
  try {
    const { document, metadata } = read();
    return { document, state: metadata.deactivated ? 'deactivated' : 'active' };
  } catch (error) {
    if (!hasCode(error, 'not-found', 'invalid-document', 'too-large')) throw error;
    return { document: null, state: error.code === 'not-found' ? 'deleted' : 'invalid' };
  }
}
