import { Download, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { decodeTextFile, NOT_TEXT } from '../../../src/base/display/text-file.ts';
import { Button } from './Button.tsx';

const REVOKE_DELAY = 10_000;

export function saveFile(name: string, content: BlobPart): void {
  const link = document.createElement('a');
  link.download = name;
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_DELAY);
}

interface SaveButtonProps {
  name: string;
  text: string | Uint8Array<ArrayBuffer>;
  label?: string;
}

export function SaveButton({ name, text, label = 'Save' }: SaveButtonProps): ReactNode {
  return (
    <Button icon={Download} onClick={() => saveFile(name, text)}>
      {label}
    </Button>
  );
}

/** Gives the text for bytes that are not text, if they have one. */
export type BinaryDecoder = (bytes: Uint8Array) => Promise<string | null>;

export async function readTextFile(file: File, decodeBinary?: BinaryDecoder): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = decodeTextFile(bytes) ?? (await decodeBinary?.(bytes));
  if (typeof text !== 'string') throw new Error(`${file.name} ${NOT_TEXT}`);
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
