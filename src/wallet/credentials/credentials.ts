import type { JsonObject } from '../../base/json.ts';
import { unique } from '../../base/lists.ts';
import {
  type Check,
  invalidCredential,
  reasonsFor,
  verdictOf,
} from '../../credentials/core/checks.ts';
import type { Claim } from '../../credentials/core/claims.ts';
import type { Credential, Encoded } from '../../credentials/core/format.ts';
import type { FormatRegistry, FormatView } from '../../credentials/core/registry.ts';
import { checkCredential } from '../../credentials/verification/verify.ts';
import type { Transaction } from '../../vault/records.ts';
import type { Activity } from '../journal/activity.ts';
import { noteRemoved } from '../core/decisions.ts';
import { noteUnsaved } from '../core/backup-reminder.ts';
import type { Context } from '../core/context.ts';
import type { Holders } from '../identities/holders.ts';
import { privateDidFor, usePrivateDid } from '../sites/site-keys.ts';
import { cardOf, type CredentialCard, currentChecks } from './cards.ts';
import { addCredential, deleteCredential } from './catalogue-pages.ts';
import { readCatalogue } from './catalogue.ts';
import { type HolderView, holderViewOf, namesOf } from './holder-view.ts';
import { readStored, RULES_VERSION, underCurrentRules } from './judging-rules.ts';
import { listCredentials, type Listing, type ListingRequest } from './listing.ts';
import { obstacleFinder } from './obstacles.ts';
import type { Rechecks } from './rechecks.ts';
import {
  credentialById,
  credentialIdOf,
  type CredentialRecord,
  CREDENTIALS,
  readRecord,
  titleFor,
} from './records.ts';
import { type Disclosable, freelyDisclosable } from './selection.ts';
import type { Trust } from './trust.ts';

export interface CredentialDetail {
  card: CredentialCard;
  claims: Claim[];
  disclosable: Disclosable;
  content: JsonObject;
  encoded: Encoded;
  format: FormatView;
  checks: Check[];
  holder: HolderView;
  isPresentedByDeriving?: boolean;
}

interface Stored {
  id: string;
  title: string;
  isNew: boolean;
}

type Origin = Pick<CredentialRecord, 'source' | 'site' | 'display'>;

const MAX_NAMED = 3;

/** The credentials that the person holds. */
export class Credentials {
  constructor(
    private readonly context: Context,
    private readonly holders: Holders,
    private readonly trust: Trust,
    private readonly rechecks: Rechecks,
    private readonly activity: Activity,
  ) {}

  get formats(): FormatRegistry {
    return this.context.formats;
  }

  async listing(request: ListingRequest): Promise<Listing> {
    const listing = await this.#fromCatalogue(request);
    const obstacleTo = obstacleFinder(this.holders, this.context.vault);
    const cards = listing.cards.map(async (it) => ({ ...it, obstacle: await obstacleTo(it) }));
    return { ...listing, cards: await Promise.all(cards) };
  }

