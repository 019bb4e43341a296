import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import type { Quote } from '../../../src/wallet/writes/writes.ts';
import { Button } from '../components/Button.tsx';
import { Callout, Problem } from '../components/feedback.tsx';
import { TextField } from '../components/fields.tsx';
import { Screen } from '../components/Screen.tsx';
import { call } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { useQuery } from '../state/use-query.ts';
import { useWriteFlow, type Write } from './flow.ts';
import { CostLine, QuoteView } from './QuoteView.tsx';
import { useQuote } from './use-quote.ts';
import { WriteProgress } from './WriteProgress.tsx';

const IRREVERSIBLE = {
  'gives-up-control': {
    words: 'give up control',
    warning: 'You will no longer decide who controls this identity, and cannot take this back.',
  },
  deactivates: { words: 'deactivate', warning: 'On this ledger, deactivating cannot be undone.' },
  deletes: { words: 'delete', warning: 'A deleted DID can never be brought back.' },
};

/** What the person must acknowledge by typing its `words`. */
function cautionOf(quote?: Quote): { words: string; warning: string } | undefined {
  if (quote?.alreadyPaid) {
    const warning = `${quote.alreadyPaid} has arrived. This would be a second payment.`;
    return { words: 'pay again', warning };
  }
  return quote?.effect.irreversible && IRREVERSIBLE[quote.effect.irreversible];
}

/** Every ledger write passes through here: review, agree, follow. */
export function WriteScreen({ write }: { write: Write }): ReactNode {
  const { intent, verb, lead, doneRoute } = write;
  const [, navigate] = useLocation();
  const end = useWriteFlow((flow) => flow.end);
  const quoting = useQuote(intent);
  const { writeId, reviewAgain } = quoting;
  const confirming = useAction();
  const [typed, setTyped] = useState('');

  const stored = useQuery('writes.status', { id: writeId }).data;
  const status = stored?.id === writeId ? stored : undefined;
  const caution = cautionOf(quoting.quote.data);
  const terms = caution && typed.trim().toLowerCase() !== caution.words ? undefined : quoting.terms;

  async function confirm(): Promise<void> {
    if (!terms) return;
    try {
      await call('writes.confirm', { intent, terms });
    } catch (error) {
      quoting.quote.reload();
      throw error;
    }
  }

  function finish(): void {
    end();
    navigate(doneRoute ?? ('networkId' in intent ? '/funds' : `/identities/${intent.identityId}`));
  }

  if (status) return <WriteProgress title={verb} {...{ status, finish, reviewAgain }} />;

  const footer = (
    <>
      <Problem error={confirming.error} />
      {caution && (
        <TextField label={`Type “${caution.words}” to go on`} value={typed} onChange={setTyped} />
      )}
      <CostLine quoting={quoting} />
      <Button
        tone={caution ? 'danger' : 'primary'}
        disabled={!terms}
        pending={confirming.pending}
        onClick={() => confirming.run(confirm)}
      >
        {quoting.quote.data?.price?.proposes ? 'Propose' : verb}
      </Button>
    </>
  );

  return (
    <Screen title={verb} back={end} footer={footer}>
      {lead && <p className="lead">{lead}</p>}
      {caution && <Callout tone="warning">{caution.warning}</Callout>}
      <QuoteView quoting={quoting} />
    </Screen>
  );
}
