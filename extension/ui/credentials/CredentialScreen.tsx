import { Share2, Trash2 } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { useLocation } from 'wouter';
import type { CredentialDetail } from '../../../src/wallet/credentials/credentials.ts';
import { IconButton, LinkButton } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { Loaded } from '../components/feedback.tsx';
import { Screen } from '../components/Screen.tsx';
import { call, callQuietly } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';
import { TimestampButton } from '../timestamps/TimestampButton.tsx';
import { CredentialFacts } from './CredentialFacts.tsx';
import { SaveCredential } from './credential-files.tsx';

export function CredentialScreen({ id }: { id: string }): ReactNode {
  const [, navigate] = useLocation();
  const query = useQuery('credentials.detail', { id });
  const [deleting, setDeleting] = useState(false);
  useEffect(() => callQuietly('credentials.recheck', { id }), [id]);

  async function remove(): Promise<void> {
    await call('credentials.delete', { id });
    navigate('/credentials');
  }

  const detail = query.data;
  const footer = detail && (
    <div className="button-row">
      <SaveCredential
        label="Export"
        title={detail.card.title}
        encoded={detail.encoded}
        format={detail.format}
      />
      {canPresent(detail) && (
        <LinkButton href={`/credentials/${id}/present`} tone="primary" icon={Share2}>
          Present…
        </LinkButton>
      )}
    </div>
  );

  return (
    <Screen
      title="Credential"
      back="/credentials"
      actions={<IconButton icon={Trash2} label="Delete" to={() => setDeleting(true)} />}
      footer={footer}
    >
      <Loaded query={query}>
        {(loaded) => (
          <>
            <CredentialFacts detail={loaded} />
            <TimestampButton
              subject={{ kind: 'credential', name: loaded.card.title }}
              content={loaded.encoded}
            />
          </>
        )}
      </Loaded>
      {deleting && (
        <Dialog
          title="Delete this credential?"
          confirmLabel="Delete"
          danger
          onConfirm={remove}
          onClose={() => setDeleting(false)}
        >
          <p>Your recovery phrase cannot bring it back. Only its issuer can give you another.</p>
        </Dialog>
      )}
    </Screen>
  );
}

function canPresent({
  card,
  holder,
  checks,
  isPresentedByDeriving = false,
}: CredentialDetail): boolean {
  const isOurs = !card.obstacle && (holder.kind !== 'nobody' || isPresentedByDeriving);
  return isOurs && checks.every(({ outcome }) => outcome !== 'invalid');
}
