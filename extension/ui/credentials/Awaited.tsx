import { Hourglass, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../components/Button.tsx';
import { Callout } from '../components/feedback.tsx';
import { Quoted } from '../components/text.tsx';
import { callQuietly } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';

/** Credentials that their issuers have promised for later. */
export function Awaited(): ReactNode {
  const awaited = useQuery('credentials.awaited', {}).data ?? [];
  return awaited.map(({ id, title, host }, index) => (
    <Callout
      key={index}
      icon={Hourglass}
      action={
        <IconButton
          icon={X}
          label="Stop waiting"
          to={() => callQuietly('credentials.stopWaiting', { id })}
        />
      }
    >
      <Quoted>{`“${title}”`}</Quoted> is not ready yet. Tessera keeps asking {host} for it.
    </Callout>
  ));
}
