import { MIN_PASSWORD_LENGTH } from '../base/display/passwords.ts';
import { TesseraError } from '../base/errors.ts';
import type { Fetch } from '../base/http.ts';
import type { FormatRegistry } from '../credentials/core/registry.ts';
import { FORMATS } from '../credentials/formats/index.ts';
import { parsePhrase } from '../keys/phrase.ts';
import { VaultKeyStorage } from '../keys/vault-storage.ts';
import { type MethodMaker, METHODS_WITHOUT_LEDGERS } from '../methods/index.ts';
import { Vault, type VaultOptions } from '../vault/vault.ts';
import { Accounts } from './core/accounts.ts';
import { Activity } from './journal/activity.ts';
import type { Difference } from './backup/arbiter.ts';
import { Backups } from './backup/backups.ts';
import { ALL_DECISIONS_NOTED, noteRemoved } from './core/decisions.ts';
import type { MergeOptions } from './backup/merge-holdings.ts';
import { Recovery } from './backup/recovery.ts';
import { Consequences } from './consequences/consequences.ts';
import type { Context } from './core/context.ts';
import { discardCatalogue } from './credentials/catalogue-pages.ts';
import { Credentials } from './credentials/credentials.ts';
import { Presentations } from './credentials/presentations.ts';
import { Rechecks } from './credentials/rechecks.ts';
import { Trust } from './credentials/trust.ts';
import { Monitor } from './core/monitor.ts';
import { checkNodes, type Diagnostics, diagnosticsOf } from './diagnostics/report.ts';
import { WalletFunds } from './sync/funds.ts';
import { ChainCache } from './identities/chain-cache.ts';
import { ChangeNotices } from './identities/change-notices.ts';
import { IdentityCreator } from './identities/creation.ts';
import { deleteDraft } from './identities/draft-store.ts';
import { Drafts } from './identities/drafts.ts';
import { Holders } from './identities/holders.ts';
import { Identities } from './identities/identities.ts';
import { followOwnDocument } from './identities/key-upkeep.ts';
import { CHAIN_STATES, findIdentity, identityById } from './identities/records.ts';
import { IdentityUpdater } from './identities/updater.ts';
import { IdentityViews } from './identities/views.ts';
import { Issuer } from './issuing/issuer.ts';
import { LedgerSync } from './sync/ledger-sync.ts';
import { MIGRATIONS } from './storage/migrations.ts';
import { memoryIn, Networks } from './core/networks.ts';
import { Notices } from './journal/notices.ts';
import { VerifierRequests } from './openid/verifier-requests.ts';
import { CredentialOffers } from './openid/credential-offers.ts';
import { openIdContexts } from './openid/site-context.ts';
import { changeSettings, idleLimitIn, readSettings, type Settings } from './core/settings.ts';
import { BlockedSites } from './sites/blocked-sites.ts';
import { CONNECTION_SNAPSHOT, type IdentityListener, Sites } from './sites/sites.ts';
import { TimestampReceipts } from './timestamps/timestamps.ts';
import { VITAL_COLLECTIONS } from './storage/vital-collections.ts';
import { Bookkeeper } from './writes/bookkeeper.ts';
import { WriteFollower } from './writes/follower.ts';
import { Outbox } from './writes/outbox.ts';
import { Writes } from './writes/writes.ts';

type PassedToVault = 'store' | 'secondStore' | 'sessionStore' | 'clock' | 'kdfCost' | 'onChange';

export interface WalletOptions extends Pick<VaultOptions, PassedToVault> {
  fetch: Fetch;
  /** In place of those that Tessera comes with. */
  formats?: FormatRegistry;
  /** The DID methods beside those of the networks. */
  methods?: readonly MethodMaker[];
  onIdentityChanged?: IdentityListener;
}

