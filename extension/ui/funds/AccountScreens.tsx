import encodeQR from 'qr';
import { type ReactNode, useState } from 'react';
import { type Currency, formatAmount, parseAmount } from '../../../src/base/display/amounts.ts';
import type { LedgerInfo } from '../../../src/wallet/identities/method-info.ts';
import type { AccountBalance } from '../../../src/wallet/sync/funds.ts';
import { AddressField } from '../accounts/AddressField.tsx';
import { Loaded, Problem } from '../components/feedback.tsx';
import { TextField } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import { Screen } from '../components/Screen.tsx';
import { CopyButton } from '../components/text.tsx';
import { useQuery } from '../state/use-query.ts';
import { beginWrite } from '../writes/flow.ts';
import { useFundsNetwork } from './network.ts';

interface RouteProps {
  index: number;
  sending: boolean;
}

interface AccountProps {
  network: LedgerInfo;
  account: AccountBalance;
  currency?: Currency;
}

export function AccountScreen(props: RouteProps): ReactNode {
  const { network } = useFundsNetwork();
  return network && <OnNetwork {...props} network={network} />;
}

function OnNetwork({ network, index, sending }: RouteProps & { network: LedgerInfo }): ReactNode {
  const query = useQuery('funds.overview', { networkId: network.id });
  const account = query.data?.accounts[index];
  if (!query.data || !account) {
    return (
      <Screen title={sending ? 'Send' : 'Receive'} back="/funds">
        <Loaded query={query} />
      </Screen>
    );
  }

  const { currency, problem } = query.data;
  if (!sending) return <Receive {...{ network, account, currency }} />;
  if (currency) return <Send {...{ network, account, currency }} />;
  return (
    <Screen title="Send funds" back="/funds">
      <Problem error={{ code: 'unreachable', message: problem ?? '' }} retry={query.reload} />
    </Screen>
  );
}

function Receive({ network, account, currency }: AccountProps): ReactNode {
  const image = `data:image/svg+xml,${encodeURIComponent(encodeQR(account.address, 'svg'))}`;
  return (
    <Screen
      title="Receive"
      back="/funds"
      footer={<CopyButton text={account.address} label="Copy address" />}
    >
      <p className="lead">
        Send {currency?.symbol ?? 'funds'} on {network.name} to “{account.name}” at this address.
      </p>
      <img className="qr" src={image} alt="The address as a QR code" />
      <p className="whole-address">{account.address}</p>
    </Screen>
  );
}

function Send({ network, account, currency }: Required<AccountProps>): ReactNode {
  const [to, setTo] = useState('');
  const [typed, setTyped] = useState('');

  function review(): void {
    const parsed = parseAmount(typed, currency);
    if ('problem' in parsed) throw new Error(parsed.problem);
    beginWrite({
      intent: { kind: 'send', networkId: network.id, account: account.index, to, ...parsed },
      verb: 'Send',
    });
  }

  return (
    <FormScreen title="Send funds" back="/funds" submitLabel="Review" onSubmit={review}>
      <AddressField label="To" networkId={network.id} value={to} onChange={setTo} />
      <TextField
        label={`Amount in ${currency.symbol}`}
        hint={
          account.balance && `“${account.name}” has ${formatAmount(account.balance, currency)}.`
        }
        inputMode="decimal"
        value={typed}
        onChange={setTyped}
      />
    </FormScreen>
  );
}
