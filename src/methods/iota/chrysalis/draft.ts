import { TesseraError } from '../../../base/errors.ts';
import type { JsonObject } from '../../../base/json.ts';
import { JCS_PROOF_TYPE } from '../../../crypto/jcs-signature.ts';
import { pack, type Packed } from './format/envelope.ts';
import { MAX_DATA_BYTES } from './format/ledger-message.ts';

/** A message before it is signed, with the size that it will have, give or take a few bytes. */
export interface Draft extends Packed {
  form: 'Integration' | 'Diff';
  body: JsonObject;
}

// As long as a real signature, and as hard to compress.
const SAMPLE_SIGNATURE =
  '4kZr8TbWq2HxN7eGd5YvPcA3mJs9FuLt6RnBy1XhKwCiE8aVgQ2oMfD7zSpU5jT3bNxH9rYe6WcLq4GmZ1vKdPsA';
/** The real signature may compress a little worse. */
const MARGIN = 32;

export async function draftOf(
  form: Draft['form'],
  body: JsonObject,
  verificationMethod: string,
): Promise<Draft> {
  const proof = { type: JCS_PROOF_TYPE, verificationMethod, signatureValue: SAMPLE_SIGNATURE };
  return { form, body, ...(await pack({ ...body, proof })) };
}

export function checkSize({ data }: Packed, limit = MAX_DATA_BYTES - MARGIN): void {
  if (data.length <= limit) return;
  throw new TesseraError(
    'too-large',
    `The document would take ${data.length} bytes when compressed, and a message holds ${limit}.`,
    { limit, actual: data.length },
  );
}

export function factsOf({ form, data, jsonBytes }: Draft): { label: string; value: string }[] {
  const count = (bytes: number): string => bytes.toLocaleString('en-US');
  return [
    { label: 'Message', value: form },
    { label: 'Size', value: `${count(jsonBytes)} bytes, about ${count(data.length)} compressed` },
  ];
}
