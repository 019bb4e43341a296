import { Download, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { decodeTextFile, NOT_TEXT } from '../../../src/base/display/text-file.ts';
import type { Encoded } from '../../../src/credentials/core/format.ts';
import { Button } from './Button.tsx';

const REVOKE_DELAY = 10_000;

export function saveFile(name: string, text: string): void {
  const link = document.createElement('a');
  link.download = name;
  link.href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_DELAY);
}

interface SaveButtonProps {
  name: string;
  text: string;
  label?: string;
}

export function SaveButton({ name, text, label = 'Save' }: SaveButtonProps): ReactNode {
  return (
    <Button icon={Download} onClick={() => saveFile(name, text)}>
      {label}
    </Button>
  );
}

export async function readTextFile(file: File): Promise<string> {
  const text = decodeTextFile(new Uint8Array(await file.arrayBuffer()));
  if (text === undefined) throw new Error(`${file.name} ${NOT_TEXT}`);
  return text;
}

interface FileButtonProps {
  label: string;
  multiple?: boolean;
  onFiles: (files: [File, ...File[]]) => void;
}

export function FileButton({ label, multiple, onFiles }: FileButtonProps): ReactNode {
  return (
    <label className="button button-plain file-button">
      <Upload aria-hidden /> {label}
      <input
        type="file"
        className="visually-hidden"
        multiple={multiple}
        onChange={({ target }) => {
          const [first, ...rest] = target.files ?? [];
          if (first) onFiles([first, ...rest]);
          // Choosing the same file again must count as a change.
          target.value = '';
        }}
      />
    </label>
  );
}

/** For saving a credential or a presentation. */
export function fileNameFor(title: string, encoded: Encoded): string {
  const words = title.toLowerCase().match(/[\p{L}\d]+/gu) ?? ['credential'];
  return `${words.slice(0, 6).join('-')}.${typeof encoded === 'string' ? 'jwt' : 'json'}`;
}
