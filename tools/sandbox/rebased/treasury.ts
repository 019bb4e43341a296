/** Transactions that the sandbox itself pays for. They appear in history, but carry no signature. */
import { bcs } from '@iota/iota-sdk/bcs';
import { normalizeIotaAddress } from '@iota/iota-sdk/utils';
import { createIdentity, soleController } from './contracts/creation.ts';
import { addIdField } from './contracts/dynamic-fields.ts';
import { execute } from './execution/execute.ts';
import { checkInputs } from './execution/inputs.ts';
import type { Session } from './execution/session.ts';
import { decodeTransaction } from './execution/transaction.ts';
import { randomId } from './ledger/hashes.ts';
import type { Ledger } from './ledger/ledger.ts';
import { MAX_GAS_BUDGET, REFERENCE_GAS_PRICE } from './ledger/protocol.ts';
import type { TransactionRecord } from './ledger/state.ts';
import { ALIAS, REGISTRY, REGISTRY_EVENT } from './move/types.ts';

type Program = typeof bcs.ProgrammableTransaction.$inferInput;

const NO_COMMANDS: Program = { inputs: [], commands: [] };

/** Sends one new coin. */
export function fund(ledger: Ledger, recipient: string, nanos: bigint): TransactionRecord {
  return transact(ledger, {
    inputs: [
      { Pure: { bytes: bcs.u64().serialize(nanos).toBytes() } },
      { Pure: { bytes: bcs.Address.serialize(checkedAddress(recipient)).toBytes() } },
    ],
    commands: [
      { SplitCoins: { coin: { GasCoin: true }, amounts: [{ Input: 0 }] } },
      { TransferObjects: { objects: [{ NestedResult: [0, 0] }], address: { Input: 1 } } },
    ],
  });
}

/** What publishing the Identity package does on a real network. */
export function createMigrationRegistry(ledger: Ledger): void {
  const id = ledger.state.migrationRegistry;
  transact(ledger, NO_COMMANDS, (session) => {
    session.call.module = 'migration_registry';
    session.share(REGISTRY, { id });
    session.emit(REGISTRY_EVENT, { id });
  });
}

export function seedAlias(ledger: Ledger, packed: Uint8Array): string {
  const alias = {
    id: randomId(),
    legacy_state_controller: randomId(),
    state_index: 1,
    state_metadata: packed,
    sender: null,
    metadata: null,
    immutable_issuer: null,
    immutable_metadata: null,
  };
  // A real Alias is the child of an AliasOutput, which is not modelled.
  transact(ledger, NO_COMMANDS, (session) =>
    session.put(ALIAS, alias, { ObjectOwner: randomId() }),
  );
  return alias.id;
}

export function seedMigrated(
  ledger: Ledger,
  packed: Uint8Array,
  controller: string,
): { legacyId: string; identityId: string } {
  const founders = soleController(checkedAddress(controller));
  const ids = { legacyId: randomId(), identityId: '' };
  transact(ledger, NO_COMMANDS, (session) => {
    const identity = createIdentity(session, packed, founders, BigInt(ledger.timeMs()));
    identity.legacy_id = ids.legacyId;
    ids.identityId = identity.id;
    addIdField(session, ledger.state.migrationRegistry, ids.legacyId, identity.id);
  });
  return ids;
}

function transact(
  ledger: Ledger,
  program: Program,
  work?: (session: Session) => void,
): TransactionRecord {
  const { treasury } = ledger.state;
  const gasData = {
    payment: ledger.coinsOwnedBy(treasury),
    owner: treasury,
    price: REFERENCE_GAS_PRICE,
    budget: MAX_GAS_BUDGET,
  };
  const kind = { ProgrammableTransaction: program };
  const data = { V1: { kind, sender: treasury, gasData, expiration: { None: true } } };
  const transaction = decodeTransaction(bcs.TransactionData.serialize(data).toBytes());

  const outcome = execute(ledger, transaction, checkInputs(ledger, transaction), work);
  const { failure } = outcome.record;
  if (failure) throw new Error(`The sandbox's own transaction failed: ${failure.status}`);
  ledger.commit(outcome);
  return outcome.record;
}

function checkedAddress(address: string): string {
  if (!/^0x[0-9a-f]{64}$/i.test(address)) throw new TypeError(`Not an IOTA address: ${address}`);
  return normalizeIotaAddress(address);
}
