import {
  ArrowUpRight,
  Inbox,
  LogIn,
  type LucideIcon,
  ScrollText,
  Share2,
  Trash2,
  UploadCloud,
} from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { shorten } from '../../../src/base/display/text.ts';
import type { ActivityEntry, ActivityKind } from '../../../src/wallet/journal/activity.ts';
import { IconButton } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { Empty, Loaded } from '../components/feedback.tsx';
import { SearchField, useDebounced } from '../components/fields.tsx';
import { LongList } from '../components/LongList.tsx';
import { RowContent } from '../components/rows.tsx';
import { Screen } from '../components/Screen.tsx';
import { Quoted } from '../components/text.tsx';
import { formatTime } from '../components/time.ts';
import { call } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';

const ICONS: Record<ActivityKind, LucideIcon> = {
  connection: LogIn,
  shared: Share2,
  received: Inbox,
  published: UploadCloud,
  payment: ArrowUpRight,
};

export function ActivityScreen(): ReactNode {
  const [text, setText] = useState('');
  const [clearing, setClearing] = useState(false);
  const activity = useQuery('activity.search', { text: useDebounced(text) });
  const actions = <IconButton icon={Trash2} label="Clear activity" to={() => setClearing(true)} />;

  return (
    <Screen title="Activity" back="/sites" actions={actions}>
      <SearchField label="Search activity" value={text} onChange={setText} />
      <Loaded query={activity}>
        {(entries) =>
          entries.length > 0 ? (
            <Entries entries={entries} />
          ) : (
            <Empty icon={ScrollText} title={text ? 'Nothing matches' : 'Nothing yet'}>
              What you share and publish is noted here, encrypted, for you alone.
            </Empty>
          )
        }
      </Loaded>
      {clearing && (
        <Dialog
          title="Clear all activity?"
          confirmLabel="Clear"
          danger
          onConfirm={() => call('activity.clear', {})}
          onClose={() => setClearing(false)}
        >
          <p>This forgets the list. It takes nothing back from the sites or the ledger.</p>
        </Dialog>
      )}
    </Screen>
  );
}

function Entries({ entries }: { entries: ActivityEntry[] }): ReactNode {
  return (
    <LongList label="Activity" items={entries}>
      {({ kind, title, details, at }) => (
        <RowContent icon={ICONS[kind]} title={<Quoted>{title}</Quoted>}>
          {details.map((line, index) => (
            <span key={index} className="line" title={line}>
              <Quoted>{line.replace(/\S{40,}/g, shorten)}</Quoted>
            </span>
          ))}
          {formatTime(at)}
        </RowContent>
      )}
    </LongList>
  );
}
