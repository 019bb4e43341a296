import { OTHER_PHRASES, ROOT } from '../../keys/vault-storage.ts';
import type { RecordSet } from '../../vault/record-set.ts';
import type { Records, Transaction } from '../../vault/records.ts';
import { ALL_DECISIONS_NOTED, decisionOn, DECISIONS, type Topic } from '../core/decisions.ts';

/** Something that only one of the wallet and the backup has. */
export interface Item {
  topic: Topic;
  id: string;
  /** What the person calls it. */
  name: string;
  /** When it was added, for a record that says so itself. */
  since?: number;
}

export interface Difference extends Pick<Item, 'topic' | 'name'> {
  /**
   * - `left-out`: the backup has it, and it was removed here since.
   * - `doubtful`: the backup has it, and it may have been removed here before that was noted.
   * - `withdrawn`: it was here, and the backup's wallet had removed or replaced it since.
   * - `kept`: the same, but it is nothing that a merge may delete.
   */
  outcome: 'left-out' | 'doubtful' | 'withdrawn' | 'kept';
}

/** Tells which of a wallet and a backup has the later decision, and lists where that mattered. */
export class Arbiter {
  readonly differences: Difference[] = [];

  private constructor(
    readonly wallet: Transaction,
    readonly backup: RecordSet,
    /** Whether this wallet may have had what the backup has, and removed it without a note. */
    readonly mayHaveForgotten: boolean,
  ) {}

  static async between(wallet: Transaction, backup: RecordSet): Promise<Arbiter> {
    const [ours, theirs] = [await phrasesIn(wallet), await phrasesIn(backup)];
    const sharesPast = ours.some((phrase) => theirs.includes(phrase));
    return new Arbiter(wallet, backup, sharesPast && !(await wallet.get(ALL_DECISIONS_NOTED, '')));
  }

  /** For what only the backup has. */
  async admits(item: Item): Promise<boolean> {
    if (!(await isRemovedLater(item, this.wallet, this.backup))) return true;
    this.report(item, 'left-out');
    return false;
  }

  /** Consent is easily given again, so in doubt it stays out. */
  async admitsConsent(item: Item): Promise<boolean> {
    if (!(await this.admits(item))) return false;
    if (!this.mayHaveForgotten || (await decisionOn(this.backup, item.topic, item.id))) return true;
    this.report(item, 'doubtful');
    return false;
  }

  /** For what only the wallet has. The caller removes it. */
  async withdraws(item: Item): Promise<boolean> {
    const isRemoved = await isRemovedLater(item, this.backup, this.wallet);
    if (isRemoved) this.report(item, 'withdrawn');
    return isRemoved;
  }

  /** For what only the wallet has, where this may be the last copy. */
  async keeps(item: Item): Promise<void> {
    if (await isRemovedLater(item, this.backup, this.wallet)) this.report(item, 'kept');
  }

  report({ topic, name }: Pick<Item, 'topic' | 'name'>, outcome: Difference['outcome']): void {
    this.differences.push({ topic, name, outcome });
  }

  /** Last, so that a still older backup cannot undo what this one has decided. */
  async adoptDecisions(): Promise<void> {
    const { wallet, backup } = this;
    for (const [id, theirs] of backup.entries(DECISIONS)) {
      const ours = await wallet.get(DECISIONS, id);
      if (ours && theirs.at > ours.at) wallet.put(DECISIONS, id, theirs);
    }
    if (!(await wallet.get(ROOT, ''))) return;
    if (!(await backup.get(ALL_DECISIONS_NOTED, ''))) wallet.delete(ALL_DECISIONS_NOTED, '');
    backup.delete(ALL_DECISIONS_NOTED, '');
  }
}

/** When the person last chose to have the item. Zero if nothing says. */
export async function addedAt({ topic, id, since = 0 }: Item, holder: Records): Promise<number> {
  const decision = await decisionOn(holder, topic, id);
  return Math.max(since, decision?.isRemoval === false ? decision.at : 0);
}

async function isRemovedLater(item: Item, remover: Records, holder: Records): Promise<boolean> {
  const decision = await decisionOn(remover, item.topic, item.id);
  return decision?.isRemoval === true && decision.at >= (await addedAt(item, holder));
}

async function phrasesIn(records: Records): Promise<string[]> {
  const root = await records.get(ROOT, '');
  return root ? [root.phrase, ...(await records.list(OTHER_PHRASES))] : [];
}
