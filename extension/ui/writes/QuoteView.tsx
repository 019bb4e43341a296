import type { ReactNode } from 'react';
import { formatAmount } from '../../../src/base/display/amounts.ts';
import type { Cost } from '../../../src/did/ledger.ts';
import type { Quote } from '../../../src/wallet/writes/writes.ts';
import { Option } from '../components/choices.tsx';
import { Callout, Loaded, Problem } from '../components/feedback.tsx';
import { Fact, Facts } from '../components/rows.tsx';
import { Section } from '../components/Screen.tsx';
import { Identifier, RawData } from '../components/text.tsx';
import { FaucetButton } from '../funds/FaucetButton.tsx';
import { useQuery } from '../state/use-query.ts';
import { EffectView } from './EffectView.tsx';
import type { Quoting } from './use-quote.ts';

/** What a write changes and what it costs. */
export function QuoteView({ quoting }: { quoting: Quoting }): ReactNode {
  const { quote: query, sponsored, setSponsored } = quoting;
  return (
    <Loaded query={query} waiting="Asking the ledger…">
      {(quote) => (
        <>
          <EffectView effect={quote.effect} methodId={quote.methodId} />
          {quote.price?.proposes && (
            <Callout>
              This makes a proposal. It takes effect once enough controllers approve it, and lapses
              in about a week.
            </Callout>
          )}
          <Section title="Cost">
            {quote.price && <Price quote={quote} cost={quote.price.cost} sponsored={sponsored} />}
            {quote.problem?.code === 'insufficient-funds' ? (
              <TopUp quote={quote} onFunded={query.reload} />
            ) : (
              <Problem error={quote.problem} retry={query.reload} />
            )}
            {quote.canSponsor && (
              <div className="rows">
                <Option
                  title="Let the gas station pay"
                  checked={sponsored}
                  onChange={setSponsored}
                />
              </div>
            )}
          </Section>
          {quote.effect.document && <RawData label="New document" value={quote.effect.document} />}
        </>
      )}
    </Loaded>
  );
}

/** Sits beside the button, so that nobody agrees to a cost that is scrolled out of view. */
export function CostLine({ quoting: { quote, terms } }: { quoting: Quoting }): ReactNode {
  const cost = quote.data?.price?.cost;
  if (!cost || !terms || terms.sponsored) return null;
  return (
    <p className="hint cost-line">You pay at most {formatAmount(cost.limit, cost.currency)}</p>
  );
}

function Price(props: { quote: Quote; cost: Cost; sponsored: boolean }): ReactNode {
  const { estimate, currency } = props.cost;
  const isRefund = estimate.startsWith('-');
  return (
    <Facts>
      <Fact label={isRefund && !props.sponsored ? 'Refund' : 'Fee'}>
        {props.sponsored
          ? 'Nothing for you'
          : `About ${formatAmount(estimate.replace('-', ''), currency)}`}
      </Fact>
      <Fact label="Paid by">{props.sponsored ? 'The gas station' : props.quote.payer.name}</Fact>
      <Fact label="Network">{props.quote.network}</Fact>
    </Facts>
  );
}

function TopUp({ quote, onFunded }: { quote: Quote; onFunded: () => void }): ReactNode {
  const { methodId, payer, problem } = quote;
  const overview = useQuery('funds.overview', { methodId }, { live: false }).data;
  return (
    <>
      <Callout tone="warning">
        {problem?.message}
        <span className="line">
          <Identifier value={payer.address} noun="address" />
        </span>
      </Callout>
      {overview && <FaucetButton {...{ methodId, overview, onFunded }} account={payer.index} />}
    </>
  );
}
