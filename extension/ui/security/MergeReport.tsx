import type { ReactNode } from 'react';
import { count } from '../../../src/base/display/text.ts';
import type { Difference } from '../../../src/wallet/backup/arbiter.ts';
import type { Topic } from '../../../src/wallet/core/decisions.ts';
import { Callout } from '../components/feedback.tsx';
import { Quoted } from '../components/text.tsx';

const MAX_NAMED = 10;

const OUTCOMES: Record<Difference['outcome'], string> = {
  'left-out': 'Not brought back, because you had since removed, published or overruled them:',
  doubtful:
    'Not brought back, because an earlier Tessera kept no note of whether you had removed them. Add again what you still want:',
  withdrawn: 'Ended or changed here too, because you had later done so where the backup was made:',
  kept: 'Still here, although you had later removed them where the backup was made:',
};

const TOPICS: Record<Topic, string> = {
  connection: 'Connections',
  block: 'Blocks on sites',
  host: 'Allowed hosts',
  anchor: 'Certificate authorities',
  network: 'Networks',
  identity: 'Identities',
  step: 'Unpublished changes to',
  credential: 'Credentials',
  issuance: 'Offers from',
  receipt: 'Timestamps',
  activity: 'Activity',
};

/** Where a merge followed a later decision. It is shown once and stored nowhere. */
export function MergeReport({ differences }: { differences: Difference[] }): ReactNode {
  const isDeleted = ({ outcome, topic }: Difference): boolean =>
    outcome === 'left-out' && (topic === 'credential' || topic === 'receipt');
  return (
    <div className="stack-tight">
      <Callout tone="good">Restored.</Callout>
      {Object.entries(OUTCOMES).map(([outcome, text]) => {
        const these = differences.filter((it) => it.outcome === outcome);
        return (
          these.length > 0 && (
            <Callout key={outcome}>
              {text} <ByTopic differences={these} />
            </Callout>
          )
        );
      })}
      {differences.some(isDeleted) && (
        <p className="hint">
          Deleted by mistake? Restore the file again, with “Bring back what I deleted”.
        </p>
      )}
    </div>
  );
}

function ByTopic({ differences }: { differences: Difference[] }): ReactNode {
  return Object.entries(TOPICS).map(([topic, label]) => {
    const all = differences.filter((it) => it.topic === topic).map(({ name }) => name);
    if (all.length === 0) return null;
    const names =
      topic === 'activity' ? [count(all.length, 'entry', 'entries')] : [...new Set(all)];
    return (
      <span key={topic} className="line">
        <strong>{label}:</strong> <Quoted>{names.slice(0, MAX_NAMED).join(', ')}</Quoted>
        {names.length > MAX_NAMED && ` and ${names.length - MAX_NAMED} more`}
      </span>
    );
  });
}
