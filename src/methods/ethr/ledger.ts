import type { ErrorCode } from '../../base/errors.ts';
import { sleep } from '../../base/time.ts';
import type {
  Actor,
  Attempt,
  ChainBlock,
  Confirmed,
  Failed,
  Finality,
  Funds,
  Ledger,
  OtherWrite,
  PreparedWrite,
  Replacement,
  SignedWrite,
  Undecided,
  WriteOutcome,
} from '../../did/ledger.ts';
import { RpcError } from '../json-rpc.ts';
import { networkIdOf } from '../driver.ts';
import { blockOf, findInclusion, type Inclusion } from './inclusion.ts';
import { finalityOf } from './finality.ts';
import { ethrFunds } from './funds.ts';
import { type EthereumNode, lacksFunds, type Receipt } from './node-client.ts';
import { type Payload, payloadOf, type SignedTransaction } from './payload.ts';

type Included = Extract<Inclusion, { kind: 'included' }>;

/** How far a write has come: `done` of its transactions have taken effect. */
interface Progress {
  done: number;
  total: number;
}

/** In milliseconds. On a chain that is slower than this, the caller comes back. */
const PAUSES = [0, 25, 100, 400, 1000];

const UNDER_WAY = /already (known|imported)|known transaction|nonce (is )?too low/i;
const OUTBID = /replacement/i;
const TOO_CHEAP = /underpriced|(less|lower) than .*base ?fee|fee too low/i;
const MALFORMED = /intrinsic gas|block gas limit|oversized|invalid (sender|chain)/i;

const LOSSES = {
  displaced: {
    code: 'conflict',
    state: 'has lost its place to another from the same account',
    cause: 'Another transaction from the same account took the place of this write.',
  },
  reverted: {
    code: 'rejected',
    state: 'was reverted',
    cause: 'The chain reverted a transaction, and charged for its gas.',
  },
} as const;

/** Sends each transaction only after the one before took effect, so a failure ends the write. */
export class EthrLedger implements Ledger {
  readonly kind = 'ethr';
  readonly id: string;
  readonly name: string;
  readonly funds: Funds;

  constructor(private readonly node: EthereumNode) {
    this.id = networkIdOf(node.network);
    this.name = node.network.name;
    this.funds = ethrFunds(node);
  }

  submit(write: SignedWrite, attempt: Attempt = {}): Promise<WriteOutcome | Undecided> {
    return this.#follow(write, { ...attempt, sends: true });
  }

  /** Never undefined: that a node has not seen a transaction says nothing of the other nodes. */
  outcomeOf(write: SignedWrite, otherWrites?: OtherWrite[]): Promise<WriteOutcome | Undecided> {
    return this.#follow(write, { otherWrites, sends: false });
  }

  finalityOf(block: ChainBlock): Promise<Finality> {
    return finalityOf(this.node, block);
  }

  async replace(write: SignedWrite, how: Replacement, actor: Actor): Promise<PreparedWrite> {
    return (await import('./replace.ts')).prepareReplacement(this.node, write, how, actor);
  }

  async #follow(
    write: SignedWrite,
    { sends, isRepeat, otherWrites }: Attempt & { sends: boolean },
  ): Promise<WriteOutcome | Undecided> {
    const payload = payloadOf(write);
    const { from, transactions } = payload;
    const included: Included[] = [];
    // Even a first attempt can reach one node, lose its reply, and be refused by the next.
    const mayBeOut = isRepeat === true || this.node.network.urls.length > 1;

    for (const [done, transaction] of transactions.entries()) {
      const progress = { done, total: transactions.length };
      const later = transactions.slice(done + 1);
      const askNode = (): Promise<Inclusion> =>
        findInclusion(this.node, from, transaction, otherWrites);

      let inclusion = await askNode();
      if (inclusion.kind === 'waiting' && sends) {
        const refusal = await this.#send(transaction);
        inclusion = await waitFor(askNode, refusal ? [0] : PAUSES);
        if (inclusion.kind === 'waiting' && refusal) return refused(progress, refusal, mayBeOut);
      }

      switch (inclusion.kind) {
        case 'waiting':
          return pending(progress, 'is waiting to be included in a block');
        case 'unclear':
          return pending(progress, 'may have taken effect: the node does not show the result');
        case 'displaced':
          return this.#lost(progress, 'displaced', inclusion.block, later);
        case 'included':
          if (inclusion.receipt.status !== 1) {
            return this.#lost(progress, 'reverted', blockOf(inclusion.receipt), later);
          }
          included.push(inclusion);
      }
    }
    return confirmed(write, payload, included);
  }

  /** Until the block is final, a reorg can still let the transaction through. */
  async #lost(
    progress: Progress,
    loss: keyof typeof LOSSES,
    block: ChainBlock,
    later: SignedTransaction[],
  ): Promise<Failed | Undecided> {
    const { code, state, cause } = LOSSES[loss];
    if ((await this.finalityOf(block)) !== 'final') {
      const undecided = pending(progress, `${state}, in a block that is not final yet`);
      return { ...undecided, awaitsFinality: true };
    }

    // Those that were sent before a reorg go on without the one that was lost.
    const receipts = await Promise.all(later.map(({ hash }) => this.node.receipt(hash)));
    const done = progress.done + receipts.filter((receipt) => receipt?.status === 1).length;
    return failed({ ...progress, done }, code, cause, receipts.includes(null));
  }

  /** Returns the node's refusal, unless it says that it has the transaction or its result. */
  async #send({ raw }: SignedTransaction): Promise<RpcError | undefined> {
    try {
      await this.node.send(raw, isAboutTransaction);
      return undefined;
    } catch (error) {
      if (!(error instanceof RpcError)) throw error;
      return UNDER_WAY.test(error.nodeMessage) ? undefined : error;
    }
  }
}

