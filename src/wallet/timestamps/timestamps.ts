import { equalBytes } from '@noble/curves/utils.js';
import { hasCode } from '../../base/errors.ts';
import type { Stamp } from '../../did/ledger.ts';
import { collection } from '../../vault/records.ts';
import { noteRemoved } from '../core/decisions.ts';
import type { Context } from '../core/context.ts';
import { hashOf, type Receipt } from './receipt.ts';

export interface TimestampRecord {
  id: string;
  title: string;
  /** By this computer's clock. The ledger's time comes from checking the receipt. */
  madeAt: number;
  receipt: Receipt;
}

export type TimestampReport = Pick<Receipt, 'network' | 'blockId' | 'content'> &
  ({ verdict: 'valid'; time: number } | { verdict: 'invalid' | 'unknown'; reason: string });

export const TIMESTAMPS = collection<TimestampRecord>('timestamps');

/** Keeps receipts and checks them. Making a timestamp is a ledger write like any other. */
export class TimestampReceipts {
  constructor(private readonly context: Context) {}

  /** Newest first. */
  async list(): Promise<TimestampRecord[]> {
    return (await this.context.vault.list(TIMESTAMPS)).sort((a, b) => b.madeAt - a.madeAt);
  }

  delete(id: string): Promise<void> {
    const { vault, clock } = this.context;
    return vault.transact(async (tx) => {
      const { madeAt = 0 } = (await tx.get(TIMESTAMPS, id)) ?? {};
      tx.delete(TIMESTAMPS, id);
      await noteRemoved(tx, 'receipt', id, Math.max(clock(), madeAt));
    });
  }

  async check(receipt: Receipt): Promise<TimestampReport> {
    const { network, blockId, content } = receipt;
    const report = (verdict: 'invalid' | 'unknown', reason: string): TimestampReport => ({
      network,
      blockId,
      content,
      verdict,
      reason,
    });

    const timestamps = (await this.context.networks.find(network))?.timestamps;
    if (!timestamps) return report('unknown', 'Add its network under Settings, Networks.');

    let stamp: Stamp | undefined;
    try {
      stamp = await timestamps.read(blockId);
    } catch (error) {
      if (!hasCode(error, 'unreachable')) throw error;
      return report('unknown', error.message);
    }

    if (!stamp) {
      return report('unknown', 'The node does not have this block. It may have pruned old ones.');
    }
    if (!equalBytes(stamp.data, hashOf(receipt))) {
      return report('invalid', 'The block on the ledger is not a timestamp of this content.');
    }
    if (stamp.time === undefined)
      return report('unknown', 'The ledger has not confirmed the block.');
    return { network, blockId, content, verdict: 'valid', time: stamp.time };
  }
}
