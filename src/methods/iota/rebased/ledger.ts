import { hasCode, TesseraError, toFailure } from '../../../base/errors.ts';
import type { JsonObject } from '../../../base/json.ts';
import type { Ledger, SignedWrite, WriteOutcome } from '../../../did/ledger.ts';
import { RpcError } from '../../json-rpc.ts';
import type { Chain } from './chain.ts';
import { explainFailure, explainRefusal } from './failures.ts';
import { executeSponsored } from './gas-station.ts';
import type { Effects } from './replies.ts';

export type Purpose = 'create' | 'change' | 'payment';

/** Stored in the outbox, so its shape is part of the vault's format. */
export interface Payload extends JsonObject {
  bytes: string;
  signature: string;
  purpose: Purpose;
  proposes: boolean;
  reservation?: { id: number; expiresAt: number };
}

export function feeOf({ gasUsed }: Effects): bigint {
  const { computationCost, storageCost, storageRebate } = gasUsed;
  return BigInt(computationCost) + BigInt(storageCost) - BigInt(storageRebate);
}

export class RebasedLedger implements Ledger {
  constructor(private readonly chain: Chain) {}

  async submit(write: SignedWrite): Promise<WriteOutcome> {
    const payload = write.payload as Payload;
    let effects: Effects;
    try {
      effects = payload.reservation
        ? await executeSponsored(this.chain, payload.reservation.id, payload)
        : await this.chain.node.execute(payload.bytes, [payload.signature]);
    } catch (error) {
      const refusal = this.#finalRefusal(error, payload);
      if (!refusal) throw error;
      // An earlier attempt may have gone through, which also makes the inputs look stale.
      return (await this.outcomeOf(write)) ?? { status: 'failed', failure: toFailure(refusal) };
    }
    return this.#outcome(effects, payload);
  }

  async outcomeOf(write: SignedWrite): Promise<WriteOutcome | undefined> {
    const effects = await this.chain.node.effectsOf(write.transactionId);
    return effects && this.#outcome(effects, write.payload as Payload);
  }

  #finalRefusal(error: unknown, { reservation }: Payload): TesseraError | undefined {
    if (error instanceof RpcError) return explainRefusal(error);
    if (hasCode(error, 'rejected')) return error;
    if (
      hasCode(error, 'unreachable') &&
      reservation &&
      this.chain.clock() > reservation.expiresAt
    ) {
      return new TesseraError('rejected', `${error.message} Its offer has run out: try again.`);
    }
    return undefined;
  }

  async #outcome(effects: Effects, { purpose, proposes }: Payload): Promise<WriteOutcome> {
    if (effects.status.status === 'failure') {
      return { status: 'failed', failure: toFailure(explainFailure(effects.status.error ?? '')) };
    }
    const confirmed = {
      status: 'confirmed',
      fee: String(feeOf(effects)),
      proposed: proposes,
    } as const;
    if (purpose === 'payment') return confirmed;

    const written = purpose === 'create' ? effects.created : effects.mutated;
    const identity = written.find(({ owner }) => owner.Shared)?.reference;
    const [seen] = identity ? await this.chain.node.objects([identity.objectId], false) : [];
    // Whoever reads the DID next must find this write, even on a node that trails the validators.
    if (!identity || !seen || Number(seen.version) < Number(identity.version)) {
      throw new TesseraError(
        'unreachable',
        'The write is final, but the node does not show it yet.',
      );
    }
    return { ...confirmed, did: this.chain.didOf(identity.objectId), versionId: identity.version };
  }
}
