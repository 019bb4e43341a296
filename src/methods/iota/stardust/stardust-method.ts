import { once } from '../../../base/once.ts';
import type { DidMethod } from '../../../did/method.ts';
import type { Connection } from '../../driver.ts';
import type { Environment } from '../../environment.ts';
import { matchIotaDid } from '../iota-did.ts';
import { utxoLedger } from '../utxo/utxo-ledger.ts';
import type { StardustNetwork } from './driver.ts';

/** did:iota on a Stardust network, where a DID is an Alias Output. */
export function connectStardust(
  network: StardustNetwork,
  environment: Environment,
): Required<Connection> {
  const client = once(async () => {
    const { StardustClient } = await import('./stardust-client.ts');
    return new StardustClient(network, environment);
  });
  const ledger = utxoLedger(network, environment, client);

  const method: DidMethod = {
    id: ledger.id,
    name: 'iota',
    handles: (did) => matchIotaDid(did)?.network === network.name,
    resolve: async (did, version) => (await client()).resolve(did, version),
    history: async (did) => (await client()).history(did),
    versions: { isOlder: (versionId, than) => Number(versionId) < Number(than) },
    profile: {
      revocationBitmap: 'current',
      check: async (document) => void (await client()).pack(document),
    },
    lifecycle: {
      kind: 'ledger',
      ledger,
      creation: {
        didFrom: 'ledger',
        create: async (document, actor) => (await client()).create(document, actor),
      },
      publish: async (current, document, actor) =>
        (await client()).publish(current, document, actor),
      deactivate: async (did, actor) => (await client()).deactivate(did, actor),
      canReactivate: true,
      delete: async (did, actor) => (await client()).delete(did, actor),
      control: {
        by: 'accounts',
        read: async (did, current) => (await client()).controlOf(did, current),
        change: async (did, change, actor) => (await client()).changeControl(did, change, actor),
        didsOf: async (address) => (await client()).didsControlledBy(address),
      },
    },
  };
  return { ledger, method };
}
