import { Droplets, ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FundsOverview } from '../../../src/wallet/sync/funds.ts';
import { ActionButton } from '../components/Form.tsx';
import { call } from '../state/client.ts';

interface FaucetButtonProps {
  networkId: string;
  account: number;
  overview: FundsOverview;
  onFunded: () => void;
}

export function FaucetButton(props: FaucetButtonProps): ReactNode {
  const { networkId, account, overview, onFunded } = props;

  async function ask(): Promise<void> {
    await call('funds.askFaucet', { networkId, account });
    onFunded();
  }

  if (overview.hasFaucet) {
    return (
      <ActionButton icon={Droplets} work={ask}>
        Get free test funds
      </ActionButton>
    );
  }

  const page = overview.accounts.find(({ index }) => index === account)?.faucetPage;
  return (
    page && (
      <a className="button button-plain" href={page} target="_blank" rel="noreferrer">
        <ExternalLink aria-hidden /> Get free test funds
      </a>
    )
  );
}
