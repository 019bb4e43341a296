import { Droplets, ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FundsOverview } from '../../../src/wallet/sync/funds.ts';
import { Button } from '../components/Button.tsx';
import { Problem } from '../components/feedback.tsx';
import { call } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';

interface FaucetButtonProps {
  networkId: string;
  account: number;
  overview: FundsOverview;
  onFunded: () => void;
}

export function FaucetButton(props: FaucetButtonProps): ReactNode {
  const { networkId, account, overview, onFunded } = props;
  const { run, pending, error } = useAction();

  async function ask(): Promise<void> {
    await call('funds.askFaucet', { networkId, account });
    onFunded();
  }

  if (overview.hasFaucet) {
    return (
      <>
        <Button icon={Droplets} pending={pending} onClick={() => run(ask)}>
          Get free test funds
        </Button>
        <Problem error={error} />
      </>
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
