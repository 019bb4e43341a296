import * as v from 'valibot';
import type { Caller } from '../../src/approvals/approvals.ts';
import type { ApprovalHandler, Asked } from '../../src/approvals/handler.ts';
import { TesseraError, toFailure } from '../../src/base/errors.ts';
import { parseJson } from '../../src/base/json.ts';
import { parseWith } from '../../src/base/schema.ts';
import type { Wallet } from '../../src/wallet/wallet.ts';
import { type ApprovalMethod, SITE_REQUESTS } from '../messages/site-requests.ts';
import { MAX_CALL_LENGTH, type RelayedCall, type ToRelay } from '../messages/site-wire.ts';
import { isListed } from '../messages/table.ts';
import { type Sender, siteOriginOf } from './senders.ts';
import { toSiteFailure } from './site-errors.ts';
import type { SiteApprovals, SiteHandlers } from './site-handlers/types.ts';
import type { Tasks } from './tasks.ts';

const relayedSchema = v.object({
  callId: v.pipe(v.string(), v.maxLength(64)),
  text: v.pipe(v.string(), v.maxLength(MAX_CALL_LENGTH)),
  resumed: v.boolean(),
});

const callSchema = v.object({ method: v.string(), params: v.optional(v.unknown()) });

/** A page's port, for one call. */
interface Line {
  sender?: Sender;
  send: (message: ToRelay) => void;
  closed: Promise<void>;
}

/** The way in for web pages: sender, then schema, then access rule. */
export class SiteRouter {
  constructor(
    private readonly handlers: SiteHandlers,
    private readonly approvals: SiteApprovals,
    private readonly wallet: Pick<Wallet, 'sites' | 'blockedSites'>,
    private readonly tasks: Tasks,
  ) {}

  async serve(message: unknown, { sender, send, closed }: Line): Promise<void> {
    try {
      const origin = siteOriginOf(sender);
      const call = parseWith(relayedSchema, message, 'invalid-input', 'The request');
      const caller: Caller = {
        key: `${origin} ${call.callId}`,
        origin,
        send: (reply) => send('error' in reply ? { error: toSiteFailure(reply.error) } : reply),
      };

      this.approvals.attach(caller);
      void closed.then(() => this.approvals.detach(caller));
      if (!(await this.approvals.resume(caller))) await this.#route(caller, call);
    } catch (error) {
      if (!(error instanceof TesseraError)) console.error(error);
      send({ error: toSiteFailure(toFailure(error)) });
    }
  }

  async #route(caller: Caller, { text, resumed }: RelayedCall): Promise<void> {
    if (resumed) throw new TesseraError('expired', 'The request ended when the page was left.');
    const json = parseJson(text, 'invalid-input', 'The request');
    const { method, params } = parseWith(callSchema, json, 'invalid-input', 'The request');
    if (!isListed(SITE_REQUESTS, method)) {
      throw new TesseraError('unsupported', 'window.identity has no such method.');
    }
    await this.tasks.run(`site.${method}`, () => this.#answer(caller, method, params));
  }

  async #answer(
    caller: Caller,
    method: keyof typeof SITE_REQUESTS,
    params: unknown,
  ): Promise<void> {
    const { access, params: schema } = SITE_REQUESTS[method];
    const asked = {
      origin: caller.origin,
      params: parseWith(schema, params, 'invalid-input', `The argument of ${method}()`),
    };
    if (access === 'anyone') {
      const answer = this.handlers[method] as (asked: Asked<unknown>) => Promise<unknown>;
      caller.send({ result: await answer(asked) });
      return;
    }
    if (access === 'connected' && !(await this.wallet.sites.isConnected(caller.origin))) {
      throw new TesseraError('not-connected', `Call connect() before ${method}().`);
    }

    const handler = this.handlers[method] as ApprovalHandler<unknown>;
    await handler.screen?.(asked);
    if (await this.wallet.blockedSites.has(caller.origin)) {
      throw new TesseraError('declined', 'The request was declined.');
    }
    const result = await handler.remembered?.(asked);
    if (result !== undefined) caller.send({ result });
    else await this.approvals.ask(caller, method as ApprovalMethod, asked.params);
  }
}
