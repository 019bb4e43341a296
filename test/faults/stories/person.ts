import { expect } from 'vitest';
import { TesseraError } from '../../../src/base/errors.ts';
import { MemorySessionStore, MemoryStore } from '../../../src/vault/memory-store.ts';
import { Wallet } from '../../../src/wallet/wallet.ts';
import { OUTBOX } from '../../../src/wallet/outbox/records.ts';
import { newWallet, PASSWORD, QUICK_KDF } from '../../support/wallet.ts';
import { runWorker } from '../worker.ts';

const PHRASE = `${'abandon '.repeat(11)}about`;
/** About as many writes and requests as a long action has. Early ones are favoured. */
const DEATH_POINTS = 60;

// Deriving keys is slow and gives the same each time, so it is done once for all stories.
let unused;
const firstKeys = {};

/**
 * Someone with one phrase and any number of browsers, who believes what the wallet says. They want
 * each bill paid once, and repeat a payment whenever the wallet lets them without a warning.
 */
export class Person {
  browsers = [];
  backups = [];
  /** `{ intent, writeIds }`, and `isRisked` once they have dismissed an attempt. */
  bills = [];
  /** The signed writes that any browser has said did not go through. */
  calledFailed = new Map();
  calledConfirmed = new Set();
  signed = new Map();

  constructor({ ledger, dice, clock, count }) {
    Object.assign(this, { ledger, dice, clock, count });
  }

  get wallet() {
    return new Wallet(this.browser);
  }

  async setUp() {
    const { store, secondStore } = await (unused ??= newWallet({ phrase: PHRASE }).then(
      ({ options }) => options,
    ));
    const wallet = this.#newBrowser(store.entries, secondStore.entries);
    await wallet.unlock(PASSWORD);
    await wallet.networks.replace([this.ledger.network]);
  }

  async firstAddresses() {
    const { accounts, networks } = this.wallet;
    const { funds } = await networks.ledger(this.ledger.methodId);
    const { ledger: kind } = this.ledger.network;
    firstKeys[kind] ??= await Promise.all([0, 1].map((index) => accounts.peek(funds, index)));
    return firstKeys[kind].map((key) => funds.addressOf(key));
  }

  async restore(backup) {
    await this.#newBrowser().restore(backup, PASSWORD);
    const sends = this.ledger.sends();
    await this.work((wallet) => wallet.catchUp(), { mayDie: false });
    expect(this.ledger.sends(), 'what a restored wallet sends unasked').toBe(sends);
  }

  /** In a new worker, which sometimes dies. A refusal in words is an answer like any other. */
  async work(action, { mayDie = true } = {}) {
    const { dice } = this;
    const fatalPoint =
      mayDie && dice.oneIn(6) ? dice.below(1 + dice.below(DEATH_POINTS)) : Infinity;
    try {
      if ((await runWorker(this.browser, action, fatalPoint)).death) this.count('a worker died');
    } catch (error) {
      if (!(error instanceof TesseraError) || error.code === 'internal') throw error;
    }
    await this.readOutcomes();
  }

  /** Reviews a write, and agrees unless the wallet refuses or warns. */
  async write(wallet, intent, bill) {
    const sponsored =
      Boolean(this.ledger.canSponsor) && intent.kind !== 'send' && this.dice.oneIn(2);
    const { price, fingerprint, alreadyPaid, duplicate } = await wallet.writes.quote(
      intent,
      sponsored,
    );
    if (alreadyPaid || duplicate) this.count('a repeat was refused or warned of');
    if (!price || alreadyPaid) return;

    // Time passes between a review and the click.
    if (this.dice.oneIn(4)) await this.meanwhile();
    const writeId = crypto.randomUUID();
    const terms = { writeId, fingerprint, costLimit: price.cost.limit, sponsored };
    try {
      await wallet.writes.confirm(intent, terms);
    } finally {
      if (bill && (await this.wallet.outbox.status(writeId))) bill.writeIds.push(writeId);
    }
  }

  billOf(writeId) {
    return this.bills.find(({ writeIds }) => writeIds.includes(writeId));
  }

  /** Those whose latest attempt this browser shows as stopped, restored or failed. */
  unpaidBills() {
    return this.bills.filter(({ writeIds, isRisked }) => {
      const { outcome, hold } = this.entries.find(({ id }) => id === writeIds.at(-1)) ?? {};
      const seemsUnpaid = outcome ? outcome.status === 'failed' : hold;
      return seemsUnpaid && !isRisked && !writeIds.some((id) => this.calledConfirmed.has(id));
    });
  }

  /** Also keeps what the browser in use shows, for the next choice. */
  async readOutcomes() {
    const { vault, outbox } = this.wallet;
    this.entries = await vault.list(OUTBOX);
    this.listed = this.entries.every(({ outcome }) => outcome) ? [] : await outbox.pending();
    for (const { id, outcome, write } of this.entries) {
      this.signed.set(id, write);
      if (outcome?.status === 'confirmed') this.calledConfirmed.add(id);
      if (outcome?.status === 'failed' && !outcome.isPartial) this.calledFailed.set(id, write);
    }
  }

  #newBrowser(main = [], second = []) {
    this.browser = {
      store: new MemoryStore(new Map(main)),
      secondStore: new MemoryStore(new Map(second)),
      sessionStore: new MemorySessionStore(),
      kdfCost: QUICK_KDF,
      clock: this.clock,
      fetch: this.ledger.fetch,
    };
    this.browsers.push(this.browser);
    [this.entries, this.listed] = [[], []];
    return this.wallet;
  }
}
