import { type Failure, TesseraError } from '../base/errors.ts';
import { KeyedMutex } from '../base/mutex.ts';
import { type Clock, MINUTE } from '../base/time.ts';
import type { SessionStore } from '../vault/store.ts';
import { CoolDown } from './cool-down.ts';
import { type ApprovalHandler, FinalError, type NothingToDecide } from './handler.ts';
import { type Outcome, type PendingApproval, PendingApprovals } from './pending-approvals.ts';

/** The page at the other end of a call. */
export interface Caller {
  key: string;
  origin: string;
  send(message: Outcome | { awaitingApproval: true }): void;
}

/** What approvals need of a browser. */
export interface ApprovalHost {
  openWindow(approvalId: string): Promise<number | undefined>;
  /** A worker can stop between opening a window and storing its id. */
  findWindow(approvalId: string): Promise<number | undefined>;
  /** Does nothing for a window that is closed. */
  closeWindow(windowId: number): Promise<void>;
  /** Has `expireOverdue` called at that time, in this worker or a later one. */
  wakeAt(time: number): void;
}

interface ApprovalsOptions<Method extends string, Review> {
  handlers: Record<Method, ApprovalHandler<Review>>;
  /** Whether the request itself is at fault, so that trying again cannot help. */
  isRefusal: (error: TesseraError) => boolean;
  host: ApprovalHost;
  sessionStore: SessionStore;
  clock: Clock;
}

/** Long enough to set up a new wallet in between. */
const LIFETIME = 10 * MINUTE;

const failed = ({ code, message }: Failure): Outcome => ({ error: { code, message } });
const DECLINED = failed({ code: 'declined', message: 'The request was declined.' });
const EXPIRED = failed({ code: 'expired', message: 'The request was not answered in time.' });

/** Takes a site's request to the person, and their answer back. Each is settled exactly once. */
export class Approvals<Method extends string, Review> {
  readonly #callers = new Map<string, Caller>();
  readonly #perApproval = new KeyedMutex();
  readonly #pending: PendingApprovals;
  readonly #coolDown: CoolDown;

  constructor(private readonly options: ApprovalsOptions<Method, Review>) {
    this.#pending = new PendingApprovals(options.sessionStore);
    this.#coolDown = new CoolDown(options.sessionStore, options.clock);
  }

  attach(caller: Caller): void {
    this.#callers.set(caller.key, caller);
  }

