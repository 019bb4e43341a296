import { readFile } from 'node:fs/promises';
import type { Rpc } from './anvil.ts';

/** Where the first transaction of anvil's first account puts a contract. */
export const REGISTRY = '0x5fbdb2315678afecb367f032d93f642f64180aa3';

export async function ensureRegistry(rpc: Rpc, artifact: string): Promise<void> {
  const isDeployed = async (): Promise<boolean> =>
    (await rpc('eth_getCode', [REGISTRY, 'latest'])) !== '0x';
  if (await isDeployed()) return;

  const { bytecode } = JSON.parse(await readFile(artifact, 'utf8')) as { bytecode: string };
  const [from] = await rpc<string[]>('eth_accounts');
  await rpc('eth_sendTransactionSync', [{ from, data: bytecode }]);
  if (!(await isDeployed())) throw new Error('The did:ethr registry could not be deployed.');
}
