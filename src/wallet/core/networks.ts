import { guardedFetch, type OutsideFetch } from '../../base/guarded-fetch.ts';
import type { Ledger } from '../../did/ledger.ts';
import type { DidMethod } from '../../did/method.ts';
import { MethodRegistry, networkGone } from '../../did/registry.ts';
import { type DidResolver, resolverOver } from '../../did/resolver.ts';
import type { Connection } from '../../methods/driver.ts';
import type { Environment, Memory } from '../../methods/environment.ts';
import { connectTo, type MethodMaker } from '../../methods/index.ts';
import { type Network, networkIdOf, parseNetworks } from '../../methods/networks.ts';
import { PUBLIC_NETWORKS } from '../../methods/presets.ts';
import { collection, type Transaction } from '../../vault/records.ts';
import { type SessionStore, SessionValue } from '../../vault/store.ts';
import type { Vault } from '../../vault/vault.ts';
import { noteListChange } from './decisions.ts';
import type { Monitor } from './monitor.ts';
import { readSettings } from './settings.ts';

/** Absent until the person edits the list, so that until then an update brings new presets. */
export const NETWORKS = collection<Network[]>('networks');

/** The configured networks: their ledgers, and the DID methods over them. */
export class Networks {
  /** Networks may be chosen during set-up, before there is a vault to keep them in. */
  readonly #beforeSetUp: SessionValue<Network[]>;
  #built?: { from: string; connections: Promise<Connection[]> };

  constructor(
    private readonly vault: Vault,
    sessionStore: SessionStore,
    private readonly environment: Environment,
    private readonly monitor: Monitor,
    private readonly withoutLedgers: readonly MethodMaker[],
  ) {
    this.#beforeSetUp = new SessionValue(sessionStore, 'networks-before-set-up');
  }

  async list(): Promise<Network[]> {
    const isNew = (await this.vault.status()) === 'new';
    const chosen = await (isNew ? this.#beforeSetUp.get() : this.vault.get(NETWORKS, ''));
    return chosen ?? [...PUBLIC_NETWORKS];
  }

  replace(networks: Network[]): Promise<void> {
    return this.#change(() => networks);
  }

  /** New networks go first. An entry for a ledger that is already listed takes its place. */
  add(networks: Network[]): Promise<void> {
    return this.#change((listed) => {
      const given = new Map(networks.map((network) => [networkIdOf(network), network]));
      const known = listed.map(networkIdOf);
      return [
        ...networks.filter((network) => !known.includes(networkIdOf(network))),
        ...listed.map((network) => given.get(networkIdOf(network)) ?? network),
      ];
    });
  }

  remove(id: string): Promise<void> {
    return this.#change((listed) => listed.filter((network) => networkIdOf(network) !== id));
  }

  /** False when none were chosen. */
  async moveIntoNewVault(tx: Transaction): Promise<boolean> {
    const chosen = await this.#beforeSetUp.get();
    if (chosen) await this.#store(tx, PUBLIC_NETWORKS, chosen);
    return chosen !== undefined;
  }

  /** Methods remember which DIDs they have seen, and a locked wallet must not. */
  forget(): void {
    this.#built = undefined;
  }

  async ledgers(): Promise<Ledger[]> {
    return (await this.#connections()).map(({ ledger }) => ledger);
  }

  async findLedger(id: string): Promise<Ledger | undefined> {
    return (await this.ledgers()).find((ledger) => ledger.id === id);
  }

  /** Throws when the network is no longer in the list. */
  async ledger(id: string): Promise<Ledger> {
    const ledger = await this.findLedger(id);
    if (!ledger) throw networkGone(id);
    return ledger;
  }

  /** Which hosts a hosted DID may be on depends on who is asking. */
  async methods(fetchOutside: OutsideFetch = this.#fetchOutside): Promise<MethodRegistry> {
    return this.#registry(await this.#connections(), fetchOutside);
  }

  async findMethod(id: string): Promise<DidMethod | undefined> {
    return (await this.methods()).find(id);
  }

  /** Throws when its network is no longer in the list. */
  async method(id: string): Promise<DidMethod> {
    return (await this.methods()).byId(id);
  }

  async resolver(fetchOutside?: OutsideFetch): Promise<DidResolver> {
    return resolverOver(await this.methods(fetchOutside));
  }

  /** Reads nothing from the vault. */
  resolverWithoutLedgers(fetchOutside: OutsideFetch): DidResolver {
    return resolverOver(this.#registry([], fetchOutside));
  }

  #registry(connections: Connection[], fetchOutside: OutsideFetch): MethodRegistry {
    const onLedgers = connections.flatMap(({ method }) => method ?? []);
    const others = this.withoutLedgers.map((make) => make(fetchOutside));
    return new MethodRegistry([...onLedgers, ...others]);
  }

  /** Kept while the list stays the same, because ledgers remember the health of their nodes. */
  async #connections(): Promise<Connection[]> {
    const networks = await this.list();
    const from = JSON.stringify(networks);
    if (this.#built?.from !== from) {
      const fetch = this.monitor.watching(networks, this.environment.fetch);
      const connecting = networks.map((it) => connectTo(it, { ...this.environment, fetch }));
      this.#built = { from, connections: Promise.all(connecting) };
    }
    return this.#built.connections;
  }

  readonly #fetchOutside: OutsideFetch = async (url, request) =>
    guardedFetch(this.environment.fetch, await readSettings(this.vault))(url, request);

  async #change(edit: (listed: Network[]) => Network[]): Promise<void> {
    if ((await this.vault.status()) === 'new') {
      return this.#beforeSetUp.set(parseNetworks(edit(await this.list())));
    }
    await this.vault.transact(async (tx) => {
      const listed = await this.list();
      await this.#store(tx, listed, parseNetworks(edit(listed)));
    });
  }

  async #store(tx: Transaction, previous: readonly Network[], networks: Network[]): Promise<void> {
    tx.put(NETWORKS, '', networks);
    const change = { before: previous.map(networkIdOf), after: networks.map(networkIdOf) };
    await noteListChange(tx, 'network', change, this.environment.clock());
  }
}

export const METHOD_MEMORY = collection<unknown>('method-memory');

export function memoryIn(vault: Vault): Memory {
  return {
    get: (name) => vault.get(METHOD_MEMORY, name),
    set: (name, value) => vault.transact((tx) => tx.put(METHOD_MEMORY, name, value)),
  };
}