  /** The page has its answer or is gone. Either way, nobody is waiting any more. */
  async detach(caller: Caller): Promise<void> {
    if (this.#callers.get(caller.key) === caller) this.#callers.delete(caller.key);
    await this.dropAbandoned(caller.key);
  }

  async ask(caller: Caller, method: Method, params: unknown): Promise<void> {
    const { key: callKey, origin } = caller;
    await this.#pending.checkNoneFrom(origin);
    await this.#coolDown.beforeWindow(origin);
    await this.#add({ callKey, origin, method, params });
    await this.resume(caller);
    await this.dropAbandoned(callKey);
  }

  /** For a request that no page is waiting on. */
  async askForPerson(origin: string, method: Method, params: unknown): Promise<void> {
    await this.options.handlers[method].screen?.({ origin, params, fromPerson: true });
    await this.#perApproval.run('for the person', async () => {
      // These take turns, so one without a window was cut short. No page will pick it up.
      for (const { id, callKey, windowId } of await this.#pending.all()) {
        if (!callKey && windowId === undefined) await this.#expire(id);
      }
      await this.#showWindow(await this.#add({ origin, method, params }));
    });
  }

  async #add(request: Omit<PendingApproval, 'id' | 'expiresAt'>): Promise<PendingApproval> {
    const expiresAt = this.options.clock() + LIFETIME;
    const approval = { ...request, id: crypto.randomUUID(), expiresAt };
    await this.#pending.add(approval);
    this.options.host.wakeAt(expiresAt);
    return approval;
  }

  async #windowOf({ id, windowId }: PendingApproval): Promise<number | undefined> {
    return windowId ?? this.options.host.findWindow(id);
  }

  async #showWindow(approval: PendingApproval): Promise<void> {
    const { id } = approval;
    const windowId = (await this.#windowOf(approval)) ?? (await this.options.host.openWindow(id));
    await this.#pending.update(id, { windowId });
  }

  async #closeWindow(approval: PendingApproval): Promise<void> {
    const windowId = await this.#windowOf(approval);
    if (windowId !== undefined) await this.options.host.closeWindow(windowId);
  }

  /** Picks a call up where it was left. False when no such call is pending. */
  async resume(caller: Caller): Promise<boolean> {
    const found = (await this.#pending.all()).find(({ callKey }) => callKey === caller.key);
    if (!found) return false;

    caller.send(found.outcome ?? { awaitingApproval: true });
    await this.#whileOpen(found.id, async (approval) => {
      // On a failure the window is still open, and the person decides again.
      if (approval.choice) await this.#carryOut(approval, approval.choice).catch(() => undefined);
    });
    if (found.windowId === undefined) await this.#whileOpen(found.id, (it) => this.#showWindow(it));
    return true;
  }

  async review(id: string): Promise<Review | NothingToDecide> {
    const approval = await this.open(id);
    const handler = this.#handlerOf(approval);
    try {
      const result = await handler.remembered?.(approval);
      if (result === undefined) return await handler.review(await this.#prepared(id));
      await this.#whileOpen(id, (open) => this.#settle(open, { result }));
      return { kind: 'done' };
    } catch (error) {
      if (!(error instanceof TesseraError && this.options.isRefusal(error))) throw error;
      await this.#pending.update(id, { refusal: failed(error) });
      return { kind: 'refused', reason: error.message };
    }
  }

  /** Whether the site has asked before without being approved. */
  async isRepeating(id: string): Promise<boolean> {
    return this.#coolDown.isRepeating((await this.open(id)).origin);
  }

  async approve(id: string, choice: object): Promise<void> {
    await this.open(id);
    await this.#whileOpen(id, async (approval) => {
      await this.#pending.update(id, { choice });
      await this.#carryOut(approval, choice);
    });
  }

  decline(id: string): Promise<void> {
    return this.#whileOpen(id, async (approval) => {
      // An approval that a worker stop interrupted stands.
      const { choice, refusal = DECLINED } = approval;
      const refuse = async (): Promise<void> => {
        const result = await this.#handlerOf(approval).onDecline?.(approval);
        await this.#settle(approval, result === undefined ? refusal : { result });
      };
      await (choice ? this.#carryOut(approval, choice).catch(refuse) : refuse());
    });
  }

  async windowClosed(windowId: number): Promise<void> {
    const approval = (await this.#pending.all()).find((it) => it.windowId === windowId);
    if (approval) await this.decline(approval.id);
  }

  async expireOverdue(): Promise<void> {
    for (const { id, expiresAt } of await this.#pending.all()) {
      if (this.options.clock() >= expiresAt) await this.#expire(id);
    }
  }

  #expire(id: string): Promise<void> {
    return this.#whileOpen(id, (approval) => this.#settle(approval, EXPIRED));
  }

  /** A request dies with its page. */
  async dropAbandoned(onlyCallKey?: string): Promise<void> {
    for (const { id, callKey } of await this.#pending.all()) {
      if (!callKey || callKey !== (onlyCallKey ?? callKey)) continue;
      await this.#perApproval.run(id, async () => {
        if (this.#callers.has(callKey)) return;
        const approval = await this.#pending.find(id);
        await this.#pending.remove(id);
        if (approval) await this.#closeWindow(approval);
      });
    }
  }

  #handlerOf({ method }: PendingApproval): ApprovalHandler<Review> {
    return this.options.handlers[method as Method];
  }

  async #prepared(id: string): Promise<PendingApproval> {
    // Not in the queue of decisions, so that a slow server cannot hold up "Decline".
    await this.#perApproval.run(`prepare ${id}`, async () => {
      const approval = await this.open(id);
      const prepared = approval.prepared ?? (await this.#handlerOf(approval).prepare?.(approval));
      if (prepared !== approval.prepared) await this.#pending.update(id, { prepared });
    });
    return this.open(id);
  }

  async #carryOut(approval: PendingApproval, choice: object): Promise<void> {
    let outcome: Outcome;
    try {
      outcome = { result: await this.#handlerOf(approval).carryOut(approval, choice) };
    } catch (error) {
      if (!(error instanceof FinalError)) {
        await this.#pending.update(approval.id, { choice: undefined });
        throw error;
      }
      outcome = failed(error);
    }
    await this.#coolDown.approved(approval.origin);
    await this.#settle(approval, outcome);
  }

  async #settle(approval: PendingApproval, outcome: Outcome): Promise<void> {
    const { id, callKey } = approval;
    await (callKey ? this.#pending.update(id, { outcome }) : this.#pending.remove(id));
    await this.#closeWindow(approval);
    this.#callers.get(callKey ?? '')?.send(outcome);
  }

  async open(id: string): Promise<PendingApproval> {
    await this.expireOverdue();
    const approval = await this.#pending.find(id);
    if (approval && !approval.outcome) return approval;
    throw new TesseraError('expired', 'The request is no longer waiting for an answer.');
  }

  /** Decisions about one request take turns, and all but the first find it settled. */
  #whileOpen(id: string, act: (approval: PendingApproval) => Promise<void>): Promise<void> {
    return this.#perApproval.run(id, async () => {
      const approval = await this.#pending.find(id);
      if (approval && !approval.outcome) await act(approval);
    });
  }
}
