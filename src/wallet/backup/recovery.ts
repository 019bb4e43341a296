import { unique } from '../../base/lists.ts';
import type { Jwk } from '../../crypto/jwk.ts';
import type { Did } from '../../did/did.ts';
import type { Funds, Ledger } from '../../did/ledger.ts';
import { accountControlOf, type DidMethod, lifecycleOf } from '../../did/method.ts';
import { documentKeyPath } from '../../keys/derivation.ts';
import { SEARCH_GAP } from '../../keys/key-search.ts';
import type { Context } from '../core/context.ts';
import type { ChainCache } from '../identities/chain-cache.ts';
import { hasPast } from '../identities/creation.ts';
import { didCreatedBy } from '../identities/first-key.ts';
import type { Identities } from '../identities/identities.ts';
import { findOwnKeys } from '../identities/key-upkeep.ts';
import { Keyring } from '../identities/keyring.ts';
import { CHAIN_STATES } from '../identities/records.ts';
import type { LedgerSync } from '../sync/ledger-sync.ts';

/** How far a search has come. The caller keeps it, so a stopped worker costs one step. */
export interface Search {
  /** The next account or key to look at. */
  next: number;
  /** Where the search ends, unless it finds more. */
  end: number;
  found: string[];
}

/** This many unused accounts in a row end the search. */
const ACCOUNT_GAP = 10;
const KEYS_PER_STEP = 10;

/** Finds on a network what the phrase gives: accounts, DIDs, and the keys in their documents. */
export class Recovery {
  constructor(
    private readonly context: Context,
    private readonly cache: ChainCache,
    private readonly identities: Identities,
    private readonly sync: LedgerSync,
  ) {}

  /** The search is over when `next` has reached `end`. */
  async step(
    networkId: string,
    search: Search = { next: 0, end: ACCOUNT_GAP, found: [] },
  ): Promise<Search> {
    const { networks, keys } = this.context;
    const ledger = await networks.ledger(networkId);
    const after = ledger.funds
      ? await this.#lookAtAccount(ledger, ledger.funds, search)
      : await this.#lookAtKeys(await networks.method(networkId), search);
    if (after.next < after.end) return after;

    // One counter served all DIDs, so a numbered key may come within reach only through another DID.
    for (let reach = 0; reach < (await keys.searchEnd());) {
      reach = await keys.searchEnd();
      await this.identities.findKeys();
    }
    // Keys that have only now come within reach move the end of a search by key.
    return ledger.funds ? after : { ...after, end: Math.max(after.end, await keys.searchEnd()) };
  }

  async #lookAtAccount(
    ledger: Ledger,
    funds: Funds,
    { next, end, found }: Search,
  ): Promise<Search> {
    const method = await this.context.networks.findMethod(ledger.id);
    const publicJwk = await this.context.accounts.peek(funds, next);
    const address = funds.addressOf(publicJwk);
    const dids = [
      ...((await accountControlOf(method)?.didsOf?.(address)) ?? []),
      ...(await changedDidOf(method, publicJwk)),
    ];
    const states = await this.context.vault.list(CHAIN_STATES);
    const isUsed =
      dids.length > 0 ||
      states.some(({ control }) => control?.controllers.some((it) => it.address === address)) ||
      Boolean((await funds.paymentsTo?.(address))?.cursor) ||
      (await funds.balanceOf(address)) !== '0';
    if (!isUsed) return { next: next + 1, end, found };

    await this.context.accounts.deriveUpTo(next);
    await this.sync.followAccounts(ledger);
    if (method) for (const did of dids) await this.#adopt(method, did);
    return { next: next + 1, end: next + 1 + ACCOUNT_GAP, found: unique([...found, ...dids]) };
  }

  async #lookAtKeys(method: DidMethod, { next, end, found }: Search): Promise<Search> {
    const { keys } = this.context;
    const dids: Did[] = [];
    for (let index = next; index < next + KEYS_PER_STEP; index++) {
      const { publicJwk } = await keys.peekFirstKey(method.id, index);
      for (const candidate of [await keys.peek(documentKeyPath(index)), publicJwk]) {
        const did = await didCreatedBy(method, candidate);
        if (!did) continue;
        await this.#adopt(method, did);
        dids.push(did);
        end = Math.max(end, index + 1 + SEARCH_GAP);
      }
    }
    return {
      next: next + KEYS_PER_STEP,
      end: Math.max(end, await keys.searchEnd()),
      found: [...found, ...dids],
    };
  }

  async #adopt(method: DidMethod, did: Did): Promise<void> {
    await this.cache.refresh(did);
    const { versions = [] } = (await method.history?.(did)) ?? {};
    const salts = await lifecycleOf(method, 'ledger')?.keySaltsOf?.(did);
    const identity = await this.context.vault.transact(async (tx) => {
      // Numbered keys that were rotated out lead the way to the later ones.
      const documents = versions.flatMap(({ document }) => document ?? []);
      await new Keyring(tx).recoverRetired(documents, salts);
      return this.identities.adopt(tx, method, did);
    });
    await findOwnKeys(this.context, identity);
  }
}

async function changedDidOf(method: DidMethod | undefined, publicJwk: Jwk): Promise<Did[]> {
  const creation = lifecycleOf(method, 'ledger')?.creation;
  if (!method || creation?.didFrom !== 'account') return [];
  const did = creation.didOf(publicJwk);
  return (await hasPast(method, did)) ? [did] : [];
}
