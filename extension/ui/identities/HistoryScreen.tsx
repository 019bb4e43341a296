import type { ReactNode } from 'react';
import type { VersionView } from '../../../src/wallet/identities/views.ts';
import { Callout, Loaded } from '../components/feedback.tsx';
import { Screen } from '../components/Screen.tsx';
import { Identifier, RawData } from '../components/text.tsx';
import { formatTime } from '../components/time.ts';
import { useQuery } from '../state/use-query.ts';
import { ChangeList } from '../writes/ChangeList.tsx';
import type { IdentityProps } from './IdentityScreen.tsx';

export function HistoryScreen({ identity }: IdentityProps): ReactNode {
  const history = useQuery('identities.history', { id: identity.id }, { live: false });
  return (
    <Screen title="History" back="/">
      <Loaded query={history} waiting="Reading the ledger…">
        {({ versions, partial }) => (
          <>
            {partial && (
              <Callout tone="warning">
                This history is partial: the node no longer keeps the earlier versions.
              </Callout>
            )}
            <ol className="timeline">
              {versions
                .map((version, index) => (
                  <Entry
                    key={version.versionId}
                    version={version}
                    headline={headlineOf(version, versions[index - 1], partial)}
                  />
                ))
                .reverse()}
            </ol>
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

function Entry({ version, headline }: { version: VersionView; headline: string }): ReactNode {
  const { versionId, time, changes, transactionId, author, document } = version;
  return (
    <li>
      <div>
        <h2>{headline}</h2>
        <p className="hint">
          {time && `${formatTime(time)} · `}Version {versionId}
        </p>
      </div>
      {changes.length > 0 && <ChangeList changes={changes} />}
      {transactionId && (
        <p className="hint labelled">
          Transaction <Identifier value={transactionId} noun="transaction" />
        </p>
      )}
      {author && (
        <p className="hint labelled">
          Written by <Identifier value={author} noun="address" />
        </p>
      )}
      {document && <RawData label="Document" value={document} />}
    </li>
  );
}
