import { TesseraError } from '../../base/errors.ts';
import { keysOf } from '../../did/changes.ts';
import { applyUpdates } from '../../did/apply-updates.ts';
import type { Did } from '../../did/did.ts';
import type { DidDocument } from '../../did/document.ts';
import type { DidMethod, Resolved } from '../../did/method.ts';
import type { Update } from '../../did/update.ts';
import { collection, type Records, type Transaction } from '../../vault/records.ts';
import { hasPendingWrite } from '../outbox/records.ts';
import { Keyring } from './keyring.ts';
import { rotation } from './new-keys.ts';
import { type ChainState, findIdentity } from './records.ts';
import { keyIdsIn, USED_KEYS } from './used-keys.ts';

/** A deactivated DID whose keys may have changed since this wallet last saw it active. */
interface UnsureDocument {
  did: Did;
  /** The last seen document with fresh keys. It is kept so that a quote can be confirmed. */
  renewed?: DidDocument;
}

export const UNSURE_DOCUMENTS = collection<UnsureDocument>('unsure-documents');

/** Only after a write of its own does the wallet know that it has missed no version. */
export async function followDeactivation(
  tx: Transaction,
  { did, resolved }: ChainState,
  previous: ChainState | undefined,
): Promise<void> {
  if (!resolved || resolved.position.versionId === previous?.resolved?.position.versionId) return;
  if (!resolved.metadata.deactivated) {
    if (await tx.get(UNSURE_DOCUMENTS, did)) tx.delete(UNSURE_DOCUMENTS, did);
    return;
  }
  const identity = await findIdentity(tx, did);
  if (!identity || !(await hasPendingWrite(tx, identity.id)))
    tx.put(UNSURE_DOCUMENTS, did, { did });
}

/** What reactivation publishes: the document that was deactivated, and never an older one's keys. */
export async function documentToReactivate(
  vault: Records,
  method: DidMethod,
  { did, resolved, lastActive }: Pick<ChainState, 'did' | 'lastActive'> & { resolved: Resolved },
): Promise<{ document: DidDocument; warning?: string }> {
  const versions = (await method.history?.(did))?.versions ?? [];
  const lastPublished = versions.findLast(({ state }) => state === 'active')?.document;
  // A history without the transaction of its last version may lack the one before it too.
  if (lastPublished && versions.at(-1)?.transactionId) return { document: lastPublished };

  const unsure = await vault.get(UNSURE_DOCUMENTS, did);
  if (lastActive && !unsure) return { document: lastActive };
  if (lastPublished) {
    const message = 'The node does not list the latest changes of this identity yet.';
    throw new TesseraError('unreachable', `${message} Try again shortly.`, { did });
  }
  if (!lastActive) return { document: resolved.document };

  return {
    document: await vault.transact((tx) => renewedDocument(tx, did, lastActive)),
    warning:
      'The node no longer has the document that was deactivated, and the keys that this wallet ' +
      'last saw in it may have been retired since. Yours are replaced and any others are left ' +
      'out, so what they signed stays invalid. A node with the whole history brings them back.',
  };
}

async function renewedDocument(tx: Transaction, did: Did, seen: DidDocument): Promise<DidDocument> {
  const { renewed: kept } = (await tx.get(UNSURE_DOCUMENTS, did)) ?? {};
  const uses = await Promise.all(keyIdsIn(kept ?? seen).map((it) => tx.get(USED_KEYS, it)));
  if (kept && !uses.some(Boolean)) return kept;

  let renewed = seen;
  for (const { method, fragment } of keysOf(seen)) {
    const updates: Update[] = (await new Keyring(tx).originOf(method))
      ? await rotation(tx, renewed, fragment, seen)
      : [{ kind: 'deleteMethod', fragment }];
    renewed = applyUpdates(renewed, updates);
  }
  tx.put(UNSURE_DOCUMENTS, did, { did, renewed });
  return renewed;
}
