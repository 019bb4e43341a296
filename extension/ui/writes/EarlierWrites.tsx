import type { ReactNode } from 'react';
import { plainText } from '../../../src/base/display/text.ts';
import type { Quote } from '../../../src/wallet/writes/writes.ts';
import { Callout } from '../components/feedback.tsx';
import type { Quoting } from './use-quote.ts';
import { WriteActions } from './WriteActions.tsx';

/** How the write under review stands to those that the ledger has not decided. */
export function EarlierWrites({ quote, quoting }: { quote: Quote; quoting: Quoting }): ReactNode {
  const { duplicate, problem, supersedes = [], effect } = quote;
  if (duplicate) {
    return (
      <Callout tone="warning">
        {plainText(`${problem?.message} ${duplicate.note ?? ''}`)} Decide about that one first:
        <WriteActions
          write={duplicate}
          onSentAgain={() => quoting.followWrite(duplicate.id)}
          onDismissed={quoting.reviewAgain}
        />
      </Callout>
    );
  }
  // Its view names the write that it replaces.
  if (effect.kind === 'replacement') return null;
  return supersedes.map((description, index) => (
    <Callout key={index}>
      {plainText(description)} is not through. This write takes its place, so at most one of the two
      takes effect.
    </Callout>
  ));
}
