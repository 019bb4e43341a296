import { TesseraError } from '../../src/base/errors.ts';
import { KeyedMutex } from '../../src/base/mutex.ts';
import { type Clock, MINUTE } from '../../src/base/time.ts';
import type { Choice, Review } from '../messages/approvals.ts';
import type { ApprovalMethod } from '../messages/site-requests.ts';
import type { SiteFailure, SiteOutcome, ToRelay } from '../messages/site-wire.ts';
import { closeApprovalWindow, openApprovalWindow } from './approval-window.ts';
import type { CoolDown } from './cool-down.ts';
import type { PendingApproval, PendingApprovals } from './pending-approvals.ts';
import { isRefusal, toSiteFailure } from './site-errors.ts';
import { type ApprovalHandler, FinalError } from './site-handlers/types.ts';

/** The page at the other end of a call. */
export interface Caller {
  key: string;
  origin: string;
  send(message: ToRelay): void;
}

/** Long enough to set up a new wallet in between. */
const LIFETIME = 10 * MINUTE;

const DECLINED: SiteFailure = { code: 'declined', message: 'The request was declined.' };
const EXPIRED: SiteFailure = { code: 'expired', message: 'The request was not answered in time.' };

/** Takes a site's request to the person, and their answer back. Each is settled exactly once. */
export class Approvals {
  readonly #callers = new Map<string, Caller>();
  readonly #perApproval = new KeyedMutex();

  constructor(
    private readonly pending: PendingApprovals,
    private readonly handlers: Record<ApprovalMethod, ApprovalHandler>,
    private readonly coolDown: CoolDown,
    private readonly clock: Clock,
    private readonly wakeAt: (time: number) => void,
  ) {}

  attach(caller: Caller): void {
    this.#callers.set(caller.key, caller);
  }

  /** The page has its answer or is gone. Either way, nobody is waiting any more. */
  async detach(caller: Caller): Promise<void> {
    if (this.#callers.get(caller.key) === caller) this.#callers.delete(caller.key);
    await this.dropAbandoned(caller.key);
  }

  async ask(caller: Caller, method: ApprovalMethod, params: unknown): Promise<void> {
    const { key: callKey, origin } = caller;
    await this.pending.checkNoneFrom(origin);
    await this.coolDown.beforeWindow(origin);
    await this.#add({ callKey, origin, method, params });
    await this.resume(caller);
    await this.dropAbandoned(callKey);
  }

  /** For a request that no page is waiting on. */
  async askForPerson(origin: string, method: ApprovalMethod, params: unknown): Promise<void> {
    await this.handlers[method].screen?.({ origin, params, fromPerson: true });
    const id = await this.#add({ origin, method, params });
    await this.pending.update(id, { windowId: await openApprovalWindow(id) });
  }

  async #add(request: Omit<PendingApproval, 'id' | 'expiresAt'>): Promise<string> {
    const id = crypto.randomUUID();
    const expiresAt = this.clock() + LIFETIME;
    await this.pending.add({ ...request, id, expiresAt });
    this.wakeAt(expiresAt);
    return id;
  }

