import { hostOf } from '../../base/display/text.ts';
import { orThrow, TesseraError } from '../../base/errors.ts';
import { DAY, MINUTE } from '../../base/time.ts';
import { fromAnyBase64, fromUtf8 } from '../../crypto/encoding.ts';
import { partyNamedBy } from '../../did/did.ts';
import { invalidCredential } from '../core/checks.ts';
import type { Conditions } from '../core/conditions.ts';
import type { Proven, VerifyContext } from '../core/format.ts';
import { checkValidity } from '../core/validity.ts';

const DEFAULT_LIFETIME = 5 * MINUTE;
const MAX_LIFETIME = DAY;

/** A signed list from the web: taken apart, and not yet trusted. */
export interface PublishedList extends Conditions {
  /** How long its issuer lets a copy be used, in milliseconds. */
  timeToLive?: number;
  checkSignature(context: VerifyContext): Promise<Proven>;
}

export interface ListContext extends VerifyContext {
  /** Throws unless the status entries that a list has of its own are all clear. */
  checkListStatus(url: string, status: Conditions['status']): Promise<void>;
}

export interface ListSource<List extends PublishedList> {
  url: string;
  accept: string;
  /** Throws unless the text is the list that the credential means. */
  parse(body: string): List;
}

/** A list that is signed, in date and not itself revoked, from the cache if that has a fresh one. */
export async function trustedList<List extends PublishedList>(
  source: ListSource<List>,
  context: ListContext,
): Promise<List> {
  let list = await cachedList(source, context);
  if (!list) {
    const body = await download(source, context);
    list = source.parse(body);
    await checkTrust(list, context);
    await context.listCache?.set(source.url, body);
  }
  await context.checkListStatus(source.url, list.status);
  return list;
}

async function cachedList<List extends PublishedList>(
  source: ListSource<List>,
  context: VerifyContext,
): Promise<List | undefined> {
  const copy = await context.listCache?.get(source.url);
  if (!copy || !context.listCache) return undefined;

  try {
    const list = source.parse(copy.body);
    if (!isFresh(list, copy.fetchedAt, context.listCache.now())) return undefined;
    await checkTrust(list, context);
    return list;
  } catch (error) {
    // The issuer may have changed its key since, and published the list again.
    if (error instanceof TesseraError) return undefined;
    throw error;
  }
}

function isFresh(list: PublishedList, fetchedAt: number, now: number): boolean {
  const lifetime = Math.min(list.timeToLive ?? DEFAULT_LIFETIME, MAX_LIFETIME);
  return now >= fetchedAt && now < Math.min(fetchedAt + lifetime, list.validUntil ?? Infinity);
}

async function download(
  { url, accept }: ListSource<PublishedList>,
  { fetchOutside }: VerifyContext,
): Promise<string> {
  const reply = await fetchOutside(url, { headers: { accept } });
  if (!reply.ok) {
    const message = `The list's server answered with HTTP ${reply.status}.`;
    throw new TesseraError('unreachable', message, { host: hostOf(url), httpStatus: reply.status });
  }
  const problem = 'The status list is not text.';
  return orThrow(() => fromUtf8(reply.body), 'invalid-credential', problem).trim();
}

async function checkTrust(list: PublishedList, context: VerifyContext): Promise<void> {
  const { outcome, reason = '' } = checkValidity(list, context.at, 'The list');
  if (outcome !== 'valid') throw invalidCredential(`The status list is not in date. ${reason}`);

  await list.checkSignature(context).catch((error: unknown) => {
    if (!(error instanceof TesseraError)) throw error;
    throw invalidCredential(`The status list cannot be trusted. ${error.message}`);
  });
}

export function checkSameIssuer(ofList: string, ofCredential: string): void {
  if (partyNamedBy(ofList) !== ofCredential)
    throw invalidCredential('The status list is from another issuer.');
}

export function packedBytesOf(encoded: string): Uint8Array {
  const problem = 'The status list is not base64.';
  return orThrow(() => fromAnyBase64(encoded), 'invalid-credential', problem);
}

export function checkWithinList(list: Uint8Array, index: number, bitsEach: number): void {
  if ((index + 1) * bitsEach <= list.length * 8) return;
  throw invalidCredential(`The status list is too short to have an entry ${index}.`);
}
