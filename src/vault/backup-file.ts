import { randomBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { TesseraError } from '../base/errors.ts';
import { withoutFence } from '../base/json.ts';
import { base64, toUtf8 } from '../crypto/encoding.ts';
import { importAesKey, seal, unseal } from './aes-gcm.ts';
import { newerFormatError, hasRightChecksum, withChecksum } from './header.ts';
import { type KdfCost, unwrapKey, wrapKey, wrappedKeySchema } from './password.ts';
import type { PlainRecord } from './record-cipher.ts';
import type { Migration } from './records.ts';
import { RecordSet } from './record-set.ts';

const FORMAT = 'tessera-backup';
/** Of the file's own layout. The records in it have the vault's version. */
const LAYOUT = 1;

const versionsSchema = v.looseObject({
  format: v.literal(FORMAT),
  layout: v.number(),
  version: v.pipe(v.number(), v.integer(), v.minValue(1)),
});

const fileSchema = v.looseObject({
  ...versionsSchema.entries,
  key: wrappedKeySchema,
  data: v.string(),
  checksum: v.string(),
});

const recordsSchema = v.array(
  v.object({ collection: v.string(), id: v.string(), record: v.unknown() }),
);

export async function writeBackup(
  records: PlainRecord[],
  password: string,
  { version, kdfCost }: { version: number; kdfCost: KdfCost },
): Promise<string> {
  const key = randomBytes(32);
  const sealed = await seal(
    await importAesKey(key),
    sealNameFor(version),
    toUtf8(JSON.stringify(records)),
  );
  const file = withChecksum({
    format: FORMAT,
    layout: LAYOUT,
    version,
    key: await wrapKey(key, password, kdfCost),
    data: base64.encode(sealed),
  });
  return `${JSON.stringify(file, null, 2)}\n`;
}

/** Gives the records in the current format. It touches nothing that is stored. */
export async function readBackup(
  text: string,
  password: string,
  migrations: Migration[],
): Promise<RecordSet> {
  const file = jsonIn(text);
  if (hasNewerLayout(file)) throw newerFormatError('The backup');
  if (!v.is(fileSchema, file) || !hasRightChecksum(file)) {
    throw text.includes(FORMAT) || text.includes('"sealedKey"')
      ? damaged()
      : new TesseraError('invalid-input', 'The file is not a Tessera backup.');
  }
  if (file.version > migrations.length + 1) throw newerFormatError('The backup');

  const key = await importAesKey(await unwrapKey(file.key, password));
  const plain = await unseal(key, sealNameFor(file.version), bytesIn(file.data));
  const list = plain && jsonIn(new TextDecoder().decode(plain));
  if (!v.is(recordsSchema, list)) throw damaged();

  const records = new RecordSet(list);
  for (const migration of migrations.slice(file.version - 1)) await migration(records);
  return records;
}

/** A later layout may have another checksum, but one that fits ours shows a damaged number. */
function hasNewerLayout(file: unknown): boolean {
  if (!v.is(versionsSchema, file) || file.layout <= LAYOUT) return false;
  const asOurs = { ...file, layout: LAYOUT };
  return !(v.is(fileSchema, asOurs) && hasRightChecksum(asOurs));
}

function sealNameFor(version: number): string {
  return `${FORMAT} ${version}`;
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(withoutFence(text));
  } catch {
    return undefined;
  }
}

function bytesIn(text: string): Uint8Array {
  try {
    return base64.decode(text);
  } catch {
    throw damaged();
  }
}

function damaged(): TesseraError {
  return new TesseraError(
    'damaged-backup',
    'The backup is damaged or cut short. Try another copy.',
  );
}
