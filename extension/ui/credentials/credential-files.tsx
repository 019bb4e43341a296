import { base64, base64urlnopad } from '@scure/base';
import type { ReactNode } from 'react';
import type { Encoded } from '../../../src/credentials/core/format.ts';
import type { FormatView } from '../../../src/credentials/core/registry.ts';
import { SaveButton } from '../components/files.tsx';
import { textInFile } from '../components/qr-image.ts';
import { asText } from '../components/text.tsx';
import { call } from '../state/client.ts';

/** Nothing larger is a credential, and bytes are slow to send to the worker. */
const MAX_BINARY_SIZE = 2 * 1024 * 1024;

/** A binary credential comes back in base64url. */
export function readCredentialFile(file: File): Promise<string> {
  return textInFile(file, async (bytes) =>
    bytes.length > MAX_BINARY_SIZE
      ? null
      : call('credentials.decodeFile', { bytes: base64.encode(bytes) }),
  );
}

interface SaveCredentialProps {
  title: string;
  /** A credential or a presentation. */
  encoded: Encoded;
  format: FormatView;
  label?: string;
}

export function SaveCredential({ title, encoded, format, label }: SaveCredentialProps): ReactNode {
  const words = title.toLowerCase().match(/[\p{L}\d]+/gu) ?? ['credential'];
  const name = `${words.slice(0, 6).join('-')}.${format.fileExtension}`;
  const text = asText(encoded);
  const content = format.isBinary ? new Uint8Array(base64urlnopad.decode(text)) : text;
  return <SaveButton label={label} name={name} text={content} />;
}
