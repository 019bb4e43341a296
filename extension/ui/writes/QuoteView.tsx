import type { ReactNode } from 'react';
import { type Amount, type Currency, formatAmount } from '../../../src/base/display/amounts.ts';
import type { Cost } from '../../../src/did/ledger.ts';
import type { Account } from '../../../src/wallet/core/accounts.ts';
import type { Quote } from '../../../src/wallet/writes/writes.ts';
import { FaucetButton } from '../accounts/FaucetButton.tsx';
import { Option } from '../components/choices.tsx';
import { Callout, Loaded, Problem } from '../components/feedback.tsx';
import { Fact, Facts } from '../components/rows.tsx';
import { Section } from '../components/Screen.tsx';
import { Identifier, RawData } from '../components/text.tsx';
import { useQuery } from '../state/use-query.ts';
import { EarlierWrites } from './EarlierWrites.tsx';
import { EffectView } from './EffectView.tsx';
import type { Quoting } from './use-quote.ts';

/** What a write changes and what it costs. */
export function QuoteView({ quoting }: { quoting: Quoting }): ReactNode {
  const { quote: query, sponsored, setSponsored } = quoting;
  return (
    <Loaded query={query} waiting="Asking the ledger…">
      {(quote) => (
        <>
          <EffectView {...quote} />
          <EarlierWrites quote={quote} quoting={quoting} />
          {quote.price?.warning && <Callout tone="warning">{quote.price.warning}</Callout>}
          {quote.price?.proposes && (
            <Callout>
              This makes a proposal. It takes effect once enough controllers approve it, and lapses
              in about a week.
            </Callout>
          )}
          {!quote.duplicate && (
            <Section title="Cost">
              {quote.price && <Price quote={quote} sponsored={sponsored} />}
              {quote.problem?.code === 'insufficient-funds' && quote.payer ? (
                <TopUp quote={quote} payer={quote.payer} onFunded={query.reload} />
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
          )}
          {'document' in quote.effect && quote.effect.document && (
            <RawData label="New document" value={quote.effect.document} />
          )}
        </>
      )}
    </Loaded>
  );
}

/** Sits beside the button, so that nobody agrees to a cost that is scrolled out of view. */
export function CostLine({ quoting: { quote, terms } }: { quoting: Quoting }): ReactNode {
  const cost = quote.data?.price?.cost;
  if (!cost || !terms || terms.sponsored || cost.limit === '0') return null;
  return (
    <p className="hint cost-line">
      {cost.isDeposit ? 'You deposit' : 'You pay at most'} {formatAmount(cost.limit, cost.currency)}
      {cost.dataFee && ` for gas, and a data fee of about ${roughly(cost.dataFee, cost.currency)}`}
    </p>
  );
}

function Price({ quote, sponsored }: { quote: Quote; sponsored: boolean }): ReactNode {
  const { cost, facts = [] } = quote.price ?? {};
  const payer = sponsored ? 'The gas station' : quote.payer?.name;
  return (
    <Facts>
      {cost?.isDeposit && <Deposit cost={cost} />}
      {cost && !cost.isDeposit && !sponsored ? (
        <Fee cost={cost} />
      ) : (
        <Fact label="Fee">Nothing for you</Fact>
      )}
      {payer && <Fact label={cost ? 'Paid by' : 'Account'}>{payer}</Fact>}
      <Fact label="Network">{quote.network}</Fact>
      {facts.map(({ label, value }) => (
        <Fact key={label} label={label}>
          {value}
        </Fact>
      ))}
    </Facts>
  );
}

function Deposit({ cost: { estimate, currency } }: { cost: Cost }): ReactNode {
  const amount = formatAmount(estimate.replace('-', ''), currency);
  if (estimate.startsWith('-')) return <Fact label="Deposit returned">{amount}</Fact>;
  return <Fact label="Storage deposit">{amount}, returned if you delete the identity</Fact>;
}

/** The limit beside the button is exact. An estimate to 18 decimals only looks it. */
const ESTIMATE_DIGITS = 4;

function roughly(amount: Amount, currency: Currency): string {
  const digits = amount.replace('-', '');
  return formatAmount(digits.slice(0, ESTIMATE_DIGITS).padEnd(digits.length, '0'), currency);
}

function Fee({ cost: { estimate, dataFee, currency } }: { cost: Cost }): ReactNode {
  return (
    <Fact label={estimate.startsWith('-') ? 'Refund' : 'Fee'}>
      About {roughly(estimate, currency)}
      {dataFee && (
        <span className="line hint">
          The chain sets the data fee in it, and nothing can cap that.
        </span>
      )}
    </Fact>
  );
}

function TopUp(props: { quote: Quote; payer: Account; onFunded: () => void }): ReactNode {
  const {
    quote: { networkId, problem },
    payer,
    onFunded,
  } = props;
  const overview = useQuery('funds.overview', { networkId }).data;
  return (
    <>
      <Callout tone="warning">
        {problem?.message}
        <span className="line">
          <Identifier value={payer.address} noun="address" />
        </span>
      </Callout>
      {overview && <FaucetButton {...{ networkId, overview, onFunded }} account={payer.index} />}
    </>
  );
}
