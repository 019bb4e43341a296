import { Check, Copy } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { plainText, shorten } from '../../../src/base/display/text.ts';
import { Button, IconButton } from './Button.tsx';

/** Text that someone else wrote. It cannot reorder itself or its neighbours. */
export function Quoted({ children }: { children: string }): ReactNode {
  return <bdi>{plainText(children)}</bdi>;
}

const COPIED_FOR = 1500;

function useCopy(text: string): { copied: boolean; copy: () => void } {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    const timer = copied ? setTimeout(() => setCopied(false), COPIED_FOR) : undefined;
    return () => clearTimeout(timer);
  }, [copied]);
  return {
    copied,
    copy: () => void navigator.clipboard.writeText(text).then(() => setCopied(true)),
  };
}

export function CopyButton({ text, label = 'Copy' }: { text: string; label?: string }): ReactNode {
  const { copied, copy } = useCopy(text);
  return (
    <Button icon={copied ? Check : Copy} onClick={copy}>
      {copied ? 'Copied' : label}
    </Button>
  );
}

interface IdentifierProps {
  value: string;
  /** What it is, such as "DID" or "address". */
  noun: string;
  /** For a value that the person must be able to check in full before they agree. */
  whole?: boolean;
}

/** Short at first, whole after a click, and always ready to copy. */
export function Identifier({ value, noun, whole = false }: IdentifierProps): ReactNode {
  const [expanded, setExpanded] = useState(whole);
  const { copied, copy } = useCopy(value);
  return (
    <span className="identifier" data-noun={noun} data-value={value}>
      <button
        type="button"
        aria-expanded={expanded}
        title={expanded ? 'Show less' : `Show the whole ${noun}`}
        onClick={() => setExpanded(!expanded)}
      >
        {plainText(expanded ? value : shorten(value))}
      </button>
      <IconButton
        icon={copied ? Check : Copy}
        label={copied ? 'Copied' : `Copy ${noun}`}
        to={copy}
      />
    </span>
  );
}

export function asText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value, null, 2);
}

export function RawData({ label, value }: { label: string; value: unknown }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <details className="disclosure" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{label}</summary>
      {open && (
        <>
          <pre tabIndex={0}>{plainText(asText(value))}</pre>
          <CopyButton text={asText(value)} />
        </>
      )}
    </details>
  );
}

export function PhraseWords({ phrase }: { phrase: string }): ReactNode {
  return (
    <ol className="phrase" aria-label="Recovery phrase" translate="no">
      {phrase.split(' ').map((word, index) => (
        <li key={index}>{word}</li>
      ))}
    </ol>
  );
}
