import { hasCode, toFailure } from '../../../base/errors.ts';
import { MINUTE } from '../../../base/time.ts';
import type {
  Attempt,
  Funds,
  Ledger,
  SignedWrite,
  Undecided,
  WriteOutcome,
} from '../../../did/ledger.ts';
import { networkIdOf } from '../../driver.ts';
import type { Chain } from './chain.ts';
import {
  explainFailure,
  OFFER_ENDED,
  type Refusal,
  refusalIn,
  USED_ELSEWHERE,
} from './failures.ts';
import { rebasedFunds } from './funds.ts';
import { executeSponsored } from './gas-station.ts';
import type { Effects } from './replies.ts';
import type { Payload, Progress } from './signed-transaction.ts';

/**
 * How far a node must have come past a write's last chance before its silence counts. It covers a
 * full node's own retries, tables that are written apart, and clocks that differ.
 */
export const SETTLING_TIME = 5 * MINUTE;

const NOTES = {
  notShown: 'The network has carried out the write. Waiting for the node to show it.',
  ran: 'The network has run the write. Waiting for the node to say how it went.',
  unclear:
    'The write may have gone through. The node does not show whether it did: it is behind, or no longer ' +
    'has the record.',
  inDoubt:
    'Waiting for the node to show whether the write went through. This can take some minutes.',
};

export function feeOf({ gasUsed }: Effects): bigint {
  const { computationCost, storageCost, storageRebate } = gasUsed;
  return BigInt(computationCost) + BigInt(storageCost) - BigInt(storageRebate);
}

/** The node may be an indexer that lags or prunes, so that its not knowing a write proves nothing. */
export class RebasedLedger implements Ledger {
  readonly kind = 'rebased';
  readonly id: string;
  readonly name: string;
  readonly funds: Funds;

  constructor(private readonly chain: Chain) {
    this.id = networkIdOf(chain.network);
    this.name = chain.network.name;
    this.funds = rebasedFunds(chain);
  }

  async submit(write: SignedWrite, attempt: Attempt = {}): Promise<WriteOutcome | Undecided> {
    const payload = write.payload as Payload;
    const { effects, refusal } = progressOf(write);
    if (effects ?? refusal) return (await this.outcomeOf(write)) ?? pending(NOTES.inDoubt);

    let executed: Effects;
    try {
      executed = payload.reservation
        ? await executeSponsored(this.chain, payload.reservation.id, payload)
        : await this.chain.node.execute(payload.bytes, [payload.signature]);
    } catch (error) {
      const refused = refusalIn(error) ?? (await this.#refusalInDryRun(payload, attempt));
      if (!refused) throw error;
      return this.#afterRefusal(write, refused, attempt);
    }
    return this.#outcomeFrom(executed, payload);
  }

  async outcomeOf(write: SignedWrite): Promise<WriteOutcome | Undecided | undefined> {
    const effects =
      progressOf(write).effects ?? (await this.chain.node.effectsOf(write.transactionId));
    return effects
      ? this.#outcomeFrom(effects, write.payload as Payload)
      : this.#outcomeFromTraces(write);
  }

  /** A second opinion on a write that keeps meeting errors in words that mean nothing to us. */
  async #refusalInDryRun({ bytes }: Payload, { isRepeat }: Attempt): Promise<Refusal | undefined> {
    return isRepeat ? this.chain.node.dryRun(bytes).then(() => undefined, refusalIn) : undefined;
  }

  async #afterRefusal(
    write: SignedWrite,
    { error, cause }: Refusal,
    { isRepeat = false }: Attempt,
  ): Promise<WriteOutcome | Undecided> {
    const failure = toFailure(error);
    // Even a first attempt can arrive twice: at the next node, or because the browser retried it.
    const hasSeveralRoutes = !write.payload.reservation && this.chain.network.urls.length > 1;
    const mayHaveRun = isRepeat || hasSeveralRoutes || cause === 'used-up';
    if (cause === 'signature' || !mayHaveRun) return { status: 'failed', failure };

    const at = Math.max(this.chain.clock(), await this.chain.node.time());
    const progress: Progress = { refusal: { failure, at } };
    const outcome = (await this.outcomeOf({ ...write, progress })) ?? pending(NOTES.inDoubt);
    return outcome.status === 'pending' ? { progress, ...outcome } : outcome;
  }

  async #outcomeFrom(effects: Effects, payload: Payload): Promise<WriteOutcome | Undecided> {
    const hasFailed = effects.status.status === 'failure';
    if (!hasFailed && !(await this.#isShown(effects))) {
      return { ...pending(NOTES.notShown), progress: { effects } satisfies Progress };
    }

    this.chain.node.ownVersions.remember(effects);
    if (hasFailed) {
      return { status: 'failed', failure: toFailure(explainFailure(effects.status.error ?? '')) };
    }
    const identity = [...effects.created, ...effects.mutated].find(({ owner }) => owner.Shared);
    return this.#confirmed(payload, identity?.reference, String(feeOf(effects)));
  }

  /** Whoever reads the DID next must find the write, and the next write must find its coins. */
  async #isShown({ created, mutated }: Effects): Promise<boolean> {
    const isCreation = created.some(({ owner }) => owner.Shared);
    const written = isCreation ? [...created, ...mutated] : mutated;
    try {
      const ids = written.map(({ reference }) => reference.objectId);
      const shown = await this.chain.node.objects(ids, false);
      return written.every((entry, index) => {
        const version = shown[index]?.version;
        if (version !== undefined) return BigInt(version) >= BigInt(entry.reference.version);
        // A coin or a proposal that was there before may have been used up since.
        return !entry.owner.Shared && mutated.includes(entry);
      });
    } catch (error) {
      // The effects must reach the outbox, even when the node cannot be asked.
      if (hasCode(error, 'unreachable')) return false;
      throw error;
    }
  }

  async #outcomeFromTraces(write: SignedWrite): Promise<WriteOutcome | Undecided | undefined> {
    const payload = write.payload as Payload;
    const traces = await (await import('./traces.ts')).findTraces(this.chain, write);
    switch (traces.verdict) {
      case 'succeeded':
        return this.#confirmed(payload, traces.identity);
      case 'displaced':
        return { status: 'failed', failure: USED_ELSEWHERE };
      case 'ran':
      case 'unclear':
        return pending(NOTES[traces.verdict]);
      case 'not-yet': {
        const { refusal } = progressOf(write);
        // A request that is still on its way to the gas station counts until the offer ends.
        const lastChance = payload.reservation?.expiresAt ?? refusal?.at ?? Infinity;
        if (traces.asOf > lastChance + SETTLING_TIME) {
          return { status: 'failed', failure: refusal?.failure ?? OFFER_ENDED };
        }
        return refusal && pending(NOTES.inDoubt);
      }
    }
  }

  #confirmed(
    { proposes }: Payload,
    identity?: { objectId: string; version?: string },
    fee?: string,
  ): WriteOutcome {
    const did = identity && this.chain.didOf(identity.objectId);
    return { status: 'confirmed', fee, proposed: proposes, did, versionId: identity?.version };
  }
}

function pending(note: string): Undecided {
  return { status: 'pending', note };
}

function progressOf({ progress = {} }: SignedWrite): Progress {
  return progress;
}
