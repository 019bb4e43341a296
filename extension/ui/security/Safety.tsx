import { HardDriveDownload } from 'lucide-react';
import type { ReactNode } from 'react';
import { count } from '../../../src/base/display/text.ts';
import { Button } from '../components/Button.tsx';
import { Callout } from '../components/feedback.tsx';
import { callQuietly } from '../state/client.ts';
import { useLongWork } from '../state/surface.ts';
import { useQuery } from '../state/use-query.ts';

/** Says when something is not backed up, or when the browser's storage has let the wallet down. */
export function Safety(): ReactNode {
  const unsaved = useQuery('backup.state', {}).data?.unsaved ?? 0;
  const health = useQuery('wallet.health', {}).data;
  const openLongWork = useLongWork();
  const dismiss = (): void => callQuietly('wallet.dismissDamage', {});
  const backUp = (
    <Button small onClick={() => openLongWork('/settings/backup')}>
      Back up
    </Button>
  );

  return (
    <>
      {health?.writeProblem && <Callout tone="bad">{health.writeProblem}</Callout>}
      {health?.warning && <Callout tone="warning">{health.warning}</Callout>}
      {health && health.lost > 0 && (
        <Callout tone="warning" onDismiss={dismiss}>
          {count(health.lost, 'stored item')} could not be read. Restore a backup to get back what
          is missing.
        </Callout>
      )}
      {health?.repaired && (
        <Callout tone="warning" onDismiss={dismiss}>
          The browser’s storage was damaged, and your keys were restored from their second copy. If
          anything else is missing, restore a backup.
        </Callout>
      )}
      {unsaved > 0 && (
        <Callout icon={HardDriveDownload} action={backUp}>
          You have {count(unsaved, 'new item')} that your recovery phrase cannot bring back.
        </Callout>
      )}
    </>
  );
}
