import * as v from 'valibot';
import { TesseraError } from '../base/errors.ts';
import { parseWith } from '../base/schema.ts';
import { jsonFromBytes, toUtf8 } from '../crypto/encoding.ts';
import { wrappedKeySchema } from './password.ts';
import type { Store } from './store.ts';

export const HEADER_NAME = 'header';

const versionSchema = v.object({ version: v.pipe(v.number(), v.integer(), v.minValue(1)) });
const headerSchema = v.object({ ...versionSchema.entries, password: wrappedKeySchema });

/** The only entry that is stored in the clear. */
export type Header = v.InferOutput<typeof headerSchema>;

export function encodeHeader(header: Header): Uint8Array {
  return toUtf8(JSON.stringify(header));
}

export async function readHeader(store: Store, newestVersion: number): Promise<Header> {
  const what = "The wallet's stored header";
  const bytes = await store.get(HEADER_NAME);
  if (!bytes) throw new TesseraError('not-set-up', 'The wallet has not been set up yet.');

  const json = jsonFromBytes(bytes, 'damaged-vault', what);
  if (parseWith(versionSchema, json, 'damaged-vault', what).version > newestVersion) {
    throw new TesseraError(
      'newer-format',
      'This wallet was saved by a newer Tessera. Update the extension to open it.',
    );
  }
  return parseWith(headerSchema, json, 'damaged-vault', what);
}
