import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { resolveOfficially } from '../../../test/oracles/ethr.ts';
import { startAnvil } from './anvil.ts';
import { startEthrNode } from './index.ts';

vi.setConfig({ testTimeout: 30_000 });

const OTHER = `0x${'ab'.repeat(20)}`;
const CHANGE_OWNER = '0xf00d4b5d';
const word = (address: string) => address.slice(2).padStart(64, '0');
const post = (url: string, body: unknown) =>
  fetch(url, { method: 'POST', body: JSON.stringify(body) });

function folder() {
  const path = mkdtempSync(join(tmpdir(), 'tessera-ethr-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}

async function start(stateFolder?: string) {
  const node = await startEthrNode({ stateFolder });
  onTestFinished(() => node.close());
  return node;
}

test('the faucet adds 10 ETH each time, and refuses what is not an address', async () => {
  const node = await start();
  await node.fund(OTHER);
  expect((await post(node.network.faucet, { address: OTHER })).status).toBe(200);
  expect((await post(node.network.faucet, { address: '0x12' })).status).toBe(400);
  expect(BigInt(await node.rpc<string>('eth_getBalance', [OTHER, 'latest']))).toBe(2n * 10n ** 19n);
});

test.runIf(process.platform === 'linux')(
  'a killed node leaves no process, and keeps its balances, logs and receipts',
  async () => {
    const stateFolder = folder();
    const script = `
      const { module } = await (await import('vite')).runnerImport('./tools/sandbox/ethr/index.ts');
      const { network } = await module.startEthrNode({ stateFolder: process.argv[1] });
      console.log(JSON.stringify(network));`;
    const child = spawn(process.execPath, ['--input-type=module', '-e', script, stateFolder], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    const network = JSON.parse(String(await once(child.stdout, 'data')));
    const call = async (method: string, ...params: unknown[]) =>
      (await (await post(network.urls[0], { jsonrpc: '2.0', id: 1, method, params })).json())
        .result;

    const [, from, second] = await call('eth_accounts');
    const handOver = (owner: string, next: string) => ({
      from: owner,
      to: network.registry,
      // anvil's own guess falls short when the same DID changed in the latest block.
      gas: '0x20000',
      data: CHANGE_OWNER + word(from) + word(next),
    });
    const receipt = await call('eth_sendTransactionSync', handOver(from, second));
    await post(network.faucet, { address: OTHER });
    const did = `did:ethr:local:${from}`;
    const before = await resolveOfficially(network, did);
    expect(before.didDocumentMetadata.versionId).toBe('2');

    const childOf = (pid?: number) => Number(execFileSync('pgrep', ['-P', String(pid)]));
    const anvil = childOf(childOf(child.pid));
    child.kill('SIGKILL');
    await vi.waitFor(() => expect(() => process.kill(anvil, 0)).toThrow(), 10_000);

    const node = await start(stateFolder);
    expect(await resolveOfficially(node.network, did)).toEqual(before);
    expect(await node.rpc('eth_getTransactionReceipt', [receipt.transactionHash])).toMatchObject({
      blockHash: receipt.blockHash,
      logs: receipt.logs,
    });
    expect(BigInt(await node.rpc<string>('eth_getBalance', [OTHER, 'latest']))).toBe(10n ** 19n);

    await node.rpc('eth_sendTransactionSync', [handOver(second, OTHER)]);
    await node.close();
    const { network: third } = await start(stateFolder);
    expect((await resolveOfficially(third, did)).didDocumentMetadata.versionId).toBe('3');
    expect((await resolveOfficially(third, `${did}?versionId=2`)).didDocument).toEqual(
      before.didDocument,
    );
  },
);

test.each(['{"kind":', '{"kind":"tessera-ethr-chain","format":1,"state":"0x1f8b00"}'])(
  'the damaged state file %s is left as it is',
  async (content) => {
    const stateFolder = folder();
    const file = join(stateFolder, 'ethr.json');
    writeFileSync(file, content);
    await expect(startEthrNode({ stateFolder })).rejects.toMatchObject({ code: 'damaged' });
    expect(readFileSync(file, 'utf8')).toBe(content);
  },
);

test('a binary that cannot run is reported with the cause', async () => {
  await expect(startAnvil(join(folder(), 'anvil'))).rejects.toThrow(/did not start.*ENOENT/);
});
