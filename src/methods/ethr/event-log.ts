import { TesseraError } from '../../base/errors.ts';
import { toHex, ZERO_ADDRESS } from './accounts.ts';
import type { RegistryEvent } from './events.ts';
import type { BlockTag, EthereumNode, Log } from './node-client.ts';
import { decodeLog, registry } from './registry-abi.ts';

/** Each costs a request, so a stranger's DID must not be able to ask for any number of them. */
const MAX_BLOCKS = 2000;

export async function lastChangeOf(
  node: EthereumNode,
  address: string,
  at?: BlockTag,
): Promise<number> {
  return Number(await node.readRegistry(toHex(registry.changed.encodeInput(address)), at));
}

/** Oldest first, and no further than a deactivation: the contract goes on, but the DID does not. */
export async function eventsOf(node: EthereumNode, address: string): Promise<RegistryEvent[]> {
  const blocks: RegistryEvent[][] = [];

  for (let block = await lastChangeOf(node, address); block > 0;) {
    if (blocks.length === MAX_BLOCKS) {
      throw new TesseraError('too-large', `This DID has more than ${MAX_BLOCKS} versions.`, {
        address,
        limit: MAX_BLOCKS,
      });
    }
    const logs = await node.logs(address, block, (found) => previousBlockOf(found) !== undefined);
    const previous = previousBlockOf(logs);
    if (previous === undefined) {
      throw new TesseraError(
        'unreachable',
        `The node lacks this DID's events in block ${block}. Use a node that keeps old logs.`,
        { address },
      );
    }
    blocks.unshift(
      logs.map((log) => ({ ...decodeLog(log).change, block, transactionId: log.transactionHash })),
    );
    block = previous;
  }

  const events = blocks.flat().filter(({ kind }) => kind !== 'other');
  const end = events.findIndex((event) => event.kind === 'owner' && event.owner === ZERO_ADDRESS);
  return end < 0 ? events : events.slice(0, end + 1);
}

/** Only a block's first event points to an earlier block, so without it something is missing. */
function previousBlockOf([first]: Log[]): number | undefined {
  if (!first) return undefined;
  const previous = Number(decodeLog(first).previous);
  return previous < first.blockNumber ? previous : undefined;
}
