import { randomId } from '../ledger/hashes.ts';
import type { Ledger, Outcome } from '../ledger/ledger.ts';
import { NANOS_PER_IOTA } from '../ledger/protocol.ts';
import { referenceTo, type Failure, type TransactionRecord } from '../ledger/state.ts';
import { ExecutionFailure } from '../move/failure.ts';
import { COIN } from '../move/types.ts';
import { runCommands } from './commands.ts';
import { effectsOf } from './effects.ts';
import { chargeForFailure, meter } from './gas.ts';
import { checkInputs, type CheckedInputs } from './inputs.ts';
import { Session } from './session.ts';
import { checkSignatures } from './signatures.ts';
import { seal } from './storage.ts';
import type { Transaction } from './transaction.ts';
import { checkValidity } from './validity.ts';

const DRY_RUN_BALANCE = 1_000_000_000n * NANOS_PER_IOTA;

/** Executes and commits. Sending the same transaction again returns its first result. */
export async function submit(
  ledger: Ledger,
  transaction: Transaction,
  signatures: string[],
): Promise<TransactionRecord> {
  await checkSignatures(transaction, signatures);

  // Nothing below awaits, so two transactions can never both spend one object version.
  const earlier = ledger.transaction(transaction.digest);
  if (earlier) return earlier;

  checkValidity(transaction, ledger.epoch().number);
  const outcome = execute(ledger, transaction, checkInputs(ledger, transaction));
  outcome.record.signatures = signatures;
  ledger.commit(outcome);
  return outcome.record;
}

export function dryRun(ledger: Ledger, transaction: Transaction): TransactionRecord {
  const funds = { id: randomId(), balance: DRY_RUN_BALANCE };
  const standInCoin = seal(
    { type: COIN, owner: { AddressOwner: transaction.gas.owner }, value: funds },
    { version: 1, transaction: transaction.digest, packages: ledger.state.packages },
  );
  // Nobody paid for this coin's storage, so a dry run without coins overestimates a little.
  standInCoin.storageRebate = '0';

  checkValidity(transaction, ledger.epoch().number);
  return execute(ledger, transaction, checkInputs(ledger, transaction, standInCoin)).record;
}

/** Leaves the ledger as it is. Seeding passes `work` of its own in place of the commands. */
export function execute(
  ledger: Ledger,
  transaction: Transaction,
  inputs: CheckedInputs,
  work = (session: Session): void => runCommands(session, inputs, transaction.commands),
): Outcome {
  let session = new Session(ledger, transaction, inputs);
  let gasUsed: TransactionRecord['gasUsed'];
  let failure: Failure | undefined;
  try {
    gasUsed = meter(session, transaction.gas, () => work(session));
  } catch (error) {
    if (!(error instanceof ExecutionFailure)) throw error;
    failure = error.failure;
    session = new Session(ledger, transaction, inputs);
    gasUsed = chargeForFailure(session, transaction.gas);
  }

  const changes = session.changes();
  const shared = inputs.objects.filter(({ object }) => 'Shared' in object.owner);
  const record: TransactionRecord = {
    digest: transaction.digest,
    bytes: Buffer.from(transaction.bytes).toString('base64'),
    signatures: [],
    sender: transaction.sender,
    epoch: session.epoch,
    checkpoint: ledger.state.checkpoint + 1,
    timestampMs: inputs.timeMs,
    failure,
    gasUsed,
    gasObjectId: session.gasCoin.id,
    version: session.stamp.version,
    sharedObjects: shared.map(({ object }) => referenceTo(object)),
    events: session.events,
    ...effectsOf(changes),
  };
  return { record, written: changes.written };
}
