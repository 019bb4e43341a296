import { Clock } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Receipt } from '../../../src/wallet/timestamps/receipt.ts';
import { AccountSelect } from '../accounts/AccountSelect.tsx';
import { Button } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { Select } from '../components/fields.tsx';
import { methodInWords } from '../components/ledgers.ts';
import { useQuery } from '../state/use-query.ts';
import { beginWrite } from '../writes/flow.ts';

interface TimestampButtonProps {
  /** Such as `version 3 of “Work”`. */
  title: string;
  content: Receipt['content'];
}

/** Shows itself only where a network that takes timestamps is configured. */
export function TimestampButton({ title, content }: TimestampButtonProps): ReactNode {
  const methods = useQuery('networks.methods', {}).data?.filter((it) => it.hasTimestamps) ?? [];
  const [choosing, setChoosing] = useState(false);
  const [chosenId, setChosenId] = useState<string>();
  const [account, setAccount] = useState(0);

  const methodId = chosenId ?? methods[0]?.id;
  if (!methodId) return null;

  const review = (): void =>
    beginWrite({
      intent: { kind: 'timestamp', methodId, account, title, content },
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
            value={methodId}
            onChange={setChosenId}
            options={methods.map((it) => ({ value: it.id, label: methodInWords(it) }))}
          />
          <AccountSelect label="Account" {...{ methodId, account, setAccount }} />
        </Dialog>
      )}
    </>
  );
}
