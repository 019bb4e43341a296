import { TesseraError } from '../../base/errors.ts';
import type { DidSigner } from '../../credentials/core/format.ts';
import { didIn } from '../../did/did.ts';
import { isKeyDid } from '../../did/single-key.ts';
import type { Context } from '../core/context.ts';
import { activeDocumentOf, type ChainCache, refuseDeactivated } from './chain-cache.ts';
import { findOwnKeys } from './key-upkeep.ts';
import { Keyring } from './keyring.ts';
import { findIdentity } from './records.ts';

type Purpose = 'authentication' | 'assertionMethod';

const ACTIONS: Record<Purpose, string> = {
  authentication: 'sign in',
  assertionMethod: 'issue credentials',
};

/** Answers whether, and with which key, the wallet can speak for a DID. */
export class Holders {
  constructor(
    private readonly context: Context,
    private readonly cache: ChainCache,
  ) {}

  /** From what is stored, without the network. */
  async canSignFor(id: string | undefined, purpose: Purpose = 'authentication'): Promise<boolean> {
    const did = didIn(id);
    const state = did && (await this.cache.get(did).catch(() => undefined));
    const document = activeDocumentOf(state);
    const keyring = new Keyring(this.context.vault);
    return document !== undefined && (await keyring.signerFor(document, purpose)) !== undefined;
  }

  /**
   * Asks the ledger first, because a verifier will: the key may have been rotated elsewhere.
   * A DID URL asks for that one key.
   */
  async signerFor(id: string, purpose: Purpose = 'authentication'): Promise<DidSigner> {
    const did = didIn(id);
    const isKnown = did !== undefined && (await this.cache.get(did)) !== undefined;
    const state = isKnown ? await this.cache.freshOrCached(did) : undefined;
    if (state) {
      refuseDeactivated(state);
      await findOwnKeys(this.context, await findIdentity(this.context.vault, state.did));
    }

    const document = activeDocumentOf(state);
    const kid = id === did || isKeyDid(id) ? undefined : id;
    const signer =
      document && (await new Keyring(this.context.vault).signerFor(document, purpose, kid));
    if (signer) return signer;
    throw new TesseraError(
      'not-in-wallet',
      `This wallet holds no key with which this identity may ${ACTIONS[purpose]}.`,
      { did },
    );
  }
}
