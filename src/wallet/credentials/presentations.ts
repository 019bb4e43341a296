import { HOUR, MINUTE } from '../../base/time.ts';
import type { Path } from '../../credentials/core/claims.ts';
import type { Credential, DidSigner, Encoded, Exchange } from '../../credentials/core/format.ts';
import { typesSought } from '../../credentials/query/prefilter.ts';
import type { DcqlQuery } from '../../credentials/query/types.ts';
import { boundToNobody } from '../../credentials/signers/signer-keys.ts';
import type { Activity } from '../journal/activity.ts';
import type { Context } from '../core/context.ts';
import type { Holders } from '../identities/holders.ts';
import { usePrivateDid } from '../sites/site-keys.ts';
import { readCatalogue } from './catalogue.ts';
import { copiesOf, copyFor } from './copies.ts';
import { boundKeyIdOf } from './obstacles.ts';
import type { Rechecks } from './rechecks.ts';
import { credentialById, CREDENTIALS, readRecord, titleOf } from './records.ts';
import { checkSelection, type QueryAnswer, type Requirement, type Selection } from './selection.ts';

/** Who a presentation is for. */
export interface Verifier extends Exchange {
  /** What the activity log calls them. */
  name: string;
  /** Whose private DID signs for a credential that is bound to nobody. */
  origin?: string;
}

interface Shared {
  credential: Credential;
  disclose: Path[];
}

const SENT_AT_ONCE = 10 * MINUTE;
const CARRIED_BY_HAND = HOUR;

// The query library is large, and most wakes of the worker never see a query.
const matching = (): Promise<typeof import('../../credentials/query/match.ts')> =>
  import('../../credentials/query/match.ts');

/** Finds the credentials that answer a query, and presents those that the person chooses. */
export class Presentations {
  constructor(
    private readonly context: Context,
    private readonly holders: Holders,
    private readonly rechecks: Rechecks,
    private readonly activity: Activity,
  ) {}

  async parseQuery(input: unknown): Promise<DcqlQuery> {
    return (await matching()).parseQuery(input, this.context.formats);
  }

  /** `verifier` is its origin. */
  async answer(query: DcqlQuery, verifier = ''): Promise<QueryAnswer> {
    await this.rechecks.beforeOffering();
    return this.#answer(query, verifier);
  }

  async #answer(query: DcqlQuery, verifier = ''): Promise<QueryAnswer> {
    const { candidatesFor } = await import('./candidates.ts');
    const parts = [];
    for (const part of query.credentials) {
      const found = await readCatalogue(this.context, (catalogue) =>
        candidatesFor(catalogue, part, verifier, this.context, this.holders),
      );
      const label = titleOf({ types: typesSought(part, this.context.formats)[0] ?? [] });
      parts.push({ id: part.id, multiple: part.multiple ?? false, label, ...found });
    }
    return { parts, requirements: requirementsOf(query) };
  }

  /** The `vp_token` of OpenID4VP: one presentation for each chosen credential, by query part. */
  async present(
    query: DcqlQuery,
    selection: Selection,
    verifier: Verifier,
  ): Promise<Record<string, Encoded[]>> {
    checkSelection(await this.#answer(query), selection);
    const { matchCredential } = await matching();

    const shared: Shared[] = [];
    const token = new Map<string, Encoded[]>();
    for (const { partId, credentialId, claims } of selection) {
      const credential = await this.#takeCopy(credentialId, verifier);
      const part = query.credentials.find(({ id }) => id === partId);
      const match = part && matchCredential(part, credential, this.context.formats);
      const item = { credential, disclose: claims.flatMap((claim) => match?.claims[claim] ?? []) };

      shared.push(item);
      const presentation = await this.#sign(item, verifier, SENT_AT_ONCE);
      token.set(partId, [...(token.get(partId) ?? []), presentation]);
    }
    await this.#log(shared, verifier);
    return Object.fromEntries(token);
  }

  /** For a verifier that the person names, to copy or save. */
  async presentByHand(
    id: string,
    { audience, nonce, disclose }: { audience: string; nonce: string; disclose: Path[] },
  ): Promise<Encoded> {
    const verifier = { audience, nonce, name: audience };
    const item = { credential: await this.#takeCopy(id, verifier), disclose };
    const presentation = await this.#sign(item, verifier, CARRIED_BY_HAND);
    await this.#log([item], verifier);
    return presentation;
  }

  /** Marked as seen before it is sent: a copy that is wasted is better than one that is reused. */
  #takeCopy(id: string, { origin, name }: Verifier): Promise<Credential> {
    const verifier = origin ?? name;
    return this.context.vault.transact(async (tx) => {
      const record = await credentialById(tx, id);
      const copies = copiesOf(record);
      const copy = copyFor(copies, verifier);
      if (copy && !copy.seenBy.includes(verifier)) {
        copy.seenBy.push(verifier);
        tx.put(CREDENTIALS, id, { ...record, copies });
      }
      return readRecord({ ...record, ...copy }, this.context.formats);
    });
  }

  async #sign(
    { credential, disclose }: Shared,
    verifier: Verifier,
    lifetime: number,
  ): Promise<Encoded> {
    const { formats, clock } = this.context;
    const { name, origin, ...exchange } = verifier;
    const holder = credential.isPresentedByDeriving
      ? undefined
      : await this.#signerFor(credential, origin);
    return formats.present(credential, { holder, exchange, disclose, lifetime, now: clock() });
  }

  async #signerFor({ summary }: Credential, origin?: string): Promise<DidSigner> {
    const did =
      boundKeyIdOf(summary) ??
      summary.holder ??
      (origin && (await usePrivateDid(this.context.vault, origin)));
    if (did) return this.holders.signerFor(did);
    throw boundToNobody();
  }

  #log(shared: Shared[], verifier: Verifier): Promise<void> {
    return this.context.vault.transact((tx) => {
      for (const { credential, disclose } of shared) {
        this.activity.record(tx, 'shared', {
          kind: 'shared',
          title: titleOf(credential.summary),
          verifier: verifier.name,
          claimPaths: credential.revealedBy(disclose).map(({ path }) => path),
        });
      }
    });
  }
}

function requirementsOf({ credentials, credential_sets: sets }: DcqlQuery): Requirement[] {
  if (!sets) return credentials.map(({ id }) => ({ required: true, options: [[id]] }));
  return sets.map(({ options, required = true, purpose }) => ({
    options,
    required,
    purpose: typeof purpose === 'string' ? purpose.slice(0, 300) : undefined,
  }));
}