  /** All of them, newest first, without a look at their holders. */
  async list(search?: string): Promise<CredentialCard[]> {
    return (await this.#fromCatalogue({ search })).cards;
  }

  /** Oldest first, so that importing them again keeps their order. */
  async export(): Promise<Encoded[]> {
    const records = await this.context.vault.list(CREDENTIALS);
    return records.sort((a, b) => a.receivedAt - b.receivedAt).map(({ encoded }) => encoded);
  }

  async detail(id: string): Promise<CredentialDetail> {
    const record = await credentialById(this.context.vault, id);
    return this.#detailOf(underCurrentRules(record, this.formats));
  }

  /** Refuses what is invalid on its face. It reads nothing in the wallet, and works while locked. */
  async screen(input: unknown): Promise<void> {
    const credential = this.formats.parseCredential(input);
    refuseInvalid(await checkCredential(credential, this.trust.offlineContext()));
  }

  /** Verifies a credential and shows it as it would be stored. */
  async preview(input: unknown, source?: string): Promise<CredentialDetail> {
    return this.#detailOf(await this.#verified(this.formats.parseCredential(input), source));
  }

  /** One that could not be checked is stored, and marked so. An invalid one is refused. */
  async store(input: unknown, source?: string): Promise<Stored> {
    return this.storeCopies([input], { source });
  }

  /** A batch is one credential to the person. It is stored whole or not at all. */
  async storeCopies(inputs: unknown[], origin: Origin): Promise<Stored> {
    const record = await this.recordFor(inputs, origin);
    const added = await this.keep([record]);
    return { id: record.id, title: titleFor(record), isNew: added.has(record) };
  }

  /** Verifies what is not in the wallet yet, and stores nothing. */
  async recordFor(inputs: unknown[], origin: Origin = {}): Promise<CredentialRecord> {
    const { source, site = source } = origin;
    const credential = this.formats.parseCredential(inputs[0]);
    const known = await this.context.vault.get(CREDENTIALS, credentialIdOf(credential.encoded));
    if (known) return underCurrentRules(known, this.formats);

    const record = { ...(await this.#verified(credential, site)), ...origin };
    if (inputs.length > 1) {
      const copies = inputs.map((it) => this.formats.parseCredential(it));
      const all = await Promise.all(copies.map((it) => this.#verified(it, site)));
      record.copies = all.map(({ encoded }) => ({ encoded, seenBy: [] }));
    }
    return record;
  }

  /** Stores them in one write, and gives back those that were new. */
  keep(records: CredentialRecord[]): Promise<Set<CredentialRecord>> {
    return this.context.vault.transact(async (tx) => {
      const added: CredentialRecord[] = [];
      let latest = 0;
      for (const record of records) {
        if (await tx.get(CREDENTIALS, record.id)) continue;
        // After a restore, a site may issue to its private DID before it connects again.
        const { source } = record;
        if (source && (await this.#isForSite(record))) await usePrivateDid(tx, source);

        // Each gets a moment of its own, so that those which come together keep their order.
        const receivedAt = Math.max(this.context.clock(), latest + 1);
        await addCredential(tx, { ...record, receivedAt }, this.formats);
        latest = receivedAt;
        await noteUnsaved(tx);
        added.push(record);
      }
      this.#logArrival(tx, added);
      return new Set(added);
    });
  }

  recheck(id: string): Promise<void> {
    return this.rechecks.one(id);
  }

  recheckStale(): Promise<void> {
    return this.rechecks.stale();
  }

  delete(id: string): Promise<void> {
    const { vault, clock } = this.context;
    return vault.transact(async (tx) => {
      const { receivedAt = 0 } = (await tx.get(CREDENTIALS, id)) ?? {};
      await deleteCredential(tx, id);
      await noteRemoved(tx, 'credential', id, Math.max(clock(), receivedAt));
    });
  }

  #fromCatalogue(request: ListingRequest): Promise<Listing> {
    return readCatalogue(this.context, (it) => listCredentials(it, this.context, request));
  }

  #logArrival(tx: Transaction, records: CredentialRecord[]): void {
    const [first] = records;
    if (records.length > 1) {
      const titles = unique(records.map(titleFor));
      this.activity.record(tx, 'received', {
        kind: 'imported',
        count: records.length,
        titles: titles.slice(0, MAX_NAMED),
        hasOtherTitles: titles.length > MAX_NAMED,
      });
    } else if (first) {
      const facts = { title: titleFor(first), issuer: first.summary.issuer, source: first.source };
      this.activity.record(tx, 'received', { kind: 'received', ...facts });
    }
  }

  async #verified(credential: Credential, source?: string): Promise<CredentialRecord> {
    const { encoded, summary } = credential;
    const checks = await checkCredential(credential, await this.trust.verifyContext(source));
    refuseInvalid(checks);

    const now = this.context.clock();
    const id = credentialIdOf(encoded);
    const judgement = { summary, checks, checkedAt: now, rulesVersion: RULES_VERSION };
    return { id, encoded, ...judgement, receivedAt: now, source };
  }

  async #detailOf(record: CredentialRecord): Promise<CredentialDetail> {
    const now = this.context.clock();
    const isForSite = await this.#isForSite(record);
    const holder: HolderView = isForSite
      ? { kind: 'site', origin: record.source ?? '' }
      : await holderViewOf(record.summary.holder, this.holders, this.context.vault);
    // A site's key may not be in the vault yet, but is put there with its credential.
    const obstacle = isForSite
      ? undefined
      : await obstacleFinder(this.holders, this.context.vault)(record.summary);
    return {
      card: { ...cardOf(record, now), obstacle },
      ...contentsOf(record, this.formats),
      encoded: record.encoded,
      format: this.formats.viewOf(record.summary.format),
      checks: currentChecks(record, now),
      holder,
    };
  }

  async #isForSite({ source, summary: { holder } }: CredentialRecord): Promise<boolean> {
    if (source === undefined || holder === undefined) return false;
    return namesOf(holder).includes(await privateDidFor(this.context.vault, source));
  }
}

function contentsOf(
  record: CredentialRecord,
  formats: FormatRegistry,
): Pick<CredentialDetail, 'claims' | 'disclosable' | 'content' | 'isPresentedByDeriving'> {
  if (readStored(record.encoded, formats).kind === 'unreadable') {
    const disclosable = { isSelective: false, alwaysSent: [], claims: [], claimSets: [] };
    return { claims: [], disclosable, content: {} };
  }
  const credential = readRecord(record, formats);
  const { claims, content, isPresentedByDeriving } = credential;
  return { claims, disclosable: freelyDisclosable(credential), content, isPresentedByDeriving };
}

function refuseInvalid(checks: Check[]): void {
  if (verdictOf(checks) === 'invalid') {
    throw invalidCredential(`The credential is not valid. ${reasonsFor(checks)}`);
  }
}
