import { ArrowDownLeft, ArrowUpRight, Coins, Pencil, Plus, RefreshCw, WifiOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { formatAmount } from '../../../src/base/display/amounts.ts';
import type { LedgerInfo } from '../../../src/wallet/identities/method-info.ts';
import type { AccountBalance, FundsOverview } from '../../../src/wallet/sync/funds.ts';
import { FaucetButton } from '../accounts/FaucetButton.tsx';
import { IconButton, LinkButton } from '../components/Button.tsx';
import { NameDialog } from '../components/Dialog.tsx';
import { Callout, Empty, Loaded, Loading } from '../components/feedback.tsx';
import { Select } from '../components/fields.tsx';
import { networkInWords } from '../components/ledgers.ts';
import { Screen } from '../components/Screen.tsx';
import { Identifier } from '../components/text.tsx';
import { call } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';
import { UndecidedWrites } from '../writes/UndecidedWrites.tsx';
import { useFundsNetwork } from './network.ts';

export function FundsScreen(): ReactNode {
  const { networks, network, choose } = useFundsNetwork();
  if (network) return <NetworkFunds key={network.id} {...{ networks, network, choose }} />;

  const action = <LinkButton href="/settings/networks">Add a network</LinkButton>;
  return (
    <Screen title="Funds">
      {networks ? (
        <Empty icon={Coins} title="No network" action={action}>
          Funds pay for publishing an identity on a ledger. Signing in and credentials are free.
        </Empty>
      ) : (
        <Loading />
      )}
    </Screen>
  );
}

interface NetworkFundsProps {
  networks?: LedgerInfo[];
  network: LedgerInfo;
  choose: (networkId: string) => void;
}

function NetworkFunds({ networks = [], network, choose }: NetworkFundsProps): ReactNode {
  const query = useQuery('funds.overview', { networkId: network.id });
  const [adding, setAdding] = useState(false);
  const actions = (
    <>
      <IconButton icon={RefreshCw} label="Refresh" to={query.reload} />
      <IconButton icon={Plus} label="New account" to={() => setAdding(true)} />
    </>
  );

  return (
    <Screen title="Funds" actions={actions}>
      <Select
        label="Network"
        hint="Funds pay for publishing. Signing in and credentials are free."
        value={network.id}
        onChange={choose}
        options={networks.map((it) => ({ value: it.id, label: networkInWords(it) }))}
      />
      <UndecidedWrites where={({ networkId }) => networkId === network.id} />
      <Loaded query={query} waiting="Asking the ledger…">
        {(overview) => (
          <>
            {overview.problem && (
              <Callout tone="warning" icon={WifiOff}>
                {overview.problem}
              </Callout>
            )}
            {overview.accounts.map((account) => (
              <AccountCard
                key={account.index}
                networkId={network.id}
                onFunded={query.reload}
                {...{ account, overview }}
              />
            ))}
          </>
        )}
      </Loaded>
      {adding && (
        <NameDialog
          title="New account"
          onSave={(name) => call('accounts.add', { name })}
          onClose={() => setAdding(false)}
        />
      )}
    </Screen>
  );
}

interface AccountCardProps {
  networkId: string;
  account: AccountBalance;
  overview: FundsOverview;
  onFunded: () => void;
}

function AccountCard({ networkId, account, overview, onFunded }: AccountCardProps): ReactNode {
  const { index, name, address, balance } = account;
  const [renaming, setRenaming] = useState(false);
  return (
    <section className="panel" aria-label={name}>
      <div>
        <div className="spread">
          <h2>{name}</h2>
          <IconButton icon={Pencil} label="Rename account" to={() => setRenaming(true)} />
        </div>
        <p className="balance">
          {balance && overview.currency ? formatAmount(balance, overview.currency) : 'Unknown'}
        </p>
        <Identifier value={address} noun="address" />
      </div>
      <div className="button-row">
        <LinkButton href={`/funds/${index}/receive`} icon={ArrowDownLeft}>
          Receive
        </LinkButton>
        <LinkButton href={`/funds/${index}/send`} icon={ArrowUpRight}>
          Send
        </LinkButton>
      </div>
      <FaucetButton account={index} {...{ networkId, overview, onFunded }} />
      {renaming && (
        <NameDialog
          title="Rename account"
          initial={name}
          onSave={(newName) => call('accounts.rename', { account: index, name: newName })}
          onClose={() => setRenaming(false)}
        />
      )}
    </section>
  );
}
