import { hasCode, TesseraError } from '../../base/errors.ts';
import { withClosingTilde } from '../../credentials/sd-jwt/index.ts';
import { itemsIn } from '../../credentials/text.ts';
import type { Credentials } from './credentials.ts';

export type ImportResult =
  | { outcome: 'added' | 'duplicate'; id: string; title: string }
  | { outcome: 'refused'; reason: string };

const MAX_TEXT_LENGTH = 48 * 1024 * 1024;

/** One result for each item in the text, in order. A bad item does not stop the rest. */
export async function importCredentials(
  credentials: Credentials,
  text: string,
): Promise<ImportResult[]> {
  let items: unknown[];
  try {
    if (text.length > MAX_TEXT_LENGTH)
      throw new TesseraError('too-large', 'It is larger than 48 MB.');
    items = itemsIn(text);
  } catch (error) {
    return [refusal(error)];
  }
  if (items.length === 0) return [{ outcome: 'refused', reason: 'It is empty.' }];

  const results: ImportResult[] = [];
  for (const item of items) {
    try {
      const { isNew, ...stored } = await credentials.store(withClosingTilde(item));
      results.push({ outcome: isNew ? 'added' : 'duplicate', ...stored });
    } catch (error) {
      results.push(refusal(error));
    }
  }
  return results;
}

function refusal(error: unknown): ImportResult {
  if (!(error instanceof TesseraError) || hasCode(error, 'locked')) throw error;
  return { outcome: 'refused', reason: error.message };
}
