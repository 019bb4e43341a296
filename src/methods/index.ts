import { guardedFetch, type OutsideFetch } from '../base/guarded-fetch.ts';
import type { DidMethod } from '../did/method.ts';
import { MethodRegistry } from '../did/registry.ts';
import type { Connection, Environment } from './environment.ts';
import { unconfiguredEthr } from './ethr/unconfigured.ts';
import { unconfiguredIota } from './iota/unconfigured.ts';
import { didJwk } from './jwk/did-jwk.ts';
import { didKey } from './key/did-key.ts';
import type { Network } from './networks.ts';
import { didWeb } from './web/did-web.ts';

/** Which hosts a method may ask depends on who is asking, so each caller brings its own `fetch`. */
export type MethodMaker = (fetchOutside: OutsideFetch) => DidMethod;

/** The last two answer for networks that are not configured, so they follow those that are. */
export const METHODS_WITHOUT_LEDGERS: readonly MethodMaker[] = [
  () => didKey,
  () => didJwk,
  didWeb,
  () => unconfiguredIota,
  () => unconfiguredEthr,
];

export async function createMethods(
  networks: readonly Network[],
  environment: Environment,
  fetchOutside: OutsideFetch = guardedFetch(environment.fetch),
): Promise<MethodRegistry> {
  const connections = await Promise.all(networks.map((network) => connectTo(network, environment)));
  return new MethodRegistry([
    ...connections.flatMap(({ method }) => method ?? []),
    ...METHODS_WITHOUT_LEDGERS.map((make) => make(fetchOutside)),
  ]);
}

/** A ledger's code is loaded only where it is configured, and most of it only once it is used. */
export async function connectTo(network: Network, environment: Environment): Promise<Connection> {
  switch (network.ledger) {
    case 'rebased':
      return (await import('./iota/rebased/rebased-method.ts')).connectRebased(
        network,
        environment,
      );
    case 'stardust':
      return (await import('./iota/stardust/stardust-method.ts')).connectStardust(
        network,
        environment,
      );
    case 'nova':
      return (await import('./iota/nova/nova-ledger.ts')).connectNova(network, environment);
    case 'chrysalis':
      return (await import('./iota/chrysalis/chrysalis-method.ts')).connectChrysalis(
        network,
        environment,
      );
    case 'ethr':
      return (await import('./ethr/ethr-method.ts')).connectEthr(network, environment);
  }
}
