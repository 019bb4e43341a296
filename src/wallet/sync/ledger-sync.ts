import { hasCode } from '../../base/errors.ts';
import { inBatches, unique } from '../../base/lists.ts';
import { Mutex } from '../../base/mutex.ts';
import { MINUTE } from '../../base/time.ts';
import type { Did } from '../../did/did.ts';
import type { Ledger } from '../../did/ledger.ts';
import { accountControlOf, type DidMethod, lifecycleOf } from '../../did/method.ts';
import { collection, type Transaction } from '../../vault/records.ts';
import type { Account } from '../core/accounts.ts';
import type { Context } from '../core/context.ts';
import type { ChainCache } from '../identities/chain-cache.ts';
import type { Identities } from '../identities/identities.ts';
import { findIdentity, IDENTITIES, REMOVED_DIDS } from '../identities/records.ts';
import type { Notices } from '../journal/notices.ts';
import { pendingWrites } from '../outbox/records.ts';

/** How far the wallet has followed one network. Cursors move with the work, in one transaction. */
interface SyncState {
  /** The last DID of the latest finished batch, in sorted order. Absent between rounds. */
  didCursor?: Did;
  /** Whether the person has used an account here. Watching a DID does not reveal the accounts. */
  followsAccounts?: boolean;
  /** By address: the last transaction that was looked at. */
  paymentCursors?: Record<string, string | null>;
  failures?: number;
  notBefore?: number;
}

const SYNC_STATES = collection<SyncState>('sync');

const BATCH_SIZE = 50;
const MAX_PAYMENT_PAGES = 20;
const LONGEST_PAUSE = 30 * MINUTE;
const HOSTED_INTERVAL = 9 * MINUTE;

/** Follows the networks that are in use: changed DIDs, newly controlled ones, incoming funds. */
export class LedgerSync {
  readonly #running = new Mutex();

  constructor(
    private readonly context: Context,
    private readonly cache: ChainCache,
    private readonly identities: Identities,
    private readonly notices: Notices,
  ) {}

  /** After failures a network is left alone for a while, unless the person is waiting. */
  run({ force = false } = {}): Promise<void> {
    return this.#running.run(async () => {
      const { networks } = this.context;
      const [ledgers, methods] = [await networks.ledgers(), await networks.methods()];
      const hosted = methods.all.filter((method) => lifecycleOf(method, 'hosted'));
      await Promise.all([
        ...ledgers.map((ledger) => this.#syncNetwork(ledger, methods.find(ledger.id), force)),
        ...hosted.map((method) => this.#syncHosted(method, force)),
      ]);
    });
  }

  /** Marks where each account's payments stand, so that only later ones are news. */
  async followAccounts(ledger: Ledger): Promise<void> {
    const { followsAccounts, paymentCursors = {} } = await this.#state(ledger);
    if (!followsAccounts) await this.#save(ledger, { followsAccounts: true });
    for (const account of await this.context.accounts.on(ledger)) {
      if (!(account.address in paymentCursors)) await this.#syncPayments(ledger, account);
    }
  }

  async #syncNetwork(ledger: Ledger, method: DidMethod | undefined, force: boolean): Promise<void> {
    const state = await this.#state(ledger);
    if (!force && this.context.clock() < (state.notBefore ?? 0)) return;

