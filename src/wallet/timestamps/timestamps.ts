import { equalBytes } from '@noble/curves/utils.js';
import { hasCode } from '../../base/errors.ts';
import type { Stamp } from '../../did/ledger.ts';
import { collection } from '../../vault/records.ts';
import { noteRemoved } from '../core/decisions.ts';
import type { Context } from '../core/context.ts';
import { hashOf, type Receipt, type Stamped, stampedInWords } from './receipt.ts';

type TimestampRecord = Stamped & {
  id: string;
  /** By this computer's clock. The ledger's time comes from checking the receipt. */
  madeAt: number;
  receipt: Receipt;
};

export type TimestampEntry = TimestampRecord & { title: string };

export type TimestampReport = Pick<Receipt, 'network' | 'blockId' | 'content'> &
  ({ verdict: 'valid'; time: number } | { verdict: 'invalid' | 'unknown'; reason: string });

export const TIMESTAMPS = collection<TimestampRecord>('timestamps');

/** Keeps receipts and checks them. Making a timestamp is a ledger write like any other. */
export class TimestampReceipts {
  constructor(private readonly context: Context) {}

  /** Newest first. */
  async list(): Promise<TimestampEntry[]> {
    const records = await this.context.vault.list(TIMESTAMPS);
    return records.map(withTitle).sort((a, b) => b.madeAt - a.madeAt);
  }

  count(): Promise<number> {
    return this.context.vault.count(TIMESTAMPS);
  }

  async get(id: string): Promise<TimestampEntry | undefined> {
    const record = await this.context.vault.get(TIMESTAMPS, id);
    return record && withTitle(record);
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

    const timestamps = (await this.context.networks.findLedger(network))?.timestamps;
    if (!timestamps)
      return report('unknown', 'Add the receipt’s network under Settings, Networks.');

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

function withTitle(record: TimestampRecord): TimestampEntry {
  return { ...record, title: stampedInWords(record) };
}
