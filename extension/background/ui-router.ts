import * as v from 'valibot';
import { hasCode, TesseraError, toFailure } from '../../src/base/errors.ts';
import { parseWith } from '../../src/base/schema.ts';
import { isListed } from '../messages/table.ts';
import { UI_REQUESTS, type UiReply } from '../messages/ui-requests.ts';
import type { Sender } from './senders.ts';
import type { Tasks } from './tasks.ts';
import type { UiHandlers } from './ui-handlers.ts';

const messageSchema = v.object({ method: v.string(), params: v.unknown() });

/** The way in for the wallet's own pages, which are known by their origin and nothing else. */
export async function routeUiMessage(
  handlers: UiHandlers,
  tasks: Tasks,
  message: unknown,
  sender: Sender,
): Promise<UiReply> {
  try {
    if (sender.origin !== location.origin) {
      throw new TesseraError('forbidden', "Only the wallet's own pages may send its messages.");
    }
    const { method, params } = parseWith(messageSchema, message, 'invalid-input', 'The message');
    if (!isListed(UI_REQUESTS, method)) {
      throw new TesseraError('unsupported', `The wallet has no message “${method}”.`, {
        feature: method,
      });
    }

    const handler = handlers[method] as (params: unknown) => unknown;
    const checked = parseWith(UI_REQUESTS[method].params, params, 'invalid-input', 'The input');
    return { result: await tasks.run(method, () => handler(checked)) };
  } catch (error) {
    // The browser's own words for a storage failure are only in its cause.
    if (!(error instanceof TesseraError) || hasCode(error, 'storage')) console.error(error);
    return { error: toFailure(error) };
  }
}
