/** The chain as a whole: its name, its epoch and its checkpoints. */
import * as v from 'valibot';
import { opaqueDigest } from '../ledger/hashes.ts';
import type { Ledger } from '../ledger/ledger.ts';
import * as protocol from '../ledger/protocol.ts';
import type { TransactionRecord } from '../ledger/state.ts';
import { invalidParams } from './errors.ts';
import { method, type Methods } from './method.ts';
import { beyond, page } from './paging.ts';
import { CountAsText, Flag, Limit } from './params.ts';

function systemState(ledger: Ledger): object {
  const epoch = ledger.epoch();
  return {
    epoch: String(epoch.number),
    epochStartTimestampMs: String(epoch.startMs),
    epochDurationMs: String(protocol.EPOCH_DURATION_MS),
    protocolVersion: protocol.PROTOCOL_VERSION,
    referenceGasPrice: String(protocol.REFERENCE_GAS_PRICE),
    safeMode: false,
    activeValidators: [],
  };
}

function checkpointDigest(ledger: Ledger, sequenceNumber: number): string {
  return opaqueDigest(['checkpoint', ledger.state.chainId, sequenceNumber]);
}

function checkpointToJson(ledger: Ledger, record: TransactionRecord): object {
  return {
    epoch: String(record.epoch),
    sequenceNumber: String(record.checkpoint),
    digest: checkpointDigest(ledger, record.checkpoint),
    previousDigest: checkpointDigest(ledger, record.checkpoint - 1),
    networkTotalTransactions: String(record.checkpoint),
    timestampMs: String(record.timestampMs),
    transactions: [record.digest],
  };
}

export const CHAIN_METHODS: Methods = {
  iota_getChainIdentifier: ({ ledger }) => ledger.state.chainId,
  iotax_getReferenceGasPrice: () => String(protocol.REFERENCE_GAS_PRICE),
  iotax_getLatestIotaSystemState: ({ ledger }) => systemState(ledger),
  iotax_getLatestIotaSystemStateV2: ({ ledger }) => ({
    V2: { ...systemState(ledger), committeeMembers: [] },
  }),

  // The SDK asks for this to choose between the two system state methods.
  iota_getProtocolConfig: () => ({
    minSupportedProtocolVersion: '1',
    maxSupportedProtocolVersion: protocol.PROTOCOL_VERSION,
    protocolVersion: protocol.PROTOCOL_VERSION,
    featureFlags: {},
    attributes: {
      max_tx_size_bytes: { u64: String(protocol.MAX_TRANSACTION_BYTES) },
      max_pure_argument_size: { u32: String(protocol.MAX_PURE_ARGUMENT_BYTES) },
      max_gas_payment_objects: { u32: String(protocol.MAX_GAS_COINS) },
      max_tx_gas: { u64: String(protocol.MAX_GAS_BUDGET) },
    },
  }),
};

export const CHECKPOINT_METHODS: Methods = {
  iota_getLatestCheckpointSequenceNumber: ({ ledger }) => String(ledger.state.checkpoint),

  iota_getCheckpoint: method([v.string()], ({ ledger }, [id]) => {
    const record = ledger.state.transactions.find(
      ({ checkpoint }) => id === String(checkpoint) || id === checkpointDigest(ledger, checkpoint),
    );
    if (!record) invalidParams(`Verified checkpoint not found for sequence number: ${id}`);
    return checkpointToJson(ledger, record);
  }),

  iota_getCheckpoints: method(
    [v.nullish(CountAsText), Limit, Flag],
    (context, [cursor, limit, descending]) => {
      const { ledger } = context;
      return page(context, {
        rows: beyond(ledger.state.transactions, (row) => row.checkpoint, cursor, descending),
        cursor: cursor?.toString(),
        limit,
        cursorOf: (record) => String(record.checkpoint),
        render: (record) => checkpointToJson(ledger, record),
      });
    },
  ),
};
