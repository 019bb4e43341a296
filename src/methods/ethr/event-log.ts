import { TesseraError } from '../../base/errors.ts';
import { toHex, ZERO_ADDRESS } from './accounts.ts';
import type { RegistryEvent } from './events.ts';
import type { EthereumNode } from './node-client.ts';
import { decodeLog, registry } from './registry-abi.ts';

/** Each costs a request, so a stranger's DID must not be able to ask for any number of them. */
const MAX_BLOCKS = 2000;

export async function lastChangeOf(node: EthereumNode, address: string): Promise<number> {
  return Number(await node.readRegistry(toHex(registry.changed.encodeInput(address))));
}

/** Oldest first, and no further than a deactivation: the contract goes on, but the DID does not. */
export async function eventsOf(node: EthereumNode, address: string): Promise<RegistryEvent[]> {
  const blocks: RegistryEvent[][] = [];

  for (let block = await lastChangeOf(node, address); block > 0;) {
    if (blocks.length === MAX_BLOCKS) {
      throw new TesseraError('too-large', `This DID has more than ${MAX_BLOCKS} versions.`);
    }
    const logs = (await node.logs(address, block)).map((log) => ({ log, ...decodeLog(log) }));

    // Only a block's first event points to an earlier block, so without it something is missing.
    const previous = Number(logs[0]?.previous ?? block);
    if (previous >= block) {
      throw new TesseraError(
        'unreachable',
        `The node lacks this DID's events in block ${block}. Use a node that keeps old logs.`,
      );
    }
    blocks.unshift(
      logs.map(({ log, change }) => ({ ...change, block, transactionId: log.transactionHash })),
    );
    block = previous;
  }

  const events = blocks.flat().filter(({ kind }) => kind !== 'other');
  const end = events.findIndex((event) => event.kind === 'owner' && event.owner === ZERO_ADDRESS);
  return end < 0 ? events : events.slice(0, end + 1);
}
