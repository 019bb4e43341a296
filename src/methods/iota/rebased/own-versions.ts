import { TesseraError } from '../../../base/errors.ts';
import { type Clock, MINUTE } from '../../../base/time.ts';
import type { Effects } from './replies.ts';

/** After this, a missing Identity may really have been removed. */
const REMEMBERED_FOR = 10 * MINUTE;

export function ownWriteNotShown(): TesseraError {
  return new TesseraError(
    'unreachable',
    'The node is behind: it does not show your latest write yet.',
  );
}

/** The object versions that recent writes of ours made, by which a node that lags is known. */
export class OwnVersions {
  readonly #written = new Map<string, { version: bigint; isShared: boolean; at: number }>();

  constructor(private readonly clock: Clock) {}

  remember({ created, mutated }: Effects): void {
    this.#forgetOld();
    for (const { owner, reference } of [...created, ...mutated]) {
      const version = BigInt(reference.version);
      if (version <= (this.#written.get(reference.objectId)?.version ?? 0n)) continue;
      const isShared = owner.Shared !== undefined;
      this.#written.set(reference.objectId, { version, isShared, at: this.clock() });
    }
  }

  /** `version` is undefined for a missing object, which is normal for a coin that was merged. */
  requireCurrent(objectId: string, version: string | undefined): void {
    this.#forgetOld();
    const written = this.#written.get(objectId);
    if (written && (version === undefined ? written.isShared : BigInt(version) < written.version)) {
      throw ownWriteNotShown();
    }
  }

  #forgetOld(): void {
    for (const [objectId, { at }] of this.#written) {
      if (this.clock() - at > REMEMBERED_FOR) this.#written.delete(objectId);
    }
  }
}
