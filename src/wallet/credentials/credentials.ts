import type { JsonObject } from '../../base/json.ts';
import { HOUR } from '../../base/time.ts';
import { type Check, invalidCredential, reasonsFor, verdictOf } from '../../credentials/checks.ts';
import type { Claim } from '../../credentials/claims.ts';
import type { Credential, Encoded } from '../../credentials/format.ts';
import { parseCredential } from '../../credentials/formats.ts';
import { checkCredential } from '../../credentials/verify.ts';
import type { Activity } from '../activity.ts';
import { noteUnsaved } from '../backup/reminder.ts';
import type { Context } from '../context.ts';
import type { Holders } from '../identities/holders.ts';
import { privateDidFor, usePrivateDid } from '../sites/site-keys.ts';
import { hostOf } from '../sites/sites.ts';
import { cardOf, type CredentialCard, currentChecks } from './cards.ts';
import { type HolderView, holderViewOf, namesOf } from './holder-view.ts';
import {
  credentialById,
  credentialIdOf,
  type CredentialRecord,
  CREDENTIALS,
  readRecord,
  titleOf,
} from './records.ts';
import { type Disclosable, freelyDisclosable } from './selection.ts';
import type { Trust } from './trust.ts';

export interface CredentialDetail {
  card: CredentialCard;
  claims: Claim[];
  disclosable: Disclosable;
  content: JsonObject;
  encoded: Encoded;
  checks: Check[];
  holder: HolderView;
}

const STALE_AFTER = 6 * HOUR;
const MAX_RECHECKS = 20;

/** The credentials that the person holds. */
export class Credentials {
  constructor(
    private readonly context: Context,
    private readonly holders: Holders,
    private readonly trust: Trust,
    private readonly activity: Activity,
  ) {}

