import { hasCode, TesseraError } from '../../base/errors.ts';
import { inParallel } from '../../base/in-parallel.ts';
import type { FormatRegistry } from '../../credentials/core/registry.ts';
import { itemsIn } from '../../credentials/verification/pasted-text.ts';
import type { Credentials } from './credentials.ts';
import { titleFor } from './records.ts';

export type ImportResult = { outcome: 'added' | 'duplicate'; id: string; title: string } | Refusal;

interface Refusal {
  outcome: 'refused';
  reason: string;
}

const MAX_TEXT_LENGTH = 48 * 1024 * 1024;
/** Each may have its issuer looked up. */
const CHECKED_AT_ONCE = 4;

export function importableItems(text: string, formats: FormatRegistry): unknown[] {
  if (text.length > MAX_TEXT_LENGTH) {
    const details = { limit: MAX_TEXT_LENGTH, actual: text.length };
    throw new TesseraError('too-large', 'The text is larger than 48 MB.', details);
  }
  const items = itemsIn(text, formats);
  if (items.length === 0) throw new TesseraError('invalid-input', 'The text is empty.');
  return items.map((item) =>
    typeof item === 'string'
      ? formats.all.reduce((token, format) => format.repair?.(token) ?? token, item)
      : item,
  );
}

/** One result for each item in the text, in order. A bad item does not stop the rest. */
export async function importCredentials(
  credentials: Credentials,
  text: string,
): Promise<ImportResult[]> {
  let items: unknown[];
  try {
    items = importableItems(text, credentials.formats);
  } catch (error) {
    return [refusal(error)];
  }

  const checked = await inParallel(
    items,
    (item) => credentials.recordFor([item]).catch(refusal),
    CHECKED_AT_ONCE,
  );
  const added = await credentials.keep(checked.flatMap((it) => ('outcome' in it ? [] : it)));
  return checked.map((it) =>
    'outcome' in it
      ? it
      : { outcome: added.has(it) ? 'added' : 'duplicate', id: it.id, title: titleFor(it) },
  );
}

function refusal(error: unknown): Refusal {
  if (!(error instanceof TesseraError) || hasCode(error, 'locked')) throw error;
  return { outcome: 'refused', reason: error.message };
}
