import type { Transaction } from '@iota/iota-sdk/transactions';
import { formatAmount } from '../../../base/display/amounts.ts';
import { TesseraError } from '../../../base/errors.ts';
import { base64 } from '../../../crypto/encoding.ts';
import type { Actor, OtherWrite, PreparedWrite } from '../../../did/ledger.ts';
import { addressOf, IOTA, signTransaction, transactionDigest } from './accounts.ts';
import type { Chain } from './chain.ts';
import { explainFailure, refusalIn } from './failures.ts';
import { reserveGas } from './gas-station.ts';
import { feeOf } from './ledger.ts';
import { ownWriteNotShown } from './own-versions.ts';
import type { Effects, ObjectRef } from './replies.ts';
import { inputsOf, type Payload, type Purpose } from './signed-transaction.ts';

const MAX_BUDGET = 50_000_000_000n;
const MAX_GAS_COINS = 255;
/** In gas units. It covers a real run that lands in the next computation bucket. */
const BUDGET_MARGIN = 1000n;

export interface Plan {
  transaction: Transaction;
  purpose: Purpose;
  proposes?: boolean;
  /** What the transaction itself takes from the gas coin. */
  spends?: bigint;
  /** The Identity, as the node showed it when the write was worked out. */
  basis?: ObjectRef;
}

/** Prices a transaction by a dry run, and finds the coins to pay for it. */
export async function prepare(chain: Chain, plan: Plan, actor: Actor): Promise<PreparedWrite> {
  const { transaction, purpose, proposes = false, spends = 0n, basis } = plan;
  const sender = addressOf(actor.account.publicJwk);
  const price = await chain.node.gasPrice();
  transaction.setSender(sender);
  transaction.setGasPrice(price);

  const effects = await dryRun(chain, transaction);
  if (basis) requireCurrent(basis, effects);
  const estimate = feeOf(effects);
  const computation = BigInt(effects.gasUsed.computationCost);
  const budget = (estimate > computation ? estimate : computation) + BUDGET_MARGIN * price;
  const ownCoins = actor.sponsored ? [] : await pickCoins(chain, sender, budget + spends);
  requireUnspent(ownCoins, actor.otherWrites);

  return {
    cost: { estimate: String(estimate), limit: String(budget), currency: IOTA },
    proposes,
    async sign() {
      const reservation = actor.sponsored ? await reserveGas(chain, budget) : undefined;
      transaction.setGasBudget(budget);
      transaction.setGasOwner(reservation?.sponsor ?? sender);
      transaction.setGasPayment(reservation?.coins ?? ownCoins);

      const bytes = await transaction.build();
      const payload: Payload = {
        bytes: base64.encode(bytes),
        signature: await signTransaction(bytes, actor.account),
        purpose,
        proposes,
        reservation: reservation && { id: reservation.id, expiresAt: reservation.expiresAt },
      };
      return { transactionId: transactionDigest(bytes), payload };
    },
  };
}

async function dryRun(chain: Chain, transaction: Transaction): Promise<Effects> {
  // Given no coins, the node pays with an imaginary one, so an empty account gets a price too.
  transaction.setGasBudget(MAX_BUDGET);
  transaction.setGasPayment([]);
  const bytes = base64.encode(await transaction.build());

  const effects = await chain.node.dryRun(bytes).catch((error: unknown) => {
    throw refusalIn(error)?.error ?? error;
  });
  if (effects.status.status === 'failure') throw explainFailure(effects.status.error ?? '');
  return effects;
}

/** An indexer passes a dry run on to a full node, which knows of changes that it does not show. */
function requireCurrent({ objectId, version }: ObjectRef, dryRunEffects: Effects): void {
  const used = dryRunEffects.modifiedAtVersions.find((it) => it.objectId === objectId);
  if (used && BigInt(used.sequenceNumber) > BigInt(version)) {
    throw new TesseraError(
      'unreachable',
      'The node is behind: it does not show the latest change of this identity yet. Try again ' +
        'in a moment.',
    );
  }
}

/** On a coin that is already spent, an equal payment would be the earlier one over again. */
function requireUnspent(coins: ObjectRef[], otherWrites: OtherWrite[] = []): void {
  const spentDigests = otherWrites
    .filter(({ write, outcome }) => outcome?.status === 'confirmed' || write.progress?.effects)
    .flatMap(({ write }) => inputsOf((write.payload as Payload).bytes).gasCoins)
    .map(({ digest }) => digest);
  if (coins.some(({ digest }) => spentDigests.includes(digest))) throw ownWriteNotShown();
}

async function pickCoins(chain: Chain, owner: string, needed: bigint): Promise<ObjectRef[]> {
  const largestFirst = (await chain.node.coins(owner))
    .sort((a, b) => Number(BigInt(b.balance) - BigInt(a.balance)))
    .slice(0, MAX_GAS_COINS);

  const picked: ObjectRef[] = [];
  let total = 0n;
  for (const { coinObjectId, version, digest, balance } of largestFirst) {
    picked.push({ objectId: coinObjectId, version, digest });
    total += BigInt(balance);
    if (total >= needed) return picked;
  }
  throw new TesseraError(
    'insufficient-funds',
    `The write needs up to ${formatAmount(needed, IOTA)}, and the account has ` +
      `${formatAmount(total, IOTA)}. Add funds and try again.`,
    { address: owner, needed: String(needed), available: String(total) },
  );
}
