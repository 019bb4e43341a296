import { TesseraError } from '../../base/errors.ts';
import type { JsonObject } from '../../base/json.ts';
import { Mutex } from '../../base/mutex.ts';
import { parseTimestamp } from '../../base/time.ts';
import { createConfiguration } from '../../credentials/verification/domain-linkage.ts';
import type {
  Confirmation,
  CredentialSummary,
  Encoded,
  FormatIssuer,
} from '../../credentials/core/format.ts';
import type { FormatView } from '../../credentials/core/registry.ts';
import { activeDocument } from '../../credentials/signers/signer-keys.ts';
import { bitmapStatusEntry } from '../../credentials/status/revocation-bitmap.ts';
import { bareJwk } from '../../crypto/jwk.ts';
import { type Did, fragmentOf, parseDid } from '../../did/did.ts';
import { absoluteId, type DidDocument, methodsFor } from '../../did/document.ts';
import { publicKeyOf } from '../../did/method-key.ts';
import { isKeyDid } from '../../did/single-key.ts';
import { collection } from '../../vault/records.ts';
import type { Activity } from '../journal/activity.ts';
import { noteUnsaved } from '../core/backup-reminder.ts';
import type { Context } from '../core/context.ts';
import { titleOf } from '../credentials/records.ts';
import type { Trust } from '../credentials/trust.ts';
import { activeDocumentOf, type ChainCache } from '../identities/chain-cache.ts';
import type { Holders } from '../identities/holders.ts';
import type { Order } from './order.ts';
import { revocationListOf, revokedIn } from '../identities/revocation-list.ts';

interface IssuedRecord {
  id: string;
  encoded: Encoded;
  summary: CredentialSummary;
  issuedAt: number;
  /** Its place in the issuer's revocation list, if it has one. */
  index?: number;
}

export interface IssuedView extends IssuedRecord {
  title: string;
  revoked: boolean;
  format: FormatView;
}

export type IssuingFormat = Omit<FormatIssuer, 'issue'>;

const ISSUED = collection<IssuedRecord>('issued');
/** By DID: the next free place in its revocation list. */
export const NEXT_PLACES = collection<number>('next-places');

/** Issues credentials as one of the wallet's DIDs, and keeps a register of them. */
export class Issuer {
  /** Two credentials must never share a place in a revocation list. */
  readonly #oneAtATime = new Mutex();

  constructor(
    private readonly context: Context,
    private readonly cache: ChainCache,
    private readonly holders: Holders,
    private readonly trust: Trust,
    private readonly activity: Activity,
  ) {}

  /** The usual one first. */
  formats(): IssuingFormat[] {
    return this.context.formats.issuers.map(({ issue, ...format }) => format);
  }

  /** The caller chooses `id`, so that asking twice issues once. */
  issue(id: string, did: string, order: Order, origin?: string): Promise<Encoded> {
    const { vault, clock, formats } = this.context;
    return this.#oneAtATime.run(async () => {
      const earlier = await vault.get(ISSUED, id);
      if (earlier) return earlier.encoded;

      const { bindsTo } = formats.issuerFor(order.format);
      const signer = await this.holders.signerFor(did, 'assertionMethod');
      const revocation = await this.#placeInList(parseDid(did));
      const { encoded, summary } = await formats.issue(order.format, {
        ...order,
        id: `urn:uuid:${crypto.randomUUID()}`,
        issuer: signer,
        confirmation: bindsTo && (await this.#keyOf(order.subject, bindsTo, origin)),
        selective: order.selective ?? Object.keys(order.claims).map((name) => [name]),
        now: clock(),
        validUntil: order.validUntil === undefined ? undefined : parseTimestamp(order.validUntil),
        status: revocation?.status,
      });

      await vault.transact(async (tx) => {
        await noteUnsaved(tx);
        tx.put(ISSUED, id, { id, encoded, summary, issuedAt: clock(), index: revocation?.index });
        if (revocation) tx.put(NEXT_PLACES, did, revocation.index + 1);
        const facts = { title: titleOf(summary), subject: order.subject, origin };
        this.activity.record(tx, 'shared', { kind: 'issued', ...facts });
      });
      return encoded;
    });
  }

  /** Newest first. Whether one is revoked is what the ledger last said. */
  async register(did?: string): Promise<IssuedView[]> {
    return this.#views(did, await revokedIn(did ? await this.#document(parseDid(did)) : undefined));
  }

  /** The same, but a revocation list that cannot be read counts as empty. */
  async lenientRegister(did: Did): Promise<IssuedView[]> {
    const revoked = await revokedIn(await this.#document(did)).catch((error: unknown) => {
      if (!(error instanceof TesseraError)) throw error;
      return new Set<number>();
    });
    return this.#views(did, revoked);
  }

  async domainConfiguration(did: string, origin: string): Promise<JsonObject> {
    const signer = await this.holders.signerFor(did, 'assertionMethod');
    return createConfiguration(signer, origin, this.context.clock());
  }

  async #views(did: string | undefined, revoked: Set<number>): Promise<IssuedView[]> {
    return (await this.#issuedBy(did))
      .sort((a, b) => b.issuedAt - a.issuedAt)
      .map((record) => ({
        ...record,
        title: titleOf(record.summary),
        revoked: revoked.has(record.index ?? -1),
        format: this.context.formats.viewOf(record.summary.format),
      }));
  }

  async #placeInList(did: Did): Promise<{ index: number; status: JsonObject } | undefined> {
    const document = await this.#document(did);
    const list = revocationListOf(document);
    if (!list) return undefined;

    // Another controller, or another wallet from the same backup, has a register that we cannot
    // see. So each wallet counts up from a block of its own, chosen at random.
    const [random = 0] = crypto.getRandomValues(new Uint16Array(1));
    let index = (await this.context.vault.get(NEXT_PLACES, did)) ?? (random >> 1) << 16;

    const used = new Set((await this.#issuedBy(did)).map((issued) => issued.index));
    const revoked = await revokedIn(document);
    while (used.has(index) || revoked.has(index)) index++;
    const { profile } = (await this.context.networks.methods()).forDid(did);
    const status = bitmapStatusEntry(did, fragmentOf(list.id), index, profile.revocationBitmap);
    return { index, status };
  }

  /** A bare key where the DID is one, because every verifier understands that. */
  async #keyOf(
    subject: Did,
    form: FormatIssuer['bindsTo'],
    origin?: string,
  ): Promise<Confirmation> {
    const context = await this.trust.verifyContext(origin);
    const document = await activeDocument(subject, 'holder', context);
    const method = methodsFor(document, 'authentication').at(-1);
    if (!method) {
      throw new TesseraError('invalid-input', 'The subject has no key to present with.', {
        did: subject,
      });
    }

    return form === 'jwk' || isKeyDid(subject)
      ? { jwk: bareJwk(publicKeyOf(method)) }
      : { kid: absoluteId(document, method.id) };
  }

  async #issuedBy(did: string | undefined): Promise<IssuedRecord[]> {
    return (await this.context.vault.list(ISSUED)).filter(({ summary }) => summary.issuer === did);
  }

  async #document(did: Did): Promise<DidDocument | undefined> {
    const state = await this.cache.get(did);
    return activeDocumentOf(state) ?? state?.lastActive;
  }
}
