import { once } from '../../../base/once.ts';
import type { Connection } from '../../driver.ts';
import type { Environment } from '../../environment.ts';
import { utxoLedger } from '../utxo/utxo-ledger.ts';
import type { NovaNetwork } from './driver.ts';

/** No did:iota was specified for IOTA 2.0, so a network has only funds and timestamps. */
export function connectNova(network: NovaNetwork, environment: Environment): Connection {
  const client = once(async () => {
    const { novaClient } = await import('./nova-client.ts');
    return novaClient(network, environment);
  });
  return { ledger: utxoLedger(network, environment, client) };
}
