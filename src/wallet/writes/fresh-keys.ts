import { hasCode } from '../../base/errors.ts';
import { thumbprintOf } from '../../crypto/jwk.ts';
import { type Did, fragmentOf } from '../../did/did.ts';
import { type DidDocument, methodsOf } from '../../did/document.ts';
import { readablePublicKeyOf, saltOf } from '../../did/method-key.ts';
import { accountControlOf, type DidMethod, lifecycleOf } from '../../did/method.ts';
import { VaultKeyStorage } from '../../keys/vault-storage.ts';
import type { Records } from '../../vault/records.ts';
import type { Account } from '../core/accounts.ts';
import { keysAddedBy, mayBeUsed, renewDraftKeys } from '../identities/draft-keys.ts';
import { chooseFirstKey } from '../identities/first-key.ts';
import { DRAFTS, IDENTITIES, type IdentityRecord } from '../identities/records.ts';
import {
  hasBeenUsed,
  keyIdsIn,
  noteUse,
  USED_KEYS,
  usedKeyError,
} from '../identities/used-keys.ts';
import type { Plan } from './plan.ts';
import { hasPendingWrite } from '../outbox/records.ts';

interface AddedKey {
  fragment: string;
  keyId: string;
  isSalted: boolean;
}

/** Sees to it that one write publishes no key that has been public before. */
export class FreshKeys {
  readonly #listed: string[];
  readonly #histories = new Map<Did, Promise<string[]>>();

  /** `published` is the document that the write replaces. A creation has its account instead. */
  constructor(
    private readonly vault: Records,
    private readonly method: DidMethod,
    private readonly identity: IdentityRecord,
    private readonly start: { published?: DidDocument; account?: Account },
  ) {
    this.#listed = start.published ? keyIdsIn(start.published) : [];
  }

  /** Replaces each key of the draft that the wallet made and that may have been published. */
  async renewDraft(): Promise<void> {
    const { vault, method } = this;
    const { id, did } = this.identity;
    const added = keysAddedBy(await vault.get(DRAFTS, id));
    if (added.length === 0 || (await hasPendingWrite(vault, id))) return;

    const past = await this.#keysPublishedByClones();
    await vault.transact((tx) =>
      renewDraftKeys(tx, id, async (key) => {
        const keyId = thumbprintOf(key.publicKeyJwk);
        // A write that stopped halfway may have published it, and the next goes on from there.
        if (this.#listed.includes(keyId)) return false;
        return past.includes(keyId) || mayBeUsed(tx, key);
      }),
    );
    const didFrom = lifecycleOf(method, 'ledger')?.creation.didFrom;
    if (!did && didFrom === 'first-key') await chooseFirstKey(vault, method, id);
  }

  /** For the keys that the wallet cannot replace: pasted ones, and those that a program gives. */
  async refuseUsed(document: DidDocument): Promise<void> {
    const given = this.#addedIn(document).filter(({ isSalted }) => !isSalted);
    const past = given.length > 0 ? await this.#keysEverIn(await this.#relatedDids()) : [];
    for (const { fragment, keyId } of given) {
      if (past.includes(keyId) || (await hasBeenUsed(this.vault, keyId))) {
        throw usedKeyError(fragment, 'Undo the change that adds it, and make a new key instead.');
      }
    }
  }

  /** A proposal holds a whole document, which may be older than a rotation. */
  async refuseRetired(proposed: DidDocument): Promise<void> {
    const added = this.#addedIn(proposed);
    const past = added.length > 0 ? await this.#keysEverIn([proposed.id]) : [];
    for (const { fragment, keyId } of added) {
      const isHeld = await new VaultKeyStorage(this.vault).exists(keyId);
      const wasPublished = isHeld && (await this.vault.get(USED_KEYS, keyId)) === 'published';
      if (wasPublished || past.includes(keyId)) {
        throw usedKeyError(fragment, 'Remove this proposal, and propose the change again.');
      }
    }
  }

  /** Once signed, a key may reach the ledger whatever the wallet hears, so it is signed only once. */
  notingSigned(document: DidDocument, prepare: Plan['prepare']): Plan['prepare'] {
    const keyIds = this.#addedIn(document).map(({ keyId }) => keyId);
    return async (actor) => {
      const prepared = await prepare(actor);
      return {
        ...prepared,
        sign: async () => {
          const write = await prepared.sign();
          await this.vault.transact((tx) => noteUse(tx, keyIds, 'signed'));
          return write;
        },
      };
    };
  }

  #addedIn(document: DidDocument): AddedKey[] {
    return methodsOf(document).flatMap((method) => {
      const publicJwk = readablePublicKeyOf(method);
      const keyId = publicJwk && thumbprintOf(publicJwk);
      if (!keyId || this.#listed.includes(keyId)) return [];
      return { fragment: fragmentOf(method.id), keyId, isSalted: saltOf(method) !== undefined };
    });
  }

  /**
   * A backup's drafts get fresh keys as they are restored, but a copied browser profile's do not.
   * This only adds to that, so a node without history must not hold up a rotation.
   */
  async #keysPublishedByClones(): Promise<string[]> {
    const { id, createdAt } = this.identity;
    const older = (await this.vault.list(IDENTITIES))
      .filter((other) => other.id !== id && other.createdAt < createdAt)
      .map(({ did }) => did);
    try {
      return await this.#keysEverIn(
        (await this.#relatedDids()).filter((it) => !older.includes(it)),
      );
    } catch (error) {
      if (!hasCode(error, 'unreachable')) throw error;
      return [];
    }
  }

  /** Where another copy of the wallet would have published the same draft. */
  async #relatedDids(): Promise<Did[]> {
    const { published, account } = this.start;
    if (published) return [published.id];
    return (account && (await accountControlOf(this.method)?.didsOf?.(account.address))) ?? [];
  }

  async #keysEverIn(dids: Did[]): Promise<string[]> {
    const keyIds: string[] = [];
    for (const did of dids) {
      const history = this.#histories.get(did) ?? keysEverIn(this.method, did);
      this.#histories.set(did, history);
      keyIds.push(...(await history));
    }
    return keyIds;
  }
}

async function keysEverIn(method: DidMethod, did: Did): Promise<string[]> {
  try {
    const { versions = [] } = (await method.history?.(did)) ?? {};
    return keyIdsIn(...versions.flatMap(({ document }) => document ?? []));
  } catch (error) {
    if (hasCode(error, 'not-found', 'invalid-document', 'too-large', 'unsupported')) return [];
    throw error;
  }
}
