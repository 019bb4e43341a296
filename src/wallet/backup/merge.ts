import { hostOf, shorten } from '../../base/display/text.ts';
import type { Did } from '../../did/did.ts';
import { KEYS, OTHER_PHRASES, ROOT } from '../../keys/vault-storage.ts';
import type { RecordSet } from '../../vault/record-set.ts';
import type { Transaction } from '../../vault/records.ts';
import { ACCOUNTS } from '../core/accounts.ts';
import { discardCatalogue } from '../credentials/catalogue-pages.ts';
import { IDENTITIES, newRecord } from '../identities/records.ts';
import { NOTICES } from '../journal/notices.ts';
import { SITE_OF_DID } from '../sites/site-keys.ts';
import { CONNECTIONS } from '../sites/sites.ts';
import { OUTBOX } from '../outbox/records.ts';
import { Arbiter, type Difference } from './arbiter.ts';
import { mergeConsent } from './merge-consent.ts';
import { mergeHoldings, type MergeOptions } from './merge-holdings.ts';
import { chosenName, mergeIdentities } from './merge-identities.ts';

/**
 * Adds a backup's records to a wallet that is in use, without undoing a later decision and without
 * losing a key. Where both have a record, the wallet's own stays. Each step rewrites the backup's
 * records in the wallet's terms or leaves them out, and the last copies what remains.
 */
export async function mergeInto(
  tx: Transaction,
  backup: RecordSet,
  options: MergeOptions = {},
): Promise<Difference[]> {
  const arbiter = await Arbiter.between(tx, backup);
  await mergePhrases(tx, backup);
  await mergeAccounts(tx, backup);
  await mergeIdentities(arbiter);
  await mergeConsent(arbiter);
  await mergeHoldings(arbiter, options);
  await arbiter.adoptDecisions();
  await backup.clear(NOTICES);

  for (const { collection: name, id, record } of backup.all()) {
    if ((await tx.get({ name }, id)) === undefined) tx.put({ name }, id, record);
  }
  discardCatalogue(tx);
  return arbiter.differences;
}

async function mergePhrases(tx: Transaction, backup: RecordSet): Promise<void> {
  const [ours, theirs] = [await tx.get(ROOT, ''), await backup.get(ROOT, '')];
  if (!ours || !theirs) return;
  if (ours.phrase === theirs.phrase) {
    tx.put(ROOT, '', { ...ours, nextKeyIndex: Math.max(ours.nextKeyIndex, theirs.nextKeyIndex) });
    return;
  }

  // Our phrase gives none of these keys, so from here on they count as inserted.
  backup.put(OTHER_PHRASES, theirs.phrase, theirs.phrase);
  for (const [id, key] of backup.entries(KEYS)) backup.put(KEYS, id, { ...key, path: undefined });

  // Nor does it give the DIDs that sites knew, so each becomes an identity to choose.
  for (const [did, origin] of backup.entries(SITE_OF_DID)) {
    const name = `${shorten(hostOf(origin))} (from a backup)`;
    const identity = { ...newRecord(name, 'key', 0), did: did as Did };
    backup.put(IDENTITIES, identity.id, identity);

    const connection = await backup.get(CONNECTIONS, origin);
    if (connection?.did !== did) continue;
    backup.put(CONNECTIONS, origin, { ...connection, identityId: identity.id });
  }
}

async function mergeAccounts(tx: Transaction, backup: RecordSet): Promise<void> {
  const ours = await tx.list(ACCOUNTS);
  const newIndices = new Map<number, number>();

  for (const account of (await backup.list(ACCOUNTS)).sort((a, b) => a.index - b.index)) {
    const known = ours.find(({ key }) => key.keyId === account.key.keyId);
    const index = known?.index ?? Math.max(-1, ...ours.map((it) => it.index)) + 1;
    newIndices.set(account.index, index);
    if (known) {
      tx.put(ACCOUNTS, String(index), { ...known, name: chosenName(known.name, account.name) });
      continue;
    }

    const isNameTaken = ours.some(({ name }) => name === account.name);
    const name = isNameTaken ? `${account.name} (from a backup)` : account.name;
    const added = { ...account, index, name };
    ours.push(added);
    tx.put(ACCOUNTS, String(index), added);
  }

  await backup.clear(ACCOUNTS);
  for (const [id, identity] of backup.entries(IDENTITIES)) {
    backup.put(IDENTITIES, id, { ...identity, account: newIndices.get(identity.account) ?? 0 });
  }
  for (const [id, entry] of backup.entries(OUTBOX)) {
    if (entry.account === undefined) continue;
    backup.put(OUTBOX, id, { ...entry, account: newIndices.get(entry.account) });
  }
}