async function waitFor(askNode: () => Promise<Inclusion>, pauses: number[]): Promise<Inclusion> {
  let inclusion: Inclusion = { kind: 'waiting' };
  for (const pause of pauses) {
    await sleep(pause);
    inclusion = await askNode();
    if (inclusion.kind === 'included' || inclusion.kind === 'displaced') break;
  }
  return inclusion;
}

function isAboutTransaction(error: RpcError): boolean {
  const wordings = [UNDER_WAY, OUTBID, TOO_CHEAP, MALFORMED];
  return lacksFunds(error) || wordings.some((wording) => wording.test(error.nodeMessage));
}

/** Prices fall and accounts are topped up, so a signed transaction outlives most refusals. */
function refused(progress: Progress, refusal: RpcError, mayBeOut: boolean): Failed | Undecided {
  const said = refusal.nodeMessage.slice(0, 300);
  if (OUTBID.test(said)) {
    return pending(progress, 'is held up by another from the same account that offers more');
  }
  if (TOO_CHEAP.test(said)) return pending(progress, 'is waiting for the price of gas to fall');
  if (lacksFunds(refusal)) return pending(progress, 'is waiting for the account to have more ETH');
  // On a rollup even the gas that a transaction needs varies, and another node may have it.
  if (mayBeOut) throw refusal;
  return failed(progress, 'rejected', `The node refused a transaction: ${said}.`);
}

function pending({ done, total }: Progress, state: string): Undecided {
  const subject = total > 1 ? `Transaction ${done + 1} of ${total}` : 'The transaction';
  return { status: 'pending', note: `${subject} ${state}.` };
}

/** `hasStragglers` is for later transactions that a node may still hold from before a reorg. */
function failed(
  { done, total }: Progress,
  code: ErrorCode,
  cause: string,
  hasStragglers = false,
): Failed {
  const extent = done > 0 || hasStragglers ? `${done} of ${total} transactions` : 'Nothing';
  const failure = {
    code,
    message: `${cause} ${extent} took effect${hasStragglers ? ' so far' : ''}.`,
  };
  return { status: 'failed', failure, ...(done > 0 && { isPartial: true }) };
}

function confirmed(write: SignedWrite, { did }: Payload, included: Included[]): Confirmed {
  const fees = included.flatMap(({ receipt }) => feeOf(receipt) ?? []);
  const last = included.at(-1);
  return {
    status: 'confirmed',
    proposed: false,
    block: last && blockOf(last.receipt),
    ...(last?.hash !== write.transactionId && { transactionId: last?.hash }),
    ...(fees.length === included.length && { fee: String(fees.reduce((a, b) => a + b, 0n)) }),
    ...(did && { did, versionId: String(last?.receipt.blockNumber) }),
  };
}

/** Undefined where the receipt does not tell: an operator's fee has a formula that changes. */
function feeOf(receipt: Receipt): bigint | undefined {
  const { gasUsed, effectiveGasPrice, l1Fee, operatorFeeScalar, operatorFeeConstant } = receipt;
  if (typeof effectiveGasPrice !== 'bigint' || operatorFeeScalar || operatorFeeConstant) {
    return undefined;
  }
  return gasUsed * effectiveGasPrice + (l1Fee ?? 0n);
}
