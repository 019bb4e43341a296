import { hostOf } from '../../base/display/text.ts';
import { TesseraError } from '../../base/errors.ts';
import { asList, isObject } from '../../base/json.ts';
import { DAY, SECOND } from '../../base/time.ts';
import type { Encoded } from '../../credentials/core/format.ts';
import { malformed, refusal } from './failures.ts';
import type { Reply } from './session.ts';
import type { Delivery } from './types.ts';

// Not by @openid4vc, which refuses a deferral with no `interval`, as the drafts send it.

export const DEFAULT_INTERVAL = 5 * SECOND;

/** `awaited` is the transaction that was asked about, which a draft issuer does not repeat. */
export function deliveryOf({ ok, status, body }: Reply, url: string, awaited?: string): Delivery {
  const error = typeof body.error === 'string' ? body.error : undefined;
  const isPending = awaited !== undefined && (error === 'issuance_pending' || status === 202);
  if (!ok && !isPending) {
    throw error === 'invalid_transaction_id'
      ? new TesseraError('expired', `${hostOf(url)} no longer knows of this credential.`)
      : refusal(url, 'to issue the credential', error);
  }

  // Draft 13 has `credential`, draft 14 a list of them, and later texts a list of wrappers.
  const credentials = asList(body.credentials ?? body.credential).map((item) =>
    isObject(item) && 'credential' in item ? item.credential : item,
  );
  if (credentials.length > 0) {
    if (credentials.every(isEncoded)) return { credentials };
    throw malformed(url);
  }

  const transactionId = body.transaction_id ?? (isPending ? awaited : undefined);
  if (typeof transactionId !== 'string') throw malformed(url);
  const interval = typeof body.interval === 'number' ? body.interval * SECOND : DEFAULT_INTERVAL;
  return { transactionId, interval: Math.min(Math.max(interval, SECOND), DAY) };
}

function isEncoded(value: unknown): value is Encoded {
  return typeof value === 'string' || isObject(value);
}
