import type { ReactNode } from 'react';

export function PhraseWords({ phrase }: { phrase: string }): ReactNode {
  return (
    <ol className="phrase" aria-label="Recovery phrase" translate="no">
      {phrase.split(' ').map((word, index) => (
        <li key={index}>{word}</li>
      ))}
    </ol>
  );
}
