import { CirclePause, Send } from 'lucide-react';
import type { ReactNode } from 'react';
import { plainText } from '../../../src/base/display/text.ts';
import type { Hold } from '../../../src/wallet/outbox/records.ts';
import type { UndecidedWrite } from '../../../src/wallet/writes/undecided.ts';
import { Callout } from '../components/feedback.tsx';
import { useQuery } from '../state/use-query.ts';
import { useWriteFlow } from './flow.ts';
import { WriteActions } from './WriteActions.tsx';

const STOPPED = 'is stopped. If a node has it, it may still take effect.';

export const HOLDS: Record<Hold, string> = {
  stopped: STOPPED,
  dismissed: STOPPED,
  restored:
    'was not through yet when your backup was made. Tessera does not send it unless you say so.',
  overtaken:
    'is not being sent, because the identity has changed since you agreed to it. Look at the ' +
    'identity, and publish again what is missing.',
};

/** The writes that are on their way or held: all of them, or those that `where` picks. */
export function UndecidedWrites(props: { where?: (write: UndecidedWrite) => boolean }): ReactNode {
  const writes = (useQuery('writes.pending', {}).data ?? []).filter(props.where ?? (() => true));
  // The screen of a write covers this one, and says the same.
  const isCovered = useWriteFlow((flow) => flow.write !== undefined);
  if (isCovered || writes.length === 0) return null;
  return (
    <div className="stack-tight">
      {writes.map((write) => (
        <UndecidedWriteCard key={write.id} write={write} />
      ))}
    </div>
  );
}

function UndecidedWriteCard({ write }: { write: UndecidedWrite }): ReactNode {
  const { description, hold, problem, note } = write;
  const state = hold ? HOLDS[hold] : 'is on its way to the ledger.';
  return (
    <Callout tone={hold ? 'warning' : 'info'} icon={hold ? CirclePause : Send}>
      {plainText(`${description} ${state} ${problem ?? note ?? ''}`)}
      <WriteActions write={write} />
    </Callout>
  );
}
