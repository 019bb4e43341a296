import type { ReactNode } from 'react';
import { count } from '../../../src/base/display/text.ts';
import type { VersionView } from '../../../src/wallet/identities/identities.ts';
import { Callout, Loaded } from '../components/feedback.tsx';
import { LongList } from '../components/LongList.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { Identifier, RawData } from '../components/text.tsx';
import { formatTime } from '../components/time.ts';
import { ChangeList } from '../documents/ChangeList.tsx';
import { useQuery } from '../state/use-query.ts';
import { TimestampButton } from '../timestamps/TimestampButton.tsx';
import type { IdentityProps } from './IdentityScreen.tsx';

const MAX_SPAM_SHOWN = 50;
const ENTRY_HEIGHT = 220;

export function HistoryScreen({ identity }: IdentityProps): ReactNode {
  const history = useQuery('identities.history', { id: identity.id });
  return (
    <Screen title="History" back="/">
      <Loaded query={history} waiting="Reading the ledger…">
        {({ versions, partial, spam = [] }) => (
          <>
            {partial && (
              <Callout tone="warning">
                This history is partial: the node no longer keeps the earlier versions.
              </Callout>
            )}
            <LongList
              className="timeline"
              label="Versions"
              items={[...versions].reverse()}
              estimate={ENTRY_HEIGHT}
            >
              {(version, index) => {
                const headline = headlineOf(version, versions.at(-2 - index), partial);
                return <Entry name={identity.name} {...{ version, headline }} />;
              }}
            </LongList>
            {spam.length > 0 && (
              <Section title={`${count(spam.length, 'message')} ignored`}>
                <p className="hint">
                  Anyone can post beside a DID. These are not valid parts of it.
                </p>
                {spam.slice(0, MAX_SPAM_SHOWN).map((id) => (
                  <Identifier key={id} value={id} noun="ignored message" />
                ))}
              </Section>
            )}
          </>
        )}
      </Loaded>
    </Screen>
  );
}

function headlineOf(
  version: VersionView,
  previous: VersionView | undefined,
  partial: boolean,
): string {
  if (!previous) return partial ? 'Oldest known version' : 'Created';
  if (version.state !== previous.state) {
    const headlines = {
      active: 'Reactivated',
      deactivated: 'Deactivated',
      deleted: 'Deleted',
      invalid: 'Replaced by something unreadable',
    };
    return headlines[version.state];
  }
  return version.controlChanged ? 'Control changed' : 'Updated';
}

interface EntryProps {
  name: string;
  version: VersionView;
  headline: string;
}

function Entry({ name, version, headline }: EntryProps): ReactNode {
  const { versionId, time, changes, transactionId, author, document } = version;
  return (
    <>
      <div>
        <h2>{headline}</h2>
        <p className="hint">
          {time && `${formatTime(time)} · `}Version {versionId}
          {version.form && ` · ${version.form}`}
        </p>
      </div>
      {changes.length > 0 && <ChangeList changes={changes} />}
      {transactionId && (
        <p className="hint labelled">
          On the ledger as <Identifier value={transactionId} noun="ledger id" />
        </p>
      )}
      {author && (
        <p className="hint labelled">
          Written by <Identifier value={author} noun="address" />
        </p>
      )}
      {document && <RawData label="Document" value={document} />}
      {document && version.state === 'active' && (
        <TimestampButton subject={{ kind: 'document', name, versionId }} content={document} />
      )}
    </>
  );
}
