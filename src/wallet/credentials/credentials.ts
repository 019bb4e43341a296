import type { JsonObject } from '../../base/json.ts';
import { type Check, invalidCredential, reasonsFor, verdictOf } from '../../credentials/checks.ts';
import type { Claim } from '../../credentials/claims.ts';
import type { Credential, Encoded, VerifyContext } from '../../credentials/format.ts';
import { parseCredential } from '../../credentials/formats.ts';
import { checkCredential } from '../../credentials/verify.ts';
import type { Activity } from '../activity.ts';
import type { Context } from '../context.ts';
import type { Holders } from '../identities/holders.ts';
import { findIdentity } from '../identities/records.ts';
import { privateDidFor, siteOfPrivateDid, usePrivateDid } from '../sites/site-keys.ts';
import { hostOf } from '../sites/sites.ts';
import { cardOf, type CredentialCard, currentChecks } from './cards.ts';
import {
  credentialById,
  credentialIdOf,
  type CredentialRecord,
  CREDENTIALS,
  titleOf,
} from './records.ts';

/** Whom a credential is bound to, in the person's terms. */
export type HolderView =
  | { kind: 'identity'; name: string }
  | { kind: 'site'; origin: string }
  | { kind: 'key' | 'someone-else' | 'nobody' };

export interface CredentialDetail {
  card: CredentialCard;
  claims: Claim[];
  content: JsonObject;
  encoded: Encoded;
  checks: Check[];
  holder: HolderView;
}

/** The credentials that the person holds. */
export class Credentials {
  constructor(
    private readonly context: Context,
    private readonly holders: Holders,
    private readonly activity: Activity,
  ) {}

  async list(): Promise<CredentialCard[]> {
    const now = this.context.clock();
    const records = await this.context.vault.list(CREDENTIALS);
    return records.sort((a, b) => b.receivedAt - a.receivedAt).map((record) => cardOf(record, now));
  }

  async detail(id: string): Promise<CredentialDetail> {
    return this.#detailOf(await credentialById(this.context.vault, id));
  }

  /** Refuses what is invalid on its face. It reads nothing in the wallet, and works while locked. */
  async screen(input: unknown): Promise<void> {
    const resolver = this.context.networks.offlineResolver();
    const credential = parseCredential(input);
    refuseInvalid(await checkCredential(credential, { resolver, at: this.context.clock() }));
  }

  /** Verifies a credential and shows it as it would be stored. */
  async preview(input: unknown, source?: string): Promise<CredentialDetail> {
    return this.#detailOf(await this.#verified(parseCredential(input), source));
  }

  /** One that could not be checked is stored, and marked so. An invalid one is refused. */
  async store(input: unknown, source?: string): Promise<{ id: string; isNew: boolean }> {
    const record = await this.#verified(parseCredential(input), source);
    const { id, summary } = record;

    return this.context.vault.transact(async (tx) => {
      if (await tx.get(CREDENTIALS, id)) return { id, isNew: false };
      // After a restore, a site may issue to its private DID before it connects again.
      if (await this.#isForSite(record)) await usePrivateDid(tx, source ?? '');

      tx.put(CREDENTIALS, id, record);
      const title = `Received “${titleOf(summary)}”${source ? ` from ${hostOf(source)}` : ''}`;
      this.activity.record(tx, 'received', title, [`Issued by ${summary.issuer}`]);
      return { id, isNew: true };
    });
  }

  async recheck(id: string): Promise<void> {
    const { vault, clock } = this.context;
    const { encoded } = await credentialById(vault, id);
    const checks = await checkCredential(parseCredential(encoded), await this.verifyContext());
    await vault.transact(async (tx) => {
      const record = await tx.get(CREDENTIALS, id);
      if (record) tx.put(CREDENTIALS, id, { ...record, checks, checkedAt: clock() });
    });
  }

  delete(id: string): Promise<void> {
    return this.context.vault.transact((tx) => tx.delete(CREDENTIALS, id));
  }

  async verifyContext(): Promise<VerifyContext> {
    return { resolver: await this.context.networks.resolver(), at: this.context.clock() };
  }

  async holderView(did: string | undefined): Promise<HolderView> {
    if (did === undefined) return { kind: 'nobody' };
    if (!(await this.holders.canSignFor(did))) return { kind: 'someone-else' };

    const identity = await findIdentity(this.context.vault, did);
    if (identity) return { kind: 'identity', name: identity.name };
    const origin = await siteOfPrivateDid(this.context.vault, did);
    return origin ? { kind: 'site', origin } : { kind: 'key' };
  }

  async #verified(credential: Credential, source?: string): Promise<CredentialRecord> {
    const { encoded, summary } = credential;
    const checks = await checkCredential(credential, await this.verifyContext());
    refuseInvalid(checks);

    const now = this.context.clock();
    const id = credentialIdOf(encoded);
    return { id, encoded, summary, checks, checkedAt: now, receivedAt: now, source };
  }

  async #detailOf(record: CredentialRecord): Promise<CredentialDetail> {
    const now = this.context.clock();
    const { claims, content, encoded } = parseCredential(record.encoded);
    const holder: HolderView = (await this.#isForSite(record))
      ? { kind: 'site', origin: record.source ?? '' }
      : await this.holderView(record.summary.holder);
    const checks = currentChecks(record, now);
    return { card: cardOf(record, now), claims, content, encoded, checks, holder };
  }

  async #isForSite({ source, summary }: CredentialRecord): Promise<boolean> {
    if (source === undefined) return false;
    return summary.holder === (await privateDidFor(this.context.vault, source));
  }
}

function refuseInvalid(checks: Check[]): void {
  if (verdictOf(checks) === 'invalid') {
    throw invalidCredential(`The credential is not valid. ${reasonsFor(checks)}`);
  }
}
