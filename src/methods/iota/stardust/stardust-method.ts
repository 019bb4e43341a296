import { once } from '../../../base/once.ts';
import type { DidMethod } from '../../../did/method.ts';
import type { Connection } from '../../driver.ts';
import type { Environment } from '../../environment.ts';
import { matchIotaDid } from '../iota-did.ts';
import { utxoLedger } from '../utxo/utxo-ledger.ts';
import type { StardustNetwork } from './driver.ts';
import type { StardustNodes } from './nodes.ts';

const reads = (): Promise<typeof import('./resolution.ts')> => import('./resolution.ts');
const writes = (): Promise<typeof import('./alias-writes.ts')> => import('./alias-writes.ts');

/** did:iota on a Stardust network, where a DID is an Alias Output. */
export function connectStardust(
  network: StardustNetwork,
  environment: Environment,
): Required<Connection> {
  const client = once(async () =>
    (await import('./stardust-client.ts')).stardustClient(network, environment),
  );
  const nodes = async (): Promise<StardustNodes> => (await client()).nodes;
  const ledger = utxoLedger(network, environment, client);

  const method: DidMethod = {
    id: ledger.id,
    name: 'iota',
    handles: (did) => matchIotaDid(did)?.network === network.name,
    resolve: async (did, version) => (await reads()).resolve(await nodes(), did, version),
    history: async (did) => (await reads()).historyOf(await nodes(), did),
    versions: { isOlder: (versionId, than) => Number(versionId) < Number(than) },
    profile: {
      revocationBitmap: 'current',
      check: async (document) => void (await writes()).pack(await nodes(), document),
    },
    lifecycle: {
      kind: 'ledger',
      ledger,
      creation: {
        didFrom: 'ledger',
        create: async (document, actor) =>
          (await writes()).prepareCreate(await nodes(), document, actor),
      },
      publish: async (current, document, actor) =>
        (await writes()).preparePublish(await nodes(), current, document, actor),
      deactivate: async (did, actor) =>
        (await writes()).prepareStateChange(await nodes(), { did }, actor),
      canReactivate: true,
      delete: async (did, actor) => (await writes()).prepareDestroy(await nodes(), did, actor),
      control: {
        by: 'accounts',
        read: async (did, current) => (await reads()).controlOf(await nodes(), did, current),
        change: async (did, change, actor) =>
          (await writes()).prepareControlChange(await nodes(), did, change, actor),
        didsOf: async (address) => (await reads()).didsControlledBy(await nodes(), address),
      },
    },
  };
  return { ledger, method };
}
