/** What the person has collected. A merge neither brings back what they deleted nor deletes it. */
import { hostOf } from '../../base/display/text.ts';
import { unique } from '../../base/lists.ts';
import type { Collection } from '../../vault/records.ts';
import { ACTIVITY } from '../journal/activity.ts';
import { copiesOf, type Copy } from '../credentials/copies.ts';
import { credentialIdOf, CREDENTIALS, titleFor } from '../credentials/records.ts';
import { ISSUANCES } from '../openid/issuances.ts';
import { stampedInWords } from '../timestamps/receipt.ts';
import { TIMESTAMPS } from '../timestamps/timestamps.ts';
import { OUTBOX } from '../outbox/records.ts';
import type { Arbiter, Item } from './arbiter.ts';
import { decisionOn, noteAdded } from '../core/decisions.ts';

export interface MergeOptions {
  /** For someone who deleted a credential or a receipt by mistake. */
  bringsBackDeleted?: boolean;
}

export async function mergeHoldings(arbiter: Arbiter, options: MergeOptions): Promise<void> {
  await mergeSeenBy(arbiter);
  await mergeIrreplaceable(arbiter, options, CREDENTIALS, (it) => ({
    topic: 'credential',
    id: it.id,
    name: titleFor(it),
    since: it.receivedAt,
  }));
  await mergeIrreplaceable(arbiter, options, TIMESTAMPS, (it) => ({
    topic: 'receipt',
    id: it.id,
    name: stampedInWords(it),
    since: it.madeAt,
  }));
  await leaveOutFinishedTimestamps(arbiter);
  await leaveOutEndedIssuances(arbiter);
  await mergeActivity(arbiter);
}

async function mergeIrreplaceable<Held>(
  arbiter: Arbiter,
  { bringsBackDeleted }: MergeOptions,
  collection: Collection<Held>,
  itemOf: (record: Held) => Item,
): Promise<void> {
  const { wallet, backup } = arbiter;
  const onlyOurs = new Map((await wallet.list(collection)).map(itemOf).map((it) => [it.id, it]));

  for (const item of (await backup.list(collection)).map(itemOf)) {
    const { topic, id } = item;
    if (onlyOurs.delete(id)) continue;
    const decision = await decisionOn(wallet, topic, id);
    if (bringsBackDeleted && decision?.isRemoval) await noteAdded(wallet, topic, id, decision.at);
    else if (!(await arbiter.admits(item))) backup.delete(collection, id);
  }
  for (const item of onlyOurs.values()) await arbiter.keeps(item);
}

/** Or a timestamp that was still under way in the backup would be made again, with a later time. */
async function leaveOutFinishedTimestamps({ wallet, backup }: Arbiter): Promise<void> {
  for (const [id] of backup.entries(OUTBOX)) {
    const isFinished =
      (await wallet.get(TIMESTAMPS, id)) ?? (await decisionOn(wallet, 'receipt', id));
    if (isFinished) backup.delete(OUTBOX, id);
  }
}

/** One that was given up must not be asked for again, nor one that has delivered. */
async function leaveOutEndedIssuances(arbiter: Arbiter): Promise<void> {
  for (const [id, { offer }] of arbiter.backup.entries(ISSUANCES)) {
    const item: Item = { topic: 'issuance', id, name: hostOf(offer.issuer) };
    if (!(await arbiter.admits(item))) arbiter.backup.delete(ISSUANCES, id);
  }
}

/** People clear it for privacy, so what either side has cleared goes. */
async function mergeActivity(arbiter: Arbiter): Promise<void> {
  const { wallet, backup } = arbiter;
  const itemOf = (id: string): Item => ({ topic: 'activity', id, name: '' });
  for (const { id } of await wallet.list(ACTIVITY)) {
    if (await arbiter.withdraws(itemOf(id))) wallet.delete(ACTIVITY, id);
    backup.delete(ACTIVITY, id);
  }
  for (const [id] of backup.entries(ACTIVITY)) {
    if (!(await arbiter.admits(itemOf(id)))) backup.delete(ACTIVITY, id);
  }
}

/** Or a copy that a verifier has seen would pass for a fresh one. */
async function mergeSeenBy({ wallet, backup }: Arbiter): Promise<void> {
  for (const [id, theirs] of backup.entries(CREDENTIALS)) {
    const ours = await wallet.get(CREDENTIALS, id);
    if (!ours || !theirs.copies) continue;
    const all = [...copiesOf(ours), ...theirs.copies];
    const copies = new Map<string, Copy>();
    for (const { encoded, seenBy } of all) {
      const copyId = credentialIdOf(encoded);
      const seenBefore = copies.get(copyId)?.seenBy ?? [];
      copies.set(copyId, { encoded, seenBy: unique([...seenBefore, ...seenBy]) });
    }
    wallet.put(CREDENTIALS, id, { ...ours, copies: [...copies.values()] });
  }
}
