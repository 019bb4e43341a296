import { join } from 'node:path';
import * as v from 'valibot';
import { toSeconds } from '../../../src/base/time.ts';
import type { Network } from '../../../src/index.ts';
import { handleCors, HttpError, listenOnLoopback, readJson, sendJson } from '../http.ts';
import { type Anvil, CHAIN_ID, type Rpc, startAnvil } from './anvil.ts';
import { anvilBinary, registryArtifact } from './installed.ts';
import { ensureRegistry, REGISTRY } from './registry.ts';
import { restoreChain, type Save } from './saved-chain.ts';

const TEN_ETH = `0x${(10n ** 19n).toString(16)}`;

const faucetRequestSchema = v.object({ address: v.pipe(v.string(), v.regex(/^0x[\da-f]{40}$/i)) });
/** anvil's own methods can change the state without making a block. */
const cheatSchema = v.object({ method: v.pipe(v.string(), v.regex(/^(anvil|evm|hardhat)_/)) });

export interface EthrNodeOptions {
  /** Serves JSON-RPC at `/` and the faucet at `/faucet`. With 0, any free one. */
  port?: number;
  /** Without a folder, nothing outlasts the process. */
  stateFolder?: string;
}

export interface EthrNode {
  network: Extract<Network, { ledger: 'ethr' }> & { faucet: string };
  /** Adds 10 ETH. */
  fund(address: string): Promise<void>;
  rpc: Rpc;
  close(): Promise<void>;
}

/** anvil with the ERC-1056 registry. Throws a `NotInstalledError` if either is absent. */
export async function startEthrNode({
  port = 0,
  stateFolder,
}: EthrNodeOptions = {}): Promise<EthrNode> {
  const artifact = registryArtifact();
  const anvil = await startAnvil(anvilBinary());
  try {
    const save: Save = stateFolder
      ? await restoreChain(anvil.rpc, join(stateFolder, 'ethr.json'))
      : async () => undefined;
    // anvil's clock runs on from the genesis block.
    await anvil.rpc('evm_setTime', [toSeconds(Date.now())]);
    await ensureRegistry(anvil.rpc, artifact);
    await save();
    return await serveChain(anvil, save, port);
  } catch (error) {
    await anvil.close();
    throw error;
  }
}

/** Calls pass through here so that no receipt is shown before its block is on disk. */
async function serveChain(anvil: Anvil, save: Save, port: number): Promise<EthrNode> {
  async function rpc<Result>(method: string, params?: unknown[]): Promise<Result> {
    const result = await anvil.rpc<Result>(method, params);
    await save(v.is(cheatSchema, { method }));
    return result;
  }

  async function fund(address: string): Promise<void> {
    await rpc('anvil_addBalance', [address, TEN_ETH]);
  }

  async function relay(body: unknown): Promise<unknown> {
    const reply = await anvil.post(body);
    await save([body].flat().some((call) => v.is(cheatSchema, call)));
    return reply;
  }

  async function faucet(body: unknown): Promise<unknown> {
    if (!v.is(faucetRequestSchema, body)) {
      throw new HttpError(400, 'Expected { "address": "0x…" } with 40 hex digits.');
    }
    await fund(body.address);
    return { funded: body.address };
  }

  const routes = new Map([
    ['POST /', relay],
    ['POST /faucet', faucet],
  ]);
  const server = await listenOnLoopback(async (request, response) => {
    if (handleCors(request, response)) return;
    const route = `${request.method} ${request.url}`;
    const answer = routes.get(route);
    if (!answer) throw new HttpError(404, `Nothing answers ${route}.`);
    sendJson(response, 200, await answer(await readJson(request)));
  }, port);

  return {
    network: {
      ledger: 'ethr',
      name: 'local',
      urls: [server.url],
      chainId: CHAIN_ID,
      registry: REGISTRY,
      faucet: `${server.url}/faucet`,
    },
    fund,
    rpc,
    async close() {
      await server.close();
      // Ctrl+C reaches anvil too, so it may be gone. Whatever was confirmed is already saved.
      await save().catch(() => undefined);
      await anvil.close();
    },
  };
}
