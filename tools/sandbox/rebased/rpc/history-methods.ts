/** Past transactions and their events, as far as they have not been pruned. */
import * as v from 'valibot';
import type { Ledger } from '../ledger/ledger.ts';
import { owningAddress, type TransactionRecord } from '../ledger/state.ts';
import { fromWire } from '../move/types.ts';
import { UnknownTransactionError } from './errors.ts';
import { method, type Methods } from './method.ts';
import { beyond, page } from './paging.ts';
import {
  Address,
  CountAsText,
  Digest,
  Flag,
  Limit,
  ObjectId,
  TransactionOptions,
} from './params.ts';
import { eventsToJson, transactionToJson } from './render-transaction.ts';

/** More than a transaction can emit, so that one number orders all events. */
const EVENTS_PER_CHECKPOINT = 1_000_000;

const TransactionFilter = v.union([
  v.object({ ChangedObject: ObjectId }),
  v.object({ FromAddress: Address }),
  v.object({ ToAddress: Address }),
]);

const TransactionQuery = v.object({
  filter: v.nullish(TransactionFilter),
  options: TransactionOptions,
});

const EventFilter = v.object({ MoveEventType: v.string() });
const EventCursor = v.object({ txDigest: Digest, eventSeq: CountAsText });

function findTransaction(ledger: Ledger, digest: string): TransactionRecord {
  const record = ledger.transaction(digest);
  if (!record) throw new UnknownTransactionError(digest);
  return record;
}

/**
 * As on a node, a failed transaction has "changed" its mutable inputs,
 * and a sender who keeps the gas coin is among the recipients.
 */
function matches(
  record: TransactionRecord,
  filter: v.InferOutput<typeof TransactionFilter>,
): boolean {
  if ('FromAddress' in filter) return record.sender === filter.FromAddress;
  const written = [...record.created, ...record.mutated];
  return 'ToAddress' in filter
    ? written.some((object) => owningAddress(object) === filter.ToAddress)
    : written.some((object) => object.objectId === filter.ChangedObject);
}

function eventPosition(record: TransactionRecord, index: number): number {
  return record.checkpoint * EVENTS_PER_CHECKPOINT + index;
}

export const HISTORY_METHODS: Methods = {
  iota_getTransactionBlock: method([Digest, TransactionOptions], ({ ledger }, [digest, options]) =>
    transactionToJson(findTransaction(ledger, digest), ledger.state.packages, options, 'looked-up'),
  ),

  iota_isTransactionIndexedOnNode: method(
    [Digest],
    ({ ledger }, [digest]) => ledger.transaction(digest) !== undefined,
  ),

  iotax_queryTransactionBlocks: method(
    [TransactionQuery, v.nullish(Digest), Limit, Flag],
    (context, [{ filter, options }, cursor, limit, descending]) => {
      const { transactions, packages } = context.ledger.state;
      const start = cursor ? findTransaction(context.ledger, cursor).checkpoint : undefined;
      const matching = transactions.filter((record) => !filter || matches(record, filter));
      return page(context, {
        rows: beyond(matching, (record) => record.checkpoint, start, descending),
        cursor,
        limit,
        cursorOf: (record) => record.digest,
        render: (record) => transactionToJson(record, packages, options, 'looked-up'),
      });
    },
  ),

  iotax_queryEvents: method(
    [EventFilter, v.nullish(EventCursor), Limit, Flag],
    (context, [filter, cursor, limit, descending]) => {
      const { transactions, packages } = context.ledger.state;
      const wanted = fromWire(filter.MoveEventType, [packages[0]]);
      const start =
        cursor && eventPosition(findTransaction(context.ledger, cursor.txDigest), cursor.eventSeq);
      const matching = transactions.flatMap((record) =>
        record.events.flatMap(({ type }, index) => (type === wanted ? [{ record, index }] : [])),
      );
      return page(context, {
        rows: beyond(matching, (row) => eventPosition(row.record, row.index), start, descending),
        cursor: cursor && { ...cursor, eventSeq: String(cursor.eventSeq) },
        limit,
        cursorOf: ({ record, index }) => ({ txDigest: record.digest, eventSeq: String(index) }),
        render: ({ record, index }) => ({
          ...eventsToJson(record, packages)[index],
          timestampMs: String(record.timestampMs),
        }),
      });
    },
  ),
};