    const identities = await this.#publishedWith(ledger.id);
    const dids = identities.map(({ did }) => did).sort();
    try {
      if (method) await this.#syncDids(method, dids, state.didCursor);
      if (state.followsAccounts ?? identities.some(({ watched }) => !watched)) {
        await this.#syncAccounts(ledger, method);
      }
      if (state.failures) await this.#save(ledger, { failures: undefined, notBefore: undefined });
    } catch (error) {
      if (!hasCode(error, 'unreachable')) throw error;
      const failures = (state.failures ?? 0) + 1;
      const notBefore = this.context.clock() + Math.min(2 ** failures * MINUTE, LONGEST_PAUSE);
      await this.#save(ledger, { failures, notBefore }, async (tx) => {
        for (const did of dids) await this.cache.noteCheck(tx, did, error.message);
      });
    }
  }

  /** Each is on a host of its own, which owes us no frequent answers and may fail alone. */
  async #syncHosted(method: DidMethod, force: boolean): Promise<void> {
    for (const { did } of await this.#publishedWith(method.id)) {
      const age = this.context.clock() - ((await this.cache.get(did))?.checkedAt ?? 0);
      if (age > (force ? MINUTE : HOSTED_INTERVAL)) await this.cache.freshOrCached(did);
    }
  }

  async #syncDids(method: DidMethod, dids: Did[], cursor?: Did): Promise<void> {
    // An interrupted round goes on where it stopped, so that the last DIDs are never starved.
    const isAhead = (did: Did): boolean => cursor === undefined || did > cursor;
    const inTurn = [...dids.filter(isAhead), ...dids.filter((did) => !isAhead(did))];

    for (const batch of inBatches(inTurn, BATCH_SIZE)) {
      const versions = await method.versions?.latestOf?.(batch);
      const unchanged: Did[] = [];
      for (const did of batch) {
        const known = (await this.cache.get(did))?.resolved?.position.versionId;
        if (known !== undefined && known === versions?.get(did)) unchanged.push(did);
        else await this.cache.refresh(did);
      }

      const didCursor = batch.at(-1) === inTurn.at(-1) ? undefined : batch.at(-1);
      await this.#save(method, { didCursor }, async (tx) => {
        for (const did of unchanged) await this.cache.noteCheck(tx, did);
      });
    }
  }

  async #syncAccounts(ledger: Ledger, method: DidMethod | undefined): Promise<void> {
    const controlled: Did[] = [];
    for (const account of await this.context.accounts.on(ledger)) {
      await this.#syncPayments(ledger, account);
      controlled.push(...((await accountControlOf(method)?.didsOf?.(account.address)) ?? []));
    }
    if (method) for (const did of unique(controlled)) await this.#discover(method, did);
  }

  async #discover(method: DidMethod, did: Did): Promise<void> {
    const { vault } = this.context;
    const isNews = async (): Promise<boolean> => {
      // A creation that is still in the outbox has no DID on record yet.
      const isWriting = (await pendingWrites(vault)).some((it) => it.methodId === method.id);
      const known = await findIdentity(vault, did);
      return !isWriting && (known?.watched ?? true) && !(await vault.get(REMOVED_DIDS, did));
    };
    if (!(await isNews())) return;

    await this.cache.refresh(did);
    await vault.transact(async (tx) => {
      if (!(await isNews())) return;
      const { id, name } = await this.identities.adopt(tx, method, did);
      const news = { kind: 'identity-found', name } as const;
      this.notices.post(tx, { id: `found ${id}`, identityId: id, tone: 'info', news });
      await this.cache.announce(tx, did);
    });
  }

  async #syncPayments(ledger: Ledger, account: Account): Promise<void> {
    const { funds } = ledger;
    if (!funds?.paymentsTo) return;
    const currency = await funds.currency();
    for (let pages = 0; pages < MAX_PAYMENT_PAGES; pages++) {
      const known = (await this.#state(ledger)).paymentCursors?.[account.address];
      const { payments, cursor, more } = await funds.paymentsTo(account.address, known);
      if (cursor === known) return;

      await this.context.vault.transact(async (tx) => {
        const state = await tx.get(SYNC_STATES, ledger.id);
        const paymentCursors = { ...state?.paymentCursors, [account.address]: cursor };
        tx.put(SYNC_STATES, ledger.id, { ...state, paymentCursors });

        for (const { transactionId, amount, from } of payments) {
          const news = { kind: 'paid', accountName: account.name, amount, currency, from } as const;
          this.notices.post(tx, { id: `${transactionId} ${account.index}`, tone: 'info', news });
        }
      });
      if (!more) return;
    }
  }

  async #publishedWith(methodId: string): Promise<{ did: Did; watched: boolean }[]> {
    return (await this.context.vault.list(IDENTITIES)).flatMap(({ did, watched, ...it }) =>
      did && it.methodId === methodId ? { did, watched } : [],
    );
  }

  async #state({ id }: Ledger): Promise<SyncState> {
    return (await this.context.vault.get(SYNC_STATES, id)) ?? {};
  }

  #save(
    { id }: Ledger | DidMethod,
    changes: SyncState,
    alongside?: (tx: Transaction) => Promise<void>,
  ): Promise<void> {
    return this.context.vault.transact(async (tx) => {
      tx.put(SYNC_STATES, id, { ...(await tx.get(SYNC_STATES, id)), ...changes });
      await alongside?.(tx);
    });
  }
}
