import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Callout } from '../components/feedback.tsx';
import { callQuietly } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';

/** What happened while the person was away. */
export function Notices(): ReactNode {
  const notices = useQuery('notices.list', {}).data ?? [];
  if (notices.length === 0) return null;

  return (
    <div className="stack-tight">
      {notices.map(({ id, tone, text, identityId }) => (
        <Callout key={id} tone={tone} onDismiss={() => callQuietly('notices.dismiss', { id })}>
          {text} {identityId && <Link href={`/identities/${identityId}`}>View</Link>}
        </Callout>
      ))}
    </div>
  );
}
