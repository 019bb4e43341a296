import type { Amount, Currency } from '../base/display/amounts.ts';
import type { Failure } from '../base/errors.ts';
import type { JsonObject } from '../base/json.ts';
import type { Jwk } from '../crypto/jwk.ts';
import type { Signer } from '../crypto/private-key.ts';
import type { Did } from './did.ts';
import type { VerificationMethod } from './document.ts';

export type LedgerKind = 'rebased' | 'stardust' | 'nova' | 'chrysalis' | 'ethr';

/** Who makes a write. */
export interface Actor {
  /** The key of the account that the ledger sees as the author. */
  account: Signer;
  /** Another account, which sends and pays for a change of control that `account` has signed. */
  payer?: Signer;
  /** The most that the person has agreed to, for a ledger whose prices move from block to block. */
  agreedLimit?: Amount;
  /** Whether the network's gas station pays in place of the account. */
  sponsored: boolean;
  /** For a ledger that obeys the document's own keys. Undefined for a key that is not held. */
  keyFor(method: VerificationMethod): Promise<Signer | undefined>;
  /** Publish the whole document, even where the ledger has a shorter way to say what changed. */
  wholeDocument?: boolean;
  /** The wallet's recent writes on this network, which the new one must follow or replace. */
  otherWrites?: OtherWrite[];
}

export interface OtherWrite {
  write: SignedWrite;
  /** Absent while the ledger has not decided it. */
  outcome?: WriteOutcome;
}

export interface Cost {
  /** Negative when the write frees a deposit. */
  estimate: Amount;
  /** The most that the signed write allows the ledger to take. */
  limit: Amount;
  currency: Currency;
  /** Set when it is no fee, but an exact amount that is locked, and returned on deletion. */
  isDeposit?: boolean;
  /** The part of the estimate that a rollup charges beside the limit. No signature can cap it. */
  dataFee?: Amount;
}

/** A write that has been tried out and priced. Nothing is signed, reserved or sent yet. */
export interface PreparedWrite {
  /** Absent on a ledger that charges nothing. */
  cost?: Cost;
  /** What else a curious person may want to know, such as the size of the message. */
  facts?: { label: string; value: string }[];
  /** A loss that the write would cause, beside what it is for. */
  warning?: string;
  /** True when the write only proposes the change, because other controllers must agree. */
  proposes: boolean;
  /**
   * The transaction ids of undecided writes that cannot take effect if this one does. Absent on a
   * ledger that takes only one change to each version of a document.
   */
  supersedes?: string[];
  sign(): Promise<SignedWrite>;
}

/** Plain data, so that it can be stored and sent again unchanged. */
export interface SignedWrite {
  transactionId: string;
  payload: JsonObject;
  /** The blocks that it has been sent in, as `Undecided` last reported them. */
  attachments?: string[];
  /** What the ledger has learnt so far, as `Undecided` last reported it. */
  progress?: JsonObject;
}

export type WriteOutcome = Confirmed | Failed;

/** Only for a write that is known never to take effect. In doubt, it is `Undecided`. */
export interface Failed {
  status: 'failed';
  failure: Failure;
  /** Set when a write of several transactions ended after some of them had taken effect. */
  isPartial?: boolean;
}

export interface Confirmed {
  status: 'confirmed';
  fee?: Amount;
  proposed: boolean;
  did?: Did;
  versionId?: string;
  /** For a write that is no transaction: the block that holds it. */
  blockId?: string;
  /** Set when another transaction that does the very same took effect in the write's place. */
  transactionId?: string;
  /** On a chain that can drop its latest blocks: the one that this outcome rests on. */
  block?: ChainBlock;
}

export interface ChainBlock {
  number: number;
  hash: string;
}

export type Finality = 'final' | 'not-yet' | 'dropped';

/** The ledger has the write and has not decided yet. `note` says what it is waiting for. */
export interface Undecided {
  status: 'pending';
  note: string;
  /** To be stored with the write, on a ledger that reports on blocks and not on writes. */
  attachments?: string[];
  /** To be stored with the write, for what a node may tell only once. Absent keeps what is there. */
  progress?: JsonObject;
  /** Set when the write has lost in a block that is not final yet. Later writes need not wait. */
  awaitsFinality?: boolean;
  /** Set by `outcomeOf` when a repeat would send nothing for now, and only ask the same again. */
  needsNoRepeat?: boolean;
}

export interface Attempt {
  /** True when the write may have reached a node before. */
  isRepeat?: boolean;
  /** For a ledger on which each block that carries the write is signed too. */
  account?: Signer;
  /** The wallet's recent writes on this network, one of which may have taken this one's place. */
  otherWrites?: OtherWrite[];
}

/** `speed-up` does the same for a higher fee, and `cancel` does nothing for a higher fee. */
export type Replacement = 'speed-up' | 'cancel';

/**
 * One configured network, which takes signed writes and says what became of them. It need hold no
 * DIDs. Each function throws `unreachable` when the ledger cannot be asked.
 */
export interface Ledger {
  /** As `networkIdOf` gives it. Stored writes and receipts refer to it. */
  readonly id: string;
  readonly kind: LedgerKind;
  /** The name that the person gave the network. */
  readonly name: string;
  /** Absent on a ledger that charges nothing and has no accounts. */
  readonly funds?: Funds;
  readonly timestamps?: Timestamps;

  /** Safe to repeat: the same write never takes effect twice. A repeat helps a stuck one along. */
  submit(write: SignedWrite, attempt?: Attempt): Promise<WriteOutcome | Undecided>;
  /** Sends nothing. Undefined when the ledger has not seen the write. */
  outcomeOf(
    write: SignedWrite,
    otherWrites?: OtherWrite[],
  ): Promise<WriteOutcome | Undecided | undefined>;
  finalityOf?(block: ChainBlock): Promise<Finality>;
  /** For a ledger on which a transaction can take the place of one that waits. */
  replace?(write: SignedWrite, how: Replacement, actor: Actor): Promise<PreparedWrite>;
}

export interface Payment {
  transactionId: string;
  from: string;
  amount: Amount;
}

export interface PaymentPage {
  payments: Payment[];
  cursor: string | null;
  more: boolean;
}

/** The money that pays for writes. */
export interface Funds {
  /** Some networks have to be asked. */
  currency(): Promise<Currency>;
  readonly canSponsor: boolean;
  /** Which of an account's keys holds the money. Ed25519 unless given. */
  readonly curve?: 'secp256k1';
  addressOf(publicJwk: Jwk): string;
  /** The address in its normal form. Throws for anything else. */
  parseAddress(text: string): string;
  balanceOf(address: string): Promise<Amount>;
  send(to: string, amount: Amount, actor: Actor): Promise<PreparedWrite>;
  /** Payments from others after the cursor. With no cursor yet: none, and the present position. */
  paymentsTo?(address: string, cursor?: string | null): Promise<PaymentPage>;
  /** Asks the network's faucet, where it has one. */
  requestFunds?: (address: string) => Promise<void>;
  /** A faucet that only a person can use. */
  faucetPage?: (address: string) => string;
}

export interface Stamp {
  /** Empty when the block carries something else. */
  data: Uint8Array;
  /** Milliseconds since 1970. Absent until the ledger has confirmed the block. */
  time?: number;
}

/** For a ledger that takes a few bytes and vouches for when it got them. */
export interface Timestamps {
  prepare(hash: Uint8Array, actor: Actor): Promise<PreparedWrite>;
  /** Undefined when the node does not have the block. */
  read(blockId: string): Promise<Stamp | undefined>;
}
