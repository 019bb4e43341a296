import { type ReactNode, useState } from 'react';
import { FileButton } from './files.tsx';

interface DropZoneProps {
  multiple?: boolean;
  onFiles: (files: [File, ...File[]]) => void;
  children: ReactNode;
}

/** Takes files that are dropped on it, pasted into it or chosen with its button. */
export function DropZone({ multiple, onFiles, children }: DropZoneProps): ReactNode {
  const [isOver, setIsOver] = useState(false);

  function take(event: { preventDefault(): void }, files: FileList): void {
    const [first, ...rest] = files;
    setIsOver(false);
    if (!first) return;
    event.preventDefault();
    onFiles([first, ...rest]);
  }

  return (
    <div
      className="drop-zone"
      data-over={isOver}
      onDragOver={(event) => {
        event.preventDefault();
        setIsOver(true);
      }}
      onDragLeave={() => setIsOver(false)}
      onDrop={(event) => take(event, event.dataTransfer.files)}
      onPaste={(event) => take(event, event.clipboardData.files)}
    >
      {children}
      <div className="spread">
        <p className="hint">
          Or drop {multiple ? 'files' : 'a file'} here. A picture of a QR code works too.
        </p>
        <FileButton
          label={multiple ? 'Choose files' : 'Choose a file'}
          {...{ multiple, onFiles }}
        />
      </div>
    </div>
  );
}
