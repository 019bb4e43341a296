import type { Did } from '../../../../did/did.ts';
import { type DidDocument, RELATIONSHIPS } from '../../../../did/document.ts';
import { type Entry, type Layout, NO_MESSAGE } from '../format/layout.ts';
import type { Content } from '../format/normal-form.ts';
import { readEntry } from '../format/read-entry.ts';
import { methodNamed, signingKeyOf } from '../format/signers.ts';
import type { NodeClient } from '../node-client.ts';
import { diffIndexOf, integrationIndexOf, tagOfKey } from '../tangle-did.ts';
import { type Verifier, verifierFor } from './verifier.ts';

/** What one reading of a DID works with. */
export interface Reading {
  node: NodeClient;
  did: Did;
  layout: Layout;
  now: number;
}

/** A message that counts, and the document as it leaves it. */
export interface Link {
  id: string;
  content: Content;
}

/** Beyond this much JSON, messages are fetched again when needed, so spam cannot fill memory. */
const MAX_HELD_BYTES = 16 * 1024 * 1024;

/** No real key is longer, and the text of each is kept. */
const MAX_KEY_TEXT = 256;

/** The messages on one index: a DID's integration messages or, given a base, the diffs of one. */
export class IndexReader {
  readonly index: string;
  /** What the first message names as its previous one. */
  readonly start: string;
  readonly #held = new Map<string, Entry>();
  readonly #checks = new WeakMap<Entry, { key: string; valid: Promise<boolean> }>();
  readonly #verifiers = new Map<string, Verifier>();
  #heldBytes = 0;

  constructor(
    readonly reading: Reading,
    readonly base?: Link,
  ) {
    this.index = base ? diffIndexOf(base.id) : integrationIndexOf(reading.did);
    this.start = base?.id ?? NO_MESSAGE;
  }

  /** Undefined for a message that is not about this DID. */
  async entry(id: string): Promise<Entry | undefined> {
    const held = this.#held.get(id);
    if (held) return held;

    const { node, did, layout } = this.reading;
    const data = await node.dataOf(id);
    const json = data && (await layout.jsonIn(data));
    if (!json) return undefined;
    const entry = readEntry(json, (it) => (this.base ? layout.diff(it) : layout.integration(it)));
    if (entry?.did !== did) return undefined;

    this.#heldBytes += json.length;
    if (this.#heldBytes <= MAX_HELD_BYTES) this.#held.set(id, entry);
    return entry;
  }

  /**
   * Keys seldom change, so the likely checks can all start at once, in place of link by link.
   * One counts only if the chain later asks for the same key.
   */
  checkAhead(): void {
    for (const entry of this.#held.values()) {
      const likely = this.base?.content ?? entry.content;
      if (likely) this.#isSignedFor(entry, likely.doc).catch(() => undefined);
    }
  }

  /** `parent` is the integration message that the entry follows. A diff answers to the base. */
  async isAuthorised(entry: Entry, parent: Content | undefined): Promise<boolean> {
    if (expiryOf(entry) < this.reading.now) return false;

    const authority = this.base?.content ?? parent;
    if (authority) return this.#isSignedFor(entry, authority.doc);
    const own = entry.content?.doc;
    return own !== undefined && this.#namesFirstKey(entry, own) && this.#isSignedFor(entry, own);
  }

  /** The library hashes one method of that name and verifies with another. Here both must fit. */
  #namesFirstKey({ signed: { proof } }: Entry, document: DidDocument): boolean {
    const signer = this.reading.layout.signerIn(document, proof.verificationMethod);
    const entries = RELATIONSHIPS.flatMap((name) => document[name] ?? []);
    const first = methodNamed(document, entries, proof.verificationMethod) ?? signer;
    return [signer, first].map(signingKeyOf).every((key) => key && tagOfKey(key) === this.index);
  }

  async #isSignedFor(entry: Entry, document: DidDocument): Promise<boolean> {
    const method = this.reading.layout.signerIn(document, entry.signed.proof.verificationMethod);
    if (!method) return false;

    const key = JSON.stringify([method.type, method.publicKeyMultibase, method.publicKeyBase58]);
    if (key.length > MAX_KEY_TEXT) return false;
    let check = this.#checks.get(entry);
    if (check?.key !== key) {
      const verifier = this.#verifiers.get(key) ?? verifierFor(method);
      this.#verifiers.set(key, verifier);
      check = { key, valid: verifier(entry) };
      this.#checks.set(entry, check);
    }
    return check.valid;
  }
}

export function expiryOf({ signed: { proof } }: Entry): number {
  return proof.expires === undefined ? Infinity : Date.parse(proof.expires);
}