  /** Newest first. Every word of the search must be in the title, the issuer or a claim. */
  async list(search = ''): Promise<CredentialCard[]> {
    const now = this.context.clock();
    const words = search.toLowerCase().match(/\S+/g) ?? [];
    const matches = (record: CredentialRecord): boolean => {
      const text = words.length > 0 ? searchableText(record) : '';
      return words.every((word) => text.includes(word));
    };
    return (await this.#all()).filter(matches).map((record) => cardOf(record, now));
  }

  async export(): Promise<Encoded[]> {
    return (await this.#all()).reverse().map(({ encoded }) => encoded);
  }

  async detail(id: string): Promise<CredentialDetail> {
    return this.#detailOf(await credentialById(this.context.vault, id));
  }

  /** Refuses what is invalid on its face. It reads nothing in the wallet, and works while locked. */
  async screen(input: unknown): Promise<void> {
    refuseInvalid(await checkCredential(parseCredential(input), this.trust.offlineContext()));
  }

  /** Verifies a credential and shows it as it would be stored. */
  async preview(input: unknown, source?: string): Promise<CredentialDetail> {
    return this.#detailOf(await this.#verified(parseCredential(input), source));
  }

  /** One that could not be checked is stored, and marked so. An invalid one is refused. */
  async store(
    input: unknown,
    source?: string,
  ): Promise<{ id: string; title: string; isNew: boolean }> {
    return this.storeCopies([input], { source });
  }

  /** A batch is one credential to the person. It is stored whole or not at all. */
  async storeCopies(
    inputs: unknown[],
    origin: Pick<CredentialRecord, 'source' | 'site' | 'display'>,
  ): Promise<{ id: string; title: string; isNew: boolean }> {
    const { vault } = this.context;
    const { source, site = source, display } = origin;
    const credential = parseCredential(inputs[0]);
    const title = display?.name ?? titleOf(credential.summary);
    const stored = { id: credentialIdOf(credential.encoded), title };
    if (await vault.get(CREDENTIALS, stored.id)) return { ...stored, isNew: false };

    const record = { ...(await this.#verified(credential, site)), ...origin };
    if (inputs.length > 1) {
      const all = await Promise.all(inputs.map((it) => this.#verified(parseCredential(it), site)));
      record.copies = all.map(({ encoded }) => ({ encoded, seenBy: [] }));
    }
    await vault.transact(async (tx) => {
      // After a restore, a site may issue to its private DID before it connects again.
      if (source && (await this.#isForSite(record))) await usePrivateDid(tx, source);

      tx.put(CREDENTIALS, record.id, record);
      await noteUnsaved(tx);
      const from = source ? ` from ${hostOf(source)}` : '';
      this.activity.record(tx, 'received', `Received “${title}”${from}`, [
        `Issued by ${record.summary.issuer}`,
      ]);
    });
    return { ...stored, isNew: true };
  }

  async recheck(id: string): Promise<void> {
    const { vault, clock } = this.context;
    const { encoded, source, site = source, checks: before } = await credentialById(vault, id);
    const context = await this.trust.verifyContext(site);
    const checks = await checkCredential(parseCredential(encoded), context);
    // Being offline must not turn a revoked credential into one that is merely unchecked.
    const isWithdrawn = before.some(({ status }) => status !== undefined);
    if (isWithdrawn && verdictOf(checks) === 'unknown') return;

    await vault.transact(async (tx) => {
      const record = await tx.get(CREDENTIALS, id);
      if (record) tx.put(CREDENTIALS, id, { ...record, checks, checkedAt: clock() });
    });
  }

  /** A few at a time, longest unchecked first, since each may tell an issuer's host of us. */
  async recheckStale(): Promise<void> {
    const stale = (await this.#all())
      .filter(({ checkedAt }) => this.context.clock() - checkedAt > STALE_AFTER)
      .sort((a, b) => a.checkedAt - b.checkedAt);
    for (const { id } of stale.slice(0, MAX_RECHECKS)) await this.recheck(id);
  }

  delete(id: string): Promise<void> {
    return this.context.vault.transact((tx) => tx.delete(CREDENTIALS, id));
  }

  async #all(): Promise<CredentialRecord[]> {
    return (await this.context.vault.list(CREDENTIALS)).sort((a, b) => b.receivedAt - a.receivedAt);
  }

  async #verified(credential: Credential, source?: string): Promise<CredentialRecord> {
    const { encoded, summary } = credential;
    const checks = await checkCredential(credential, await this.trust.verifyContext(source));
    refuseInvalid(checks);

    const now = this.context.clock();
    const id = credentialIdOf(encoded);
    return { id, encoded, summary, checks, checkedAt: now, receivedAt: now, source };
  }

  async #detailOf(record: CredentialRecord): Promise<CredentialDetail> {
    const now = this.context.clock();
    const credential = readRecord(record);
    const holder: HolderView = (await this.#isForSite(record))
      ? { kind: 'site', origin: record.source ?? '' }
      : await holderViewOf(record.summary.holder, this.holders, this.context.vault);
    return {
      card: cardOf(record, now),
      claims: credential.claims,
      disclosable: freelyDisclosable(credential),
      content: credential.content,
      encoded: credential.encoded,
      checks: currentChecks(record, now),
      holder,
    };
  }

  async #isForSite({ source, summary: { holder } }: CredentialRecord): Promise<boolean> {
    if (source === undefined || holder === undefined) return false;
    return (await namesOf(holder)).includes(await privateDidFor(this.context.vault, source));
  }
}

function searchableText({ summary, encoded, display }: CredentialRecord): string {
  const values = parseCredential(encoded).claims.map(({ value }) => String(value));
  const { issuer, issuerName = '', types } = summary;
  return [
    titleOf(summary),
    display?.name,
    display?.issuerName,
    issuer,
    issuerName,
    ...types,
    ...values,
  ]
    .join('\n')
    .toLowerCase();
}

function refuseInvalid(checks: Check[]): void {
  if (verdictOf(checks) === 'invalid') {
    throw invalidCredential(`The credential is not valid. ${reasonsFor(checks)}`);
  }
}
