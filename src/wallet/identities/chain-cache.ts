import { hasCode, TesseraError, toFailure } from '../../base/errors.ts';
import { KeyedMutex } from '../../base/mutex.ts';
import type { Did } from '../../did/did.ts';
import type { DidDocument } from '../../did/document.ts';
import { accountControlOf, type DidMethod, isOffline } from '../../did/method.ts';
import type { Transaction } from '../../vault/records.ts';
import type { Context } from '../core/context.ts';
import { CHAIN_STATES, type ChainState } from './records.ts';

/** Runs in the transaction that stores a new state, so that no change goes unreported. */
export type StateListener = (
  tx: Transaction,
  state: ChainState,
  previous: ChainState | undefined,
) => Promise<void>;

/** What the ledgers last said about each known DID, so that the UI can paint without waiting. */
export class ChainCache {
  readonly #perDid = new KeyedMutex();

  constructor(
    private readonly context: Context,
    private readonly onState: StateListener,
  ) {}

  /** Never uses the network. */
  async get(did: Did): Promise<ChainState | undefined> {
    const cached = await this.context.vault.get(CHAIN_STATES, did);
    if (!cached) {
      const method = (await this.context.networks.methods()).all.find((it) => it.handles(did));
      if (method && isOffline(method)) return this.#ask(method, did);
    }
    this.context.monitor.noteLookUp('chain-state', cached !== undefined);
    return cached;
  }

  /** Asks the ledger and stores the answer. A failure is noted on the old state, and thrown. */
  refresh(did: Did): Promise<ChainState> {
    return this.#perDid.run(did, async () => {
      const method = (await this.context.networks.methods()).forDid(did);
      if (isOffline(method)) return this.#ask(method, did);

      const previous = await this.context.vault.get(CHAIN_STATES, did);
      try {
        const state = await this.#ask(method, did, previous);
        if (
          previous &&
          cameOrWent(previous, state) &&
          (await method.versions?.mayBeBehind?.(did, previous.checkedAt))
        ) {
          throw new TesseraError(
            'unreachable',
            'The node may be behind: it differs from its last answer on whether this DID exists.',
            { did },
          );
        }
        await this.context.vault.transact(async (tx) => {
          tx.put(CHAIN_STATES, did, state);
          await this.onState(tx, state, previous);
        });
        return state;
      } catch (error) {
        if (hasCode(error, 'unreachable', 'network-not-configured')) {
          await this.context.vault.transact((tx) => this.noteCheck(tx, did, error.message));
        }
        throw error;
      }
    });
  }

  /** The freshest state to be had: the ledger's, or the cached one when it cannot be asked. */
  async freshOrCached(did: Did): Promise<ChainState | undefined> {
    try {
      return await this.refresh(did);
    } catch (error) {
      if (!hasCode(error, 'unreachable', 'network-not-configured')) throw error;
      return this.get(did);
    }
  }

  /** Reports the stored state as if it were new, for a DID that has only now become the person's. */
  async announce(tx: Transaction, did: Did): Promise<void> {
    const state = await tx.get(CHAIN_STATES, did);
    if (state) await this.onState(tx, state, undefined);
  }

  /** Records a check that found nothing new, or that could not be made. */
  async noteCheck(tx: Transaction, did: Did, problem?: string): Promise<void> {
    const state = await tx.get(CHAIN_STATES, did);
    if (!state) return;
    const checkedAt = problem ? state.checkedAt : this.context.clock();
    tx.put(CHAIN_STATES, did, { ...state, checkedAt, problem });
  }

  async #ask(method: DidMethod, did: Did, previous?: ChainState): Promise<ChainState> {
    const known = { did, checkedAt: this.context.clock(), lastActive: previous?.lastActive };
    try {
      const resolved = await method.resolve(did);
      const [version, seen] = [resolved, previous?.resolved].map((it) => it?.position.versionId);
      const isOlder = version && seen && method.versions?.isOlder(version, seen);
      if (isOlder && !(await method.versions?.wasDropped?.(did, seen))) {
        throw new TesseraError(
          'unreachable',
          'The node is behind: it answered with an old version.',
          { did, versionId: version },
        );
      }

      const control = await accountControlOf(method)
        ?.read(did, resolved)
        .catch((error: unknown) => {
          if (!hasCode(error, 'unsupported')) throw error;
          return undefined;
        });
      const lastActive = resolved.metadata.deactivated ? known.lastActive : resolved.document;
      return { ...known, resolved, control, lastActive };
    } catch (error) {
      if (!hasCode(error, 'not-found', 'invalid-document', 'too-large')) throw error;
      return { ...known, absence: toFailure(error) };
    }
  }
}

/** A DID that was seen is gone, or one that was deleted is back. No version tells which is newer. */
function cameOrWent(before: ChainState, after: ChainState): boolean {
  const isMissing = ({ absence }: ChainState): boolean => absence?.code === 'not-found';
  const wasSeen = (before.resolved ?? before.lastActive) !== undefined;
  return wasSeen && isMissing(before) !== isMissing(after);
}

export function refuseDeactivated({ did, resolved }: Pick<ChainState, 'did' | 'resolved'>): void {
  if (!resolved?.metadata.deactivated) return;
  const message = 'This identity is deactivated. Reactivate it first.';
  throw new TesseraError('deactivated', message, { did });
}

export function activeDocumentOf(state: ChainState | undefined): DidDocument | undefined {
  return state?.resolved?.metadata.deactivated ? undefined : state?.resolved?.document;
}
