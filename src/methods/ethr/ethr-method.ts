import type { DidMethod } from '../../did/method.ts';
import type { Connection } from '../driver.ts';
import type { Environment } from '../environment.ts';
import type { EthrNetwork } from './driver.ts';
import { ethrDidOf, isDidOnNetwork } from './ethr-did.ts';
import { afterHandover } from './handover.ts';
import { EthrLedger } from './ledger.ts';
import { EthereumNode } from './node-client.ts';
import { checkPublishable } from './publishable.ts';

const reads = (): Promise<typeof import('./resolution.ts')> => import('./resolution.ts');
const writes = (): Promise<typeof import('./writes.ts')> => import('./writes.ts');

/** did:ethr on one EVM chain, where a document follows from the events of an ERC-1056 registry. */
export function connectEthr(network: EthrNetwork, environment: Environment): Required<Connection> {
  const node = new EthereumNode(network, environment);
  const ledger = new EthrLedger(node);

  const method: DidMethod = {
    id: ledger.id,
    name: 'ethr',
    caveat:
      'Free to create. Each later change to a key or service costs ETH and stays public for good.',
    handles: (did) => isDidOnNetwork(network, did),
    resolve: async (did, version = {}) => (await reads()).resolve(node, did, version),
    history: async (did) => (await reads()).historyOf(node, did),
    versions: {
      isOlder: (versionId, than) => BigInt(versionId) < BigInt(than),
      latestOf: async (dids) => (await reads()).latestVersionsOf(node, dids),
      wasDropped: async (did, versionId) => (await reads()).wasDropped(node, did, versionId),
    },
    profile: {
      keyTypes: ['Ed25519', 'secp256k1', 'X25519'],
      onlyUses: ['authentication', 'assertionMethod', 'keyAgreement'],
      namesEntries: true,
      normalize: async (document, current) => (await writes()).normalize(node, document, current),
      check: (document) => checkPublishable(document, network.chainId),
    },
    lifecycle: {
      kind: 'ledger',
      ledger,
      creation: { didFrom: 'account', didOf: (jwk) => ethrDidOf(network.chainId, jwk) },
      publish: async (current, document, actor) =>
        (await writes()).preparePublish(node, current, document, actor),
      deactivate: async (did, actor) => (await writes()).prepareDeactivation(node, did, actor),
      canReactivate: false,
      keySaltsOf: async (did) => (await import('./key-salts.ts')).keySaltsOf(node, did),
      control: {
        by: 'accounts',
        hasOneController: true,
        read: async (did) => (await reads()).controlOf(node, did),
        change: async (did, change, actor) =>
          (await writes()).prepareHandover(node, did, change, actor),
        documentAfter: ({ document }, change) => afterHandover(document, network.chainId, change),
      },
    },
  };
  return { ledger, method };
}
