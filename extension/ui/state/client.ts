import type { Failure } from '../../../src/base/errors.ts';
import { browser } from '../../browser.ts';
import { EVERYTHING, UI_QUERIES } from '../../messages/ui-queries.ts';
import type { UiInput, UiMethod, UiReply, UiResult } from '../../messages/ui-requests.ts';
import { refetchAffected } from './query-cache.ts';

/**
 * What `call` may send again without asking, when it cannot know whether the first arrived.
 * Whatever is in `UI_QUERIES` is repeated without being listed. Nothing with a password
 * belongs here, since an attempt that is cut short counts as a wrong guess.
 */
const REPEATABLE: ReadonlySet<UiMethod> = new Set<UiMethod>([
  // Reads.
  'credentials.decodeFile',
  'credentials.export',
  'credentials.itemsIn',
  'credentials.verify',
  'diagnostics.checkNodes',
  'identities.lookUp',
  'linkage.configuration',
  'wallet.checkPhrase',
  'wallet.newPhrase',
  // Reads from a ledger or an issuer, which store what they learn.
  'credentials.recheck',
  'credentials.recheckStale',
  'identities.refresh',
  'recovery.step',
  // The second does nothing, and to miss the first would leave a door open.
  'approvals.decline',
  'wallet.lock',
]);

class CallError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

const UNANSWERED: Failure = {
  code: 'internal',
  message: 'The wallet does not answer. Try again, or restart the browser.',
};

const INTERRUPTED: Failure = {
  code: 'internal',
  message:
    'The wallet was interrupted before it could answer. See whether this took effect before ' +
    'you try again.',
};

/** Before each repeat. A message starts a new worker, but not while the old one is still stopping. */
const PAUSES = [50, 100, 200, 400, 800, 1600];

/** The UI's only way to the worker. What is safe to repeat is sent again if the worker stops. */
export async function call<Method extends UiMethod>(
  method: Method,
  params: UiInput<Method>,
): Promise<UiResult<Method>> {
  const isRepeatable = method in UI_QUERIES || REPEATABLE.has(method);
  const send = (): Promise<UiReply | undefined> =>
    browser.runtime
      .sendMessage<unknown, UiReply | undefined>({ method, params })
      .catch(() => undefined);

  let reply = await send();
  for (const pause of PAUSES) {
    if (reply || !isRepeatable) break;
    await new Promise((resolve) => setTimeout(resolve, pause));
    reply = await send();
  }
  if (reply && 'error' in reply) throw new CallError(reply.error);
  if (reply) return reply.result as UiResult<Method>;
  if (isRepeatable) throw new CallError(UNANSWERED);

  // The worker may have stored a change, and stopped before it could say so.
  void refetchAffected([EVERYTHING]);
  throw new CallError(INTERRUPTED);
}

/** For upkeep whose failure shows in the data itself, as a stale label or a waiting write. */
export function callQuietly<Method extends UiMethod>(
  method: Method,
  params: UiInput<Method>,
): void {
  call(method, params).catch(() => undefined);
}

export function failureOf(error: unknown): Failure {
  if (error instanceof CallError) return error.failure;
  return { code: 'invalid-input', message: error instanceof Error ? error.message : String(error) };
}