  /** Picks a call up where it was left. False when no such call is pending. */
  async resume(caller: Caller): Promise<boolean> {
    const found = (await this.pending.all()).find(({ callKey }) => callKey === caller.key);
    if (!found) return false;

    caller.send(found.outcome ?? { awaitingApproval: true });
    await this.#whileOpen(found.id, async (approval) => {
      // On a failure the window is still open, and the person decides again.
      if (approval.choice) await this.#carryOut(approval, approval.choice).catch(() => undefined);
      if (approval.windowId !== undefined) return;
      await this.pending.update(approval.id, { windowId: await openApprovalWindow(approval.id) });
    });
    return true;
  }

  async review(id: string): Promise<Review> {
    const approval = await this.open(id);
    const handler = this.handlers[approval.method];
    try {
      const result = await handler.remembered?.(approval);
      if (result === undefined) return await handler.review(await this.#prepared(id));
      await this.#whileOpen(id, (open) => this.#settle(open, { result }));
      return { kind: 'done' };
    } catch (error) {
      if (!isRefusal(error)) throw error;
      await this.pending.update(id, { refusal: toSiteFailure(error) });
      return { kind: 'refused', reason: error.message };
    }
  }

  async approve(id: string, choice: Choice): Promise<void> {
    await this.open(id);
    await this.#whileOpen(id, async (approval) => {
      await this.pending.update(id, { choice });
      await this.#carryOut(approval, choice);
    });
  }

  decline(id: string): Promise<void> {
    return this.#whileOpen(id, async (approval) => {
      // An approval that a worker stop interrupted stands.
      const { choice, method, refusal = DECLINED } = approval;
      const refuse = async (): Promise<void> => {
        const result = await this.handlers[method].onDecline?.(approval);
        await this.#settle(approval, result === undefined ? { error: refusal } : { result });
      };
      await (choice ? this.#carryOut(approval, choice).catch(refuse) : refuse());
    });
  }

  async windowClosed(windowId: number): Promise<void> {
    const approval = (await this.pending.all()).find((it) => it.windowId === windowId);
    if (approval) await this.decline(approval.id);
  }

  async expireOverdue(): Promise<void> {
    for (const { id, expiresAt } of await this.pending.all()) {
      if (this.clock() < expiresAt) continue;
      await this.#whileOpen(id, (approval) => this.#settle(approval, { error: EXPIRED }));
    }
  }

  /** A request dies with its page. */
  async dropAbandoned(onlyCallKey?: string): Promise<void> {
    for (const { id, callKey } of await this.pending.all()) {
      if (!callKey || callKey !== (onlyCallKey ?? callKey)) continue;
      await this.#perApproval.run(id, async () => {
        if (this.#callers.has(callKey)) return;
        const windowId = (await this.pending.find(id))?.windowId;
        await this.pending.remove(id);
        await closeApprovalWindow(windowId);
      });
    }
  }

  async #prepared(id: string): Promise<PendingApproval> {
    // Not in the queue of decisions, so that a slow server cannot hold up "Decline".
    await this.#perApproval.run(`prepare ${id}`, async () => {
      const approval = await this.open(id);
      const prepared =
        approval.prepared ?? (await this.handlers[approval.method].prepare?.(approval));
      if (prepared !== approval.prepared) await this.pending.update(id, { prepared });
    });
    return this.open(id);
  }

  async #carryOut(approval: PendingApproval, choice: Choice): Promise<void> {
    let outcome: SiteOutcome;
    try {
      outcome = { result: await this.handlers[approval.method].carryOut(approval, choice) };
    } catch (error) {
      if (!(error instanceof FinalError)) {
        await this.pending.update(approval.id, { choice: undefined });
        throw error;
      }
      outcome = { error: toSiteFailure(error) };
    }
    await this.coolDown.approved(approval.origin);
    await this.#settle(approval, outcome);
  }

  async #settle({ id, callKey, windowId }: PendingApproval, outcome: SiteOutcome): Promise<void> {
    await (callKey ? this.pending.update(id, { outcome }) : this.pending.remove(id));
    await closeApprovalWindow(windowId);
    this.#callers.get(callKey ?? '')?.send(outcome);
  }

  async open(id: string): Promise<PendingApproval> {
    await this.expireOverdue();
    const approval = await this.pending.find(id);
    if (approval && !approval.outcome) return approval;
    throw new TesseraError('expired', 'This request is no longer waiting for an answer.');
  }

  /** Decisions about one request take turns, and all but the first find it settled. */
  #whileOpen(id: string, act: (approval: PendingApproval) => Promise<void>): Promise<void> {
    return this.#perApproval.run(id, async () => {
      const approval = await this.pending.find(id);
      if (approval && !approval.outcome) await act(approval);
    });
  }
}
