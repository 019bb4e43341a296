import * as v from 'valibot';
import type { ErrorCode } from '../../base/errors.ts';
import { parseWith } from '../../base/schema.ts';
import { sleep } from '../../base/time.ts';
import { didSchema } from '../../did/did.ts';
import type { Ledger, SignedWrite, Undecided, WriteOutcome } from '../../did/ledger.ts';
import { RpcError } from '../json-rpc.ts';
import type { EthereumNode, Receipt } from './node-client.ts';

const transactionSchema = v.object({ hash: v.string(), raw: v.string(), nonce: v.number() });
const payloadSchema = v.object({
  from: v.string(),
  did: v.optional(didSchema),
  transactions: v.pipe(v.array(transactionSchema), v.nonEmpty()),
});

export type SignedTransaction = v.InferOutput<typeof transactionSchema>;
type Payload = v.InferOutput<typeof payloadSchema>;

/** In milliseconds. On a chain that is slower than this, the caller comes back. */
const PAUSES = [0, 25, 100, 400, 1000];

const UNDER_WAY = /already (known|imported)|known transaction|nonce (is )?too low/i;
const TOO_CHEAP = /underpriced|(less|lower) than .*base ?fee|fee too low/i;
const NEVER_VALID =
  /intrinsic gas|block gas limit|oversized|invalid (sender|chain)|not supported|configured cap/i;

/** Sends each transaction only after the one before took effect, so a failure ends the write. */
export class EthrLedger implements Ledger {
  constructor(private readonly node: EthereumNode) {}

  submit(write: SignedWrite): Promise<WriteOutcome | Undecided> {
    return this.#follow(payloadOf(write), true);
  }

  async outcomeOf(write: SignedWrite): Promise<WriteOutcome | Undecided | undefined> {
    const payload = payloadOf(write);
    const outcome = await this.#follow(payload, false);
    if (outcome.status !== 'pending') return outcome;
    for (const { hash } of payload.transactions) if (await this.node.knows(hash)) return outcome;
    return undefined;
  }

  async #follow(payload: Payload, sends: boolean): Promise<WriteOutcome | Undecided> {
    const { from, transactions } = payload;
    const receipts: Receipt[] = [];

    for (const [done, transaction] of transactions.entries()) {
      let fate = await this.#fateOf(from, transaction);
      if (!fate && sends) {
        const refusal = await this.#send(transaction);
        fate = await this.#waitFor(from, transaction, refusal ? [0] : PAUSES);
        if (!fate && refusal) return refused(payload, done, refusal);
      }

      if (!fate) return pending(payload, done, 'is waiting to be included in a block');
      if (fate === 'displaced') {
        const cause = 'Another transaction from the same account took the place of this write.';
        return failed(payload, done, 'conflict', cause);
      }
      if (fate.status !== 1) {
        const cause = 'The chain reverted a transaction, and charged for its gas.';
        return failed(payload, done, 'rejected', cause);
      }
      receipts.push(fate);
    }
    return confirmed(payload, receipts);
  }

  async #fateOf(
    from: string,
    { hash, nonce }: SignedTransaction,
  ): Promise<Receipt | 'displaced' | undefined> {
    const receipt = await this.node.receipt(hash);
    if (receipt) return receipt;
    if ((await this.node.nextNonce(from, 'latest')) <= nonce) return undefined;
    // It may be this very transaction that has used the nonce a moment ago.
    return (await this.node.knows(hash)) ? undefined : 'displaced';
  }

  async #waitFor(
    from: string,
    transaction: SignedTransaction,
    pauses: number[],
  ): Promise<Receipt | 'displaced' | undefined> {
    for (const pause of pauses) {
      await sleep(pause);
      const fate = await this.#fateOf(from, transaction);
      if (fate) return fate;
    }
    return undefined;
  }

  /** Returns the node's refusal, unless the node has the transaction all the same. */
  async #send({ raw, hash }: SignedTransaction): Promise<RpcError | undefined> {
    try {
      await this.node.send(raw);
      return undefined;
    } catch (error) {
      if (!(error instanceof RpcError)) throw error;
      return UNDER_WAY.test(error.nodeMessage) || (await this.node.knows(hash)) ? undefined : error;
    }
  }
}

function payloadOf(write: SignedWrite): Payload {
  return parseWith(payloadSchema, write.payload, 'internal', 'The stored write');
}

function refused(payload: Payload, done: number, refusal: RpcError): WriteOutcome | Undecided {
  const said = refusal.nodeMessage.slice(0, 300);
  if (TOO_CHEAP.test(said))
    return pending(payload, done, 'is waiting for the price of gas to fall');
  if (/insufficient funds/i.test(said)) {
    return failed(payload, done, 'insufficient-funds', 'The account has too little ETH for gas.');
  }
  if (NEVER_VALID.test(said)) {
    return failed(payload, done, 'rejected', `The node refused a transaction: ${said}.`);
  }
  // Anything else, such as a rate limit, may pass.
  throw refusal;
}

function pending({ transactions }: Payload, done: number, state: string): Undecided {
  return { status: 'pending', note: `Transaction ${done + 1} of ${transactions.length} ${state}.` };
}

function failed(payload: Payload, done: number, code: ErrorCode, cause: string): WriteOutcome {
  const total = payload.transactions.length;
  const extent = total > 1 ? `${done} of ${total} transactions` : 'Nothing';
  return { status: 'failed', failure: { code, message: `${cause} ${extent} took effect.` } };
}

function confirmed({ did }: Payload, receipts: Receipt[]): WriteOutcome {
  const fee = receipts.reduce((sum, it) => sum + it.gasUsed * (it.effectiveGasPrice ?? 0n), 0n);
  const isPriced = receipts.every(({ effectiveGasPrice }) => typeof effectiveGasPrice === 'bigint');
  return {
    status: 'confirmed',
    proposed: false,
    ...(isPriced && { fee: String(fee) }),
    ...(did && { did, versionId: String(receipts.at(-1)?.blockNumber) }),
  };
}
