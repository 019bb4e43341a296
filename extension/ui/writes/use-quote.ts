import { useState } from 'react';
import type { Intent } from '../../../src/wallet/writes/kinds/index.ts';
import type { Terms } from '../../../src/wallet/writes/plan.ts';
import type { UiResult } from '../../messages/ui-requests.ts';
import { type Query, useQuery } from '../state/use-query.ts';

export interface Quoting {
  quote: Query<UiResult<'writes.quote'>>;
  sponsored: boolean;
  setSponsored: (sponsored: boolean) => void;
  /** What agreeing now would mean. Undefined while there is nothing that could be agreed to. */
  terms?: Terms;
  writeId: string;
  /** Begins a new write with a new quote, since an id stands for one attempt. */
  reviewAgain: () => void;
  /** Turns to an earlier write that the person has chosen to send in place of this one. */
  followWrite: (writeId: string) => void;
}

export function useQuote(intent: Intent): Quoting {
  const [sponsored, setSponsored] = useState(false);
  const [writeId, setWriteId] = useState<string>(() => crypto.randomUUID());
  const quote = useQuery('writes.quote', { intent, sponsored });
  const { price, fingerprint = '' } = (!quote.loading && quote.data) || {};
  const terms = price && { fingerprint, costLimit: price.cost?.limit ?? '0', sponsored, writeId };

  function reviewAgain(): void {
    setWriteId(crypto.randomUUID());
    quote.reload();
  }

  return { quote, sponsored, setSponsored, terms, writeId, reviewAgain, followWrite: setWriteId };
}
