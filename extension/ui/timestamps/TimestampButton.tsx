import { Clock } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { IntentOf } from '../../../src/wallet/writes/kinds/index.ts';
import { AccountSelect } from '../accounts/AccountSelect.tsx';
import { Button } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { Select } from '../components/fields.tsx';
import { networkInWords } from '../components/ledgers.ts';
import { useQuery } from '../state/use-query.ts';
import { beginWrite } from '../writes/flow.ts';

type TimestampButtonProps = Pick<IntentOf<'timestamp'>, 'subject' | 'content'>;

/** Shows itself only where a network that takes timestamps is configured. */
export function TimestampButton({ subject, content }: TimestampButtonProps): ReactNode {
  const networks = useQuery('networks.ledgers', {}).data?.filter((it) => it.hasTimestamps) ?? [];
  const [choosing, setChoosing] = useState(false);
  const [chosenId, setChosenId] = useState<string>();
  const [account, setAccount] = useState(0);

  const networkId = chosenId ?? networks[0]?.id;
  if (!networkId) return null;

  const review = (): void =>
    beginWrite({
      intent: { kind: 'timestamp', networkId, account, subject, content },
      verb: 'Timestamp',
      doneRoute: '/settings/timestamps',
    });

  return (
    <>
      <Button small icon={Clock} onClick={() => setChoosing(true)}>
        Timestamp
      </Button>
      {choosing && (
        <Dialog
          title="Make a timestamp"
          confirmLabel="Review"
          onConfirm={review}
          onClose={() => setChoosing(false)}
        >
          <p>It lets you prove later that this existed today, exactly as it is.</p>
          <Select
            label="Network"
            value={networkId}
            onChange={setChosenId}
            options={networks.map((it) => ({ value: it.id, label: networkInWords(it) }))}
          />
          <AccountSelect label="Account" {...{ networkId, account, setAccount }} />
        </Dialog>
      )}
    </>
  );
}
