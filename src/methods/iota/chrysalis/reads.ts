import { TesseraError } from '../../../base/errors.ts';
import type { Did } from '../../../did/did.ts';
import type { History, Resolved, VersionQuery } from '../../../did/method.ts';
import { asksForVersion } from '../../versions.ts';
import { leftOutOf } from './chain/trail.ts';
import { historyOf, resolveVersion, snapshotsOf } from './history.ts';
import { notFound, positionOf, resolvedFrom } from './resolution.ts';
import type { Tangle } from './tangle.ts';

export function resolve(tangle: Tangle, did: Did, version: VersionQuery): Promise<Resolved> {
  return tangle.withReading(did, async (reading) => {
    if (asksForVersion(version)) return resolveVersion(reading, version);
    const chain = await tangle.chainOf(reading);
    if (chain.tip) return resolvedFrom(chain.tip.content, positionOf(chain));

    const mayBeLegacy = leftOutOf(chain.integrations).length > 0;
    const legacy = mayBeLegacy ? (await snapshotsOf(reading)).links.at(-1) : undefined;
    if (!legacy) throw notFound(did);
    // Under 0.4 any key could rewrite a document, and later libraries do not see such a DID.
    throw new TesseraError(
      'not-found',
      'This DID was written by IOTA Identity 0.4, so it has a history and no current document. ' +
        `Add ?versionId=${legacy.position.versionId} to read its last version.`,
      { did, versionId: legacy.position.versionId },
    );
  });
}

export function history(tangle: Tangle, did: Did): Promise<History> {
  return tangle.withReading(did, historyOf);
}
