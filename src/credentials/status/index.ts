import { TesseraError } from '../../base/errors.ts';
import { asList, type JsonObject } from '../../base/json.ts';
import { type Check, invalidCredential, reasonsFor, verdictOf } from '../core/checks.ts';
import type { VerifyContext } from '../core/format.ts';
import { standingInBitstring } from './bitstring-list.ts';
import type { Standing } from './entry.ts';
import type { ListContext } from './published-list.ts';
import { REVOCATION_SERVICE_TYPE, standingInBitmap } from './revocation-bitmap.ts';
import { standingInTokenList } from './token-list.ts';

/** Each entry can cost a request to an address of the issuer's choosing. */
const MAX_STATUS_ENTRIES = 8;

/** One check for each status entry. Only a list that can be trusted makes it valid or invalid. */
export function checkStatus(
  status: JsonObject[],
  issuer: string,
  context: VerifyContext,
): Promise<Check[]> {
  const checkListStatus = (url: string, own: JsonObject[]): Promise<void> =>
    checkOwnStatusOfList(url, own, issuer, context);
  return checkEntries(status, issuer, { ...context, checkListStatus });
}

/** A list may have a status too, in itself or in another list. The trail is followed one step. */
async function checkOwnStatusOfList(
  url: string,
  status: JsonObject[],
  issuer: string,
  context: VerifyContext,
): Promise<void> {
  const checkListStatus = async (next: string, further: JsonObject[]): Promise<void> => {
    if (further.length === 0 || next === url) return;
    throw new TesseraError('unsupported', 'The status depends on too long a chain of lists.');
  };
  const checks = await checkEntries(status, issuer, { ...context, checkListStatus });
  if (verdictOf(checks) === 'valid') return;
  throw invalidCredential(`The status list has a status of its own. ${reasonsFor(checks)}`);
}

async function checkEntries(
  status: JsonObject[],
  issuer: string,
  context: ListContext,
): Promise<Check[]> {
  const checks = await Promise.all(
    status.slice(0, MAX_STATUS_ENTRIES).map((entry) => checkEntry(entry, issuer, context)),
  );
  if (status.length <= MAX_STATUS_ENTRIES) return checks;
  return [...checks, couldNotCheck(`There are more than ${MAX_STATUS_ENTRIES} status entries.`)];
}

async function checkEntry(entry: JsonObject, issuer: string, context: ListContext): Promise<Check> {
  try {
    const status = await standingOf(entry, issuer, context);
    if (status === 'valid') return { name: 'status', outcome: 'valid' };
    return {
      name: 'status',
      outcome: 'invalid',
      status,
      reason: `The issuer has ${status} the credential.`,
    };
  } catch (error) {
    if (error instanceof TesseraError) return couldNotCheck(error.message);
    throw error;
  }
}

function standingOf(entry: JsonObject, issuer: string, context: ListContext): Promise<Standing> {
  const types = asList(entry.type);
  if (types.includes(REVOCATION_SERVICE_TYPE)) return standingInBitmap(entry, issuer, context);
  if (types.includes('BitstringStatusListEntry')) {
    return standingInBitstring(entry, 'BitstringStatusListCredential', issuer, context);
  }
  if (types.includes('StatusList2021Entry')) {
    return standingInBitstring(entry, 'StatusList2021Credential', issuer, context);
  }
  if ('status_list' in entry) return standingInTokenList(entry.status_list, issuer, context);
  throw new TesseraError('unsupported', 'Tessera cannot read this kind of status list.');
}

function couldNotCheck(cause: string): Check {
  const reason = `The status could not be checked. ${cause}`;
  return { name: 'status', outcome: 'unknown', reason };
}
