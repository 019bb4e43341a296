import { Clock, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { capitalised } from '../../../src/base/display/text.ts';
import type { TimestampEntry } from '../../../src/wallet/timestamps/timestamps.ts';
import { IconButton } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { Empty, Loaded } from '../components/feedback.tsx';
import { SaveButton } from '../components/files.tsx';
import { LongList } from '../components/LongList.tsx';
import { RowContent } from '../components/rows.tsx';
import { Screen } from '../components/Screen.tsx';
import { asText, Quoted } from '../components/text.tsx';
import { formatTime } from '../components/time.ts';
import { call } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';
import { TimestampView } from './TimestampView.tsx';

const LIST = '/settings/timestamps';

export function TimestampList(): ReactNode {
  const query = useQuery('timestamps.list', {});
  return (
    <Screen title="Timestamps" back="/settings">
      <Loaded query={query}>
        {(records) =>
          records.length === 0 ? (
            <Empty icon={Clock} title="No timestamps yet">
              Open a credential or an identity and choose Timestamp. The receipt is kept here.
            </Empty>
          ) : (
            <LongList label="Receipts" items={records}>
              {({ id, title, madeAt }) => (
                <RowContent
                  icon={Clock}
                  title={<Quoted>{capitalised(title)}</Quoted>}
                  to={`${LIST}/${id}`}
                >
                  {formatTime(madeAt)}
                </RowContent>
              )}
            </LongList>
          )
        }
      </Loaded>
    </Screen>
  );
}

export function TimestampScreen({ id }: { id: string }): ReactNode {
  const { data: record, loading } = useQuery('timestamps.detail', { id });
  if (loading) return null;
  return record ? <ReceiptScreen record={record} /> : <TimestampList />;
}

function ReceiptScreen({ record: { id, title, receipt } }: { record: TimestampEntry }): ReactNode {
  const [, navigate] = useLocation();
  const [deleting, setDeleting] = useState(false);
  const text = asText(receipt);
  const check = useQuery('timestamps.check', { text });

  async function remove(): Promise<void> {
    await call('timestamps.delete', { id });
    navigate(LIST);
  }

  return (
    <Screen
      title="Timestamp"
      back={LIST}
      actions={<IconButton icon={Trash2} label="Delete" to={() => setDeleting(true)} />}
      footer={<SaveButton label="Save the receipt" name="timestamp-receipt.json" text={text} />}
    >
      <p className="lead">
        The receipt holds a whole copy of <Quoted>{title}</Quoted>. Whoever you give it to can read
        that, and check it on Tessera’s Verify page.
      </p>
      <Loaded query={check} waiting="Asking the ledger…">
        {(report) => report && <TimestampView report={report} />}
      </Loaded>
      {deleting && (
        <Dialog
          title="Delete this receipt?"
          confirmLabel="Delete"
          danger
          onConfirm={remove}
          onClose={() => setDeleting(false)}
        >
          <p>Without it, nobody can tell what the timestamp on the ledger stands for.</p>
        </Dialog>
      )}
    </Screen>
  );
}
