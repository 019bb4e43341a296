/** A local stand-in for an IOTA Rebased node, with the Identity package, a faucet and a sponsor. */
import { setMaxListeners } from 'node:events';
import { FaultPlan, type Faults } from '../faults.ts';
import { listenOnLoopback } from '../http.ts';
import { serve } from '../services.ts';
import { createFaucet, FAUCET_AMOUNT } from './faucet.ts';
import { GasStation } from './gas-station.ts';
import { Indexer, type IndexerControls, type IndexerOptions } from './indexer.ts';
import { genesisState } from './ledger/genesis.ts';
import { Ledger } from './ledger/ledger.ts';
import { readStateFile, writeStateFile } from './ledger/state-file.ts';
import { createRpcService, type RpcCall } from './rpc/service.ts';
import { createMigrationRegistry, fund, seedAlias, seedMigrated } from './treasury.ts';

export type { Faults } from '../faults.ts';
export type { IndexerControls, IndexerOptions } from './indexer.ts';
export type { RpcCall } from './rpc/service.ts';

export interface RebasedNodeOptions {
  /** By default, any free port. */
  port?: number;
  /** Without one, the ledger lives in memory only. */
  stateFile?: string;
  /** Milliseconds since 1970. */
  now?: () => number;
  /** Serves JSON-RPC as an indexer does, and not as a full node. */
  indexer?: IndexerOptions;
}

/** The node's entry for a networks file. */
export interface RebasedNetwork {
  ledger: 'rebased';
  name: 'local';
  urls: [string];
  chainId: string;
  /** Oldest first. Types carry the oldest; calls may name any. */
  packages: string[];
  migrationRegistry: string;
  faucet: string;
  gasStation: { url: string; token: string };
}

export interface RebasedNode {
  network: RebasedNetwork;
  /** Sends one new coin, of 10 IOTA unless told otherwise. */
  fund(address: string, nanos?: bigint): void;
  advanceEpoch(by?: number): void;
  /** Forgets past object versions, transactions and their events. */
  prune(): void;
  /** Adds a Stardust Alias that was never migrated, and returns its id. */
  seedAlias(packed: Uint8Array): string;
  seedMigrated(packed: Uint8Array, controller: string): { legacyId: string; identityId: string };
  /** The latest JSON-RPC calls, oldest first, including those that met a fault. */
  requests: RpcCall[];
  /**
   * Addressed by JSON-RPC method, or by route: `gas` and `status` of the faucet; `version`,
   * `reserve_gas` and `execute_tx` of the gas station.
   */
  faults: Faults;
  /** Present in indexer mode. `fund` and the seeds skip its lag, but not a hold. */
  indexer?: IndexerControls;
  close(): Promise<void>;
}

export async function startRebasedNode(options: RebasedNodeOptions = {}): Promise<RebasedNode> {
  const closing = new AbortController();
  // Every delayed request listens for the end.
  setMaxListeners(0, closing.signal);

  const ledger = openLedger(options, closing.signal);
  const indexer = options.indexer && new Indexer(ledger, options.indexer);
  const faults = new FaultPlan();
  const requests: RpcCall[] = [];
  const services = [
    createRpcService({ ledger, faults }, requests, indexer),
    createFaucet(ledger),
    new GasStation(ledger).service,
  ];
  const server = await listenOnLoopback(serve(services, faults, closing.signal), options.port);

  const shownAtOnce = <Result>(result: Result): Result => {
    indexer?.skipLag();
    return result;
  };

  const { chainId, packages, migrationRegistry, gasStation } = ledger.state;
  return {
    network: {
      ledger: 'rebased',
      name: 'local',
      urls: [server.url],
      chainId,
      packages: [...packages],
      migrationRegistry,
      faucet: server.url,
      gasStation: { url: server.url, token: gasStation.token },
    },
    fund: (address, nanos = FAUCET_AMOUNT) => {
      shownAtOnce(fund(ledger, address, nanos));
    },
    advanceEpoch: (by = 1) => ledger.advanceEpoch(by),
    prune: () => {
      indexer?.prune();
      ledger.prune();
    },
    seedAlias: (packed) => shownAtOnce(seedAlias(ledger, packed)),
    seedMigrated: (packed, controller) => shownAtOnce(seedMigrated(ledger, packed, controller)),
    requests,
    faults: faults.controls,
    indexer: indexer?.controls,
    close: async () => {
      closing.abort();
      await server.close();
    },
  };
}

function openLedger(
  { stateFile, now = Date.now }: RebasedNodeOptions,
  closing: AbortSignal,
): Ledger {
  const saved = stateFile === undefined ? undefined : readStateFile(stateFile);
  const ledger = new Ledger(saved ?? genesisState(now()), now, (state) => {
    // A request that outlives the node must not write over the file of its successor.
    if (stateFile !== undefined && !closing.aborted) writeStateFile(stateFile, state);
  });
  if (!saved) createMigrationRegistry(ledger);
  return ledger;
}
