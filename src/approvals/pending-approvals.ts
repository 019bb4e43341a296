import { type Failure, TesseraError } from '../base/errors.ts';
import { Mutex } from '../base/mutex.ts';
import { type SessionStore, SessionValue } from '../vault/store.ts';

/** Without details, which could tell a site about the wallet. */
export type Outcome = { result: unknown } | { error: Pick<Failure, 'code' | 'message'> };

export interface PendingApproval {
  id: string;
  /** Identifies the page's call across worker stops. Absent when the person began the request. */
  callKey?: string;
  origin: string;
  method: string;
  params: unknown;
  prepared?: object;
  expiresAt: number;
  windowId?: number;
  /** What the site hears in place of "declined", when the request could never have been granted. */
  refusal?: Outcome;
  /** Stored before it is carried out, so that the next worker can finish the job. */
  choice?: object;
  /** Stored until the page has it. */
  outcome?: Outcome;
}

const STORED_NAME = 'approvals';
/** Session storage holds 10 MB in all, and the answers need room too. */
const MAX_WAITING_LENGTH = 4 * 1024 * 1024;

/** The requests that wait for the person, in session storage so that they outlive the worker. */
export class PendingApprovals {
  readonly #stored: SessionValue<string>;
  readonly #mutex = new Mutex();

  constructor(store: SessionStore) {
    this.#stored = new SessionValue(store, STORED_NAME);
  }

  async all(): Promise<PendingApproval[]> {
    // As text, because Chromium's storage reorders the keys of objects.
    return JSON.parse((await this.#stored.get()) ?? '[]') as PendingApproval[];
  }

  async find(id: string): Promise<PendingApproval | undefined> {
    return (await this.all()).find((approval) => approval.id === id);
  }

  async checkNoneFrom(origin: string): Promise<void> {
    refuseSecond(await this.all(), origin);
  }

  add(approval: PendingApproval): Promise<void> {
    return this.#change((all) => {
      refuseSecond(all, approval.origin);
      if (JSON.stringify([all, approval]).length > MAX_WAITING_LENGTH) {
        throw new TesseraError('busy', 'Other large requests are waiting for an answer.');
      }
      return [...all, approval];
    });
  }

  update(id: string, changes: Partial<PendingApproval>): Promise<void> {
    return this.#change((all) => all.map((it) => (it.id === id ? { ...it, ...changes } : it)));
  }

  remove(id: string): Promise<void> {
    return this.#change((all) => all.filter((approval) => approval.id !== id));
  }

  #change(edit: (all: PendingApproval[]) => PendingApproval[]): Promise<void> {
    return this.#mutex.run(async () => this.#stored.set(JSON.stringify(edit(await this.all()))));
  }
}

export async function hasPendingApprovals(store: SessionStore): Promise<boolean> {
  return ((await store.get(STORED_NAME)) ?? '[]') !== '[]';
}

function refuseSecond(all: PendingApproval[], from: string): void {
  if (all.some(({ origin, outcome }) => origin === from && !outcome)) {
    throw new TesseraError('busy', 'Another request from this site is waiting for an answer.');
  }
}
