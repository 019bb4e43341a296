import { guardedFetch, type OutsideFetch } from '../base/guarded-fetch.ts';
import type { DidMethod } from '../did/method.ts';
import { MethodRegistry } from '../did/registry.ts';
import type { Connection, LedgerDriver } from './driver.ts';
import type { Environment } from './environment.ts';
import { ethrDriver } from './ethr/driver.ts';
import { unconfiguredEthr } from './ethr/unconfigured.ts';
import { chrysalisDriver } from './iota/chrysalis/driver.ts';
import { novaDriver } from './iota/nova/driver.ts';
import { rebasedDriver } from './iota/rebased/driver.ts';
import { stardustDriver } from './iota/stardust/driver.ts';
import { unconfiguredIota } from './iota/unconfigured.ts';
import { didJwk } from './jwk/did-jwk.ts';
import { didKey } from './key/did-key.ts';
import type { Network } from './networks.ts';
import { didWeb } from './web/did-web.ts';

/** By the `ledger` of a network. A ledger's code is loaded only where one is configured. */
export const DRIVERS = {
  rebased: rebasedDriver,
  stardust: stardustDriver,
  nova: novaDriver,
  chrysalis: chrysalisDriver,
  ethr: ethrDriver,
};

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

export function connectTo(network: Network, environment: Environment): Promise<Connection> {
  return driverOf(network).connect(network, environment);
}

export function driverOf({ ledger }: Network): LedgerDriver<Network> {
  return DRIVERS[ledger];
}
