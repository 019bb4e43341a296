import {
  Check,
  CircleAlert,
  CircleCheck,
  CirclePause,
  LoaderCircle,
  Send,
  WifiOff,
} from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { formatAmount } from '../../../src/base/display/amounts.ts';
import { plainText } from '../../../src/base/display/text.ts';
import type { WriteStatus } from '../../../src/wallet/outbox/records.ts';
import { Button } from '../components/Button.tsx';
import { Callout, Empty } from '../components/feedback.tsx';
import { Fact, Facts, Row, Rows } from '../components/rows.tsx';
import { Screen } from '../components/Screen.tsx';
import { Identifier } from '../components/text.tsx';
import { call } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';
import { HOLDS } from './UndecidedWrites.tsx';
import { WriteActions } from './WriteActions.tsx';

const RETRY_INTERVAL = 2000;

interface WriteProgressProps {
  title: string;
  status: WriteStatus;
  finish: () => void;
  reviewAgain: () => void;
}

export function WriteProgress(props: WriteProgressProps): ReactNode {
  const { title, status, finish, reviewAgain } = props;
  const { outcome, currency, transactionId } = status;
  if (!outcome) return <Undecided {...props} />;

  if (outcome.status === 'failed') {
    return (
      <Screen
        title={title}
        back={finish}
        footer={<Button onClick={reviewAgain}>Review again</Button>}
      >
        <Empty
          icon={CircleAlert}
          tone="bad"
          title={outcome.isPartial ? 'It went through only in part' : 'It did not go through'}
        >
          {plainText(outcome.failure.message)}
        </Empty>
      </Screen>
    );
  }

  const done = (
    <Button tone="primary" onClick={finish} autoFocus>
      Done
    </Button>
  );
  return (
    <Screen title={title} footer={done}>
      <Empty icon={CircleCheck} tone="good" title={plainText(status.title)}>
        The ledger has confirmed it.
      </Empty>
      <Facts>
        {currency && outcome.fee && (
          <Fact label={outcome.fee.startsWith('-') ? 'Refund' : 'Fee'}>
            {formatAmount(outcome.fee.replace('-', ''), currency)}
          </Fact>
        )}
        {outcome.blockId ? (
          <Fact label="Block">
            <Identifier value={outcome.blockId} noun="block" />
          </Fact>
        ) : (
          <Fact label="Transaction">
            <Identifier value={transactionId} noun="transaction" />
          </Fact>
        )}
      </Facts>
    </Screen>
  );
}

function Undecided({ title, status, finish }: WriteProgressProps): ReactNode {
  const { id, hold, problem, note } = status;
  const write = useQuery('writes.pending', {}).data?.find((it) => it.id === id);

  // While someone is watching, it is worth asking more often than the worker's alarm does.
  useEffect(() => {
    let isAsking = false;
    const timer = setInterval(() => {
      if (isAsking) return;
      isAsking = true;
      // A failure shows in the write's own status.
      void Promise.allSettled([call('writes.resume', {})]).then(() => (isAsking = false));
    }, RETRY_INTERVAL);
    return () => clearInterval(timer);
  }, []);

  if (hold) {
    return (
      <Screen title={title} footer={<Button onClick={finish}>Close</Button>}>
        <Empty icon={CirclePause} tone="warning" title="Not being sent">
          {plainText(write?.description ?? 'The write')} {HOLDS[hold]}
        </Empty>
        {write && <WriteActions write={write} />}
      </Screen>
    );
  }

  return (
    <Screen title={title} footer={<Button onClick={finish}>Continue in the background</Button>}>
      <Empty icon={Send} title="On its way">
        You can close the wallet. Tessera keeps going until the ledger has answered.
      </Empty>
      <Rows label="Progress">
        <Row icon={Check} tone="good" title="Signed and stored" />
        <Row
          leading={
            <span className="row-icon tone-info">
              <LoaderCircle className="spin" aria-hidden />
            </span>
          }
          title="Waiting for the ledger"
        >
          {note}
        </Row>
      </Rows>
      {problem && (
        <Callout tone="warning" icon={WifiOff}>
          {plainText(problem)} The same write will be sent again, and cannot take effect twice.
        </Callout>
      )}
      {write && (problem ?? note) && <WriteActions write={write} />}
    </Screen>
  );
}
