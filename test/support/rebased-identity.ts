import { fundedWallet, publishIdentity } from './wallet.ts';

export const EXECUTE = 'iota_executeTransactionBlock';

/** A new wallet with one identity on Rebased. */
export async function publishedIdentity(node) {
  const wallet = await fundedWallet(node);
  const { identityId, did } = await publishIdentity(wallet);
  const write = (intent, sponsored) =>
    wallet.writes.quoteAndConfirm({ identityId, ...intent }, sponsored);
  const changeControl = (change) =>
    write({ kind: 'changeControl', change: { add: [], remove: [], reweigh: [], ...change } });
  return {
    wallet,
    identityId,
    did,
    write,
    changeControl,
    detail: () => wallet.views.detail(identityId),
  };
}

/** The same, with a second controller who uses the official library. */
export async function sharedIdentity(node, oracle) {
  const subject = await publishedIdentity(node);
  const colleague = await oracle.actor();
  await subject.changeControl({ add: [{ address: colleague.address, weight: 1 }] });
  const addTheirs = (fragment) =>
    colleague.addService(subject.did, { fragment, type: 'T', endpoint: 'https://theirs.example/' });
  return { ...subject, colleague, addTheirs };
}