/** Puts the use cases together. All state is in the stores, so a new one can take over any time. */
export class Wallet {
  readonly vault: Vault;
  readonly monitor: Monitor;
  readonly networks: Networks;
  readonly formats: FormatRegistry;
  readonly accounts: Accounts;
  readonly activity: Activity;
  readonly notices: Notices;
  readonly identities: Identities;
  readonly views: IdentityViews;
  readonly drafts: Drafts;
  readonly outbox: Outbox;
  readonly writes: Writes;
  readonly sync: LedgerSync;
  readonly funds: WalletFunds;
  readonly timestamps: TimestampReceipts;
  readonly sites: Sites;
  readonly trust: Trust;
  readonly issuer: Issuer;
  readonly credentials: Credentials;
  readonly presentations: Presentations;
  readonly consequences: Consequences;
  readonly credentialOffers: CredentialOffers;
  readonly verifierRequests: VerifierRequests;
  readonly blockedSites: BlockedSites;
  readonly backups: Backups;
  readonly recovery: Recovery;
  readonly #rechecks: Rechecks;
  readonly #context: Context;

  constructor(options: WalletOptions) {
    const { sessionStore, clock, fetch, onIdentityChanged = () => undefined } = options;
    this.vault = new Vault({
      ...options,
      migrations: MIGRATIONS,
      vitalCollections: VITAL_COLLECTIONS,
      idleLimitIn,
      snapshot: CONNECTION_SNAPSHOT,
      onLock: () => this.networks.forget(),
    });
    this.monitor = new Monitor(sessionStore, clock);
    const { methods = METHODS_WITHOUT_LEDGERS } = options;
    const environment = { clock, fetch, memory: memoryIn(this.vault) };
    this.networks = new Networks(this.vault, sessionStore, environment, this.monitor, methods);

    this.formats = options.formats ?? FORMATS;

    const keys = new VaultKeyStorage(this.vault);
    this.accounts = new Accounts(this.vault, keys);
    const context = {
      vault: this.vault,
      networks: this.networks,
      formats: this.formats,
      keys,
      accounts: this.accounts,
      monitor: this.monitor,
      sessionStore,
      clock,
      fetch,
    };
    this.#context = context;
    this.activity = new Activity(context);
    this.notices = new Notices(context);

    const changeNotices = new ChangeNotices(context, this.notices);
    const cache = new ChainCache(context, async (tx, state, previous) => {
      await changeNotices.review(tx, state, previous);
      await followOwnDocument(tx, await this.networks.methods(), state, previous);
    });
    const holders = new Holders(context, cache);
    this.drafts = new Drafts(context);
    const creator = new IdentityCreator(context, cache, this.drafts);
    this.identities = new Identities(context, cache, creator);
    this.views = new IdentityViews(context, cache, this.drafts, holders);

    this.trust = new Trust(context);
    this.issuer = new Issuer(context, cache, holders, this.trust, this.activity);

    const bookkeeper = new Bookkeeper(context, cache, this.activity, this.notices);
    this.outbox = new Outbox(context, new WriteFollower(context, cache, bookkeeper));
    const { drafts, issuer } = this;
    this.writes = new Writes({ ...context, cache, drafts, issuer }, this.outbox);
    this.sync = new LedgerSync(context, cache, this.identities, this.notices);
    this.funds = new WalletFunds(context, this.sync);

    this.timestamps = new TimestampReceipts(context);
    this.backups = new Backups(context);
    this.recovery = new Recovery(context, cache, this.identities, this.sync);

    this.blockedSites = new BlockedSites(context);
    this.sites = new Sites(context, holders, this.activity, onIdentityChanged);
    this.#rechecks = new Rechecks(context, this.trust);
    this.credentials = new Credentials(context, holders, this.trust, this.#rechecks, this.activity);
    this.presentations = new Presentations(context, holders, this.#rechecks, this.activity);
    this.consequences = new Consequences(
      context,
      cache,
      this.drafts,
      this.credentials,
      this.issuer,
    );

    const openIdFor = openIdContexts(this.trust, clock);
    this.credentialOffers = new CredentialOffers(
      context,
      openIdFor,
      this.credentials,
      this.notices,
    );
    this.verifierRequests = new VerifierRequests(openIdFor, this.presentations);
  }

  async setUp(password: string, typedPhrase: string): Promise<void> {
    const phrase = parsePhrase(typedPhrase);
    checkPassword(password);
    await this.vault.create(password, async (tx) => {
      await new VaultKeyStorage(tx).setPhrase(phrase);
      await this.accounts.add('Main account', tx);
      await this.networks.moveIntoNewVault(tx);
      tx.put(ALL_DECISIONS_NOTED, '', true);
    });
  }

  async unlock(password: string): Promise<void> {
    await this.vault.unlock(password);
    await this.#afterOpening();
  }

  async unlockWithPasskey(secret: Uint8Array): Promise<void> {
    await this.vault.unlockWithPasskey(secret);
    await this.#afterOpening();
  }

  restore(backup: string, password: string, options?: MergeOptions): Promise<Difference[]> {
    return this.#takeIn(() => this.backups.restore(backup, password, options));
  }

  bringBackSetAside(password: string): Promise<Difference[]> {
    return this.#takeIn(() => this.backups.bringBackSetAside(password));
  }

  async changePassword(current: string, next: string): Promise<void> {
    checkPassword(next);
    await this.vault.changePassword(current, next);
  }

  /** The wallet's own first, then those of backups that were merged into it. */
  async revealPhrases(password: string): Promise<string[]> {
    await this.vault.checkPassword(password);
    return this.#context.keys.phrases();
  }

  /** The catalogue may still list what was lost. */
  async dismissDamage(): Promise<void> {
    await this.vault.transact(discardCatalogue);
    await this.vault.dismissDamage();
  }

  diagnostics(): Promise<Diagnostics> {
    return diagnosticsOf(this.#context);
  }

  checkNodes(networkId: string): Promise<(string | null)[]> {
    return checkNodes(this.#context, networkId);
  }

  settings(): Promise<Settings> {
    return readSettings(this.vault);
  }

  async changeSettings(changes: Partial<Settings>): Promise<void> {
    await changeSettings(this.vault, changes);
    await this.#applyAutoLock();
  }

  /**
   * @example
   * await wallet.updateIdentity(did).createService({ fragment, type, serviceEndpoint }).apply();
   */
  updateIdentity(did: string): IdentityUpdater {
    const idOf = async (): Promise<string> => {
      const identity = await findIdentity(this.vault, did);
      if (!identity)
        throw new TesseraError('not-in-wallet', `${did} is not in the wallet.`, { did });
      return identity.id;
    };
    return new IdentityUpdater({
      enqueue: async (updates) => this.drafts.enqueue(await idOf(), updates),
      apply: async (updates) =>
        this.writes.quoteAndConfirm({ kind: 'update', identityId: await idOf(), updates }),
    });
  }

  /** Its document stays if a credential that was issued to it needs that to be presented. */
  async removeIdentity(id: string): Promise<void> {
    const { consequences } = await this.consequences.ofAction(id, { kind: 'remove' });
    const keepsDocument = consequences.some(({ kind }) => kind === 'presenting-stays');

    await this.sites.disconnectIdentity(id, async (tx) => {
      const { did, createdAt } = await identityById(tx, id);
      const state = did && (await tx.get(CHAIN_STATES, did));
      await deleteDraft(tx, id);
      await this.identities.remove(tx, id);
      if (state && keepsDocument) tx.put(CHAIN_STATES, did, state);

      // A backup from before it was published knows it by its id alone.
      const at = Math.max(this.#context.clock(), createdAt);
      for (const known of did ? [id, did] : [id]) await noteRemoved(tx, 'identity', known, at);
    });
  }

  /** Finishes the writes that are under way, then looks for news from ledgers and issuers. */
  async catchUp(options?: { force?: boolean }): Promise<void> {
    await this.outbox.resume();
    await Promise.all([
      this.sync.run(options),
      this.credentialOffers.catchUp(),
      this.#rechecks.outdated(),
    ]);
    await this.identities.findKeys();
  }

  async #takeIn<Result>(restore: () => Promise<Result>): Promise<Result> {
    const result = await this.sites.announcingChanges(restore);
    await this.#applyAutoLock();
    await this.#afterOpening();
    return result;
  }

  async #afterOpening(): Promise<void> {
    await this.blockedSites.remember();
    await this.sites.afterUnlock();
  }

  async #applyAutoLock(): Promise<void> {
    await this.vault.keepUnlocked(await idleLimitIn(this.vault));
  }
}

function checkPassword(password: string): void {
  if (password.length < MIN_PASSWORD_LENGTH) {
    const message = `A password needs at least ${MIN_PASSWORD_LENGTH} characters.`;
    throw new TesseraError('invalid-input', message);
  }
}
