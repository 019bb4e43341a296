/** What the person has allowed or refused. The later decision wins, whichever side has it. */
import { hostOf } from '../../base/display/text.ts';
import { ROOT } from '../../keys/vault-storage.ts';
import { type Network, networkIdOf } from '../../methods/networks.ts';
import { PUBLIC_NETWORKS } from '../../methods/presets.ts';
import { ANCHORS } from '../credentials/trust.ts';
import { IDENTITIES } from '../identities/records.ts';
import { NETWORKS } from '../core/networks.ts';
import { SETTINGS } from '../core/settings.ts';
import { BLOCKED } from '../sites/blocked-sites.ts';
import { type Connection, CONNECTIONS } from '../sites/sites.ts';
import { addedAt, type Arbiter, type Item } from './arbiter.ts';

/** After the identities, which connections refer to. */
export async function mergeConsent(arbiter: Arbiter): Promise<void> {
  await mergeBlocks(arbiter);
  await mergeOwnConnections(arbiter);
  await mergeNewConnections(arbiter);
  await mergeAnchors(arbiter);
  await mergeSettings(arbiter);
  await mergeNetworks(arbiter);
}

async function mergeBlocks(arbiter: Arbiter): Promise<void> {
  const { wallet, backup } = arbiter;
  const itemOf = (origin: string): Item => ({ topic: 'block', id: origin, name: hostOf(origin) });
  const [ours, theirs] = [await wallet.list(BLOCKED), await backup.list(BLOCKED)];
  await backup.clear(BLOCKED);

  for (const origin of ours.filter((it) => !theirs.includes(it))) {
    if (await arbiter.withdraws(itemOf(origin))) wallet.delete(BLOCKED, origin);
  }
  for (const origin of theirs.filter((it) => !ours.includes(it))) {
    const item = itemOf(origin);
    // To connect to a site is to decide against blocking it.
    const connection = await wallet.get(CONNECTIONS, origin);
    const isOverruled = connection && connection.connectedAt > (await addedAt(item, backup));
    if (isOverruled) arbiter.report(item, 'left-out');
    else if (await arbiter.admits(item)) wallet.put(BLOCKED, origin, origin);
  }
}

function connectionItem({ origin, connectedAt }: Connection): Item {
  return { topic: 'connection', id: origin, name: hostOf(origin), since: connectedAt };
}

async function mergeOwnConnections(arbiter: Arbiter): Promise<void> {
  const { wallet, backup } = arbiter;
  // Under another phrase, the site knows another person, whose account must not replace this one.
  const isSamePhrase =
    (await wallet.get(ROOT, ''))?.phrase === (await backup.get(ROOT, ''))?.phrase;

  for (const ours of await wallet.list(CONNECTIONS)) {
    const { origin } = ours;
    const item = connectionItem(ours);
    const theirs = await backup.get(CONNECTIONS, origin);
    backup.delete(CONNECTIONS, origin);

    if (await wallet.get(BLOCKED, origin)) {
      arbiter.report(item, 'withdrawn');
      wallet.delete(CONNECTIONS, origin);
    } else if (!theirs) {
      if (await arbiter.withdraws(item)) wallet.delete(CONNECTIONS, origin);
    } else if (isSamePhrase && theirs.did !== ours.did) {
      const isLater =
        (await addedAt(connectionItem(theirs), backup)) > (await addedAt(item, wallet));
      if (!isLater || !(await hasIdentityOf(theirs, arbiter))) continue;
      arbiter.report(item, 'withdrawn');
      wallet.put(CONNECTIONS, origin, theirs);
    }
  }
}

async function mergeNewConnections(arbiter: Arbiter): Promise<void> {
  const { wallet, backup } = arbiter;
  for (const theirs of await backup.list(CONNECTIONS)) {
    const { origin } = theirs;
    const item = connectionItem(theirs);
    const isPossible =
      !(await wallet.get(BLOCKED, origin)) && (await hasIdentityOf(theirs, arbiter));
    if (!isPossible) arbiter.report(item, 'left-out');
    if (!isPossible || !(await arbiter.admitsConsent(item))) backup.delete(CONNECTIONS, origin);
  }
}

async function hasIdentityOf({ identityId }: Connection, arbiter: Arbiter): Promise<boolean> {
  if (identityId === undefined) return true;
  const identity = await arbiter.wallet.get(IDENTITIES, identityId);
  return (identity ?? (await arbiter.backup.get(IDENTITIES, identityId))) !== undefined;
}

async function mergeAnchors(arbiter: Arbiter): Promise<void> {
  const { wallet, backup } = arbiter;
  const merged = await mergeGrants(
    arbiter,
    { ours: await wallet.list(ANCHORS), theirs: await backup.list(ANCHORS) },
    ({ fingerprint, subject }) => ({ topic: 'anchor', id: fingerprint, name: subject }),
  );
  await Promise.all([wallet.clear(ANCHORS), backup.clear(ANCHORS)]);
  for (const anchor of merged) wallet.put(ANCHORS, anchor.fingerprint, anchor);
}

async function mergeSettings(arbiter: Arbiter): Promise<void> {
  const { wallet, backup } = arbiter;
  const [ours, theirs] = [await wallet.get(SETTINGS, ''), await backup.get(SETTINGS, '')];
  if (!ours && !theirs) return;
  const allowedHosts = await mergeGrants(
    arbiter,
    { ours: ours?.allowedHosts ?? [], theirs: theirs?.allowedHosts ?? [] },
    (host) => ({ topic: 'host', id: host, name: host }),
  );
  const settings = { ...theirs, ...ours };
  wallet.put(SETTINGS, '', { ...settings, ...(settings.allowedHosts && { allowedHosts }) });
}

async function mergeGrants<Grant>(
  arbiter: Arbiter,
  { ours, theirs }: { ours: Grant[]; theirs: Grant[] },
  itemOf: (grant: Grant) => Item,
): Promise<Grant[]> {
  const isIn = (list: Grant[], { id }: Item): boolean => list.some((it) => itemOf(it).id === id);
  const merged: Grant[] = [];
  for (const grant of ours) {
    const item = itemOf(grant);
    if (isIn(theirs, item) || !(await arbiter.withdraws(item))) merged.push(grant);
  }
  for (const grant of theirs) {
    const item = itemOf(grant);
    if (!isIn(ours, item) && (await arbiter.admitsConsent(item))) merged.push(grant);
  }
  return merged;
}

/** None is taken away, because the funds on it would go out of sight. */
async function mergeNetworks(arbiter: Arbiter): Promise<void> {
  const { wallet, backup } = arbiter;
  const theirs = await backup.get(NETWORKS, '');
  if (!theirs) return;
  const edited = await wallet.get(NETWORKS, '');
  const merged: Network[] = [...(edited ?? PUBLIC_NETWORKS)];
  const known = merged.map(networkIdOf);
  const needed = (await backup.list(IDENTITIES)).map(({ methodId }) => methodId);

  for (const network of theirs.filter((it) => !known.includes(networkIdOf(it)))) {
    const item: Item = { topic: 'network', id: networkIdOf(network), name: network.name };
    const isInDoubt = edited !== undefined && !needed.includes(item.id);
    if (await (isInDoubt ? arbiter.admitsConsent(item) : arbiter.admits(item)))
      merged.push(network);
  }
  wallet.put(NETWORKS, '', merged);
}
